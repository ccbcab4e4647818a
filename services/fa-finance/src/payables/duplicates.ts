import { aggregate, daysBetween, derivedId, internal, refuse, type Work } from '@hearth/platform';
import { bill, type Entered, isDropped } from './bill.ts';

const SUSPECT_WITHIN_DAYS = 7;
const REMEMBERED = 60;

interface Sighting {
  readonly billId: string;
  readonly date: string;
}

const seen = internal('fa_bill_trait_seen').of<Sighting>();

/** The latest bills of a vendor that share a trait. As each bill appends here, two entered at once still meet. */
export const lookalikes = aggregate<readonly Sighting[]>('bill_lookalikes').startsWith(seen, ({ data }, earlier = []) =>
  [data, ...earlier].slice(0, REMEMBERED),
);

/** `INV-0042`, `inv 42` and `#INV42` are one number. `1-23` and `12-3` are two. */
export function canonical(billNumber: string): string {
  const parts = billNumber
    .normalize('NFKC')
    .toUpperCase()
    .match(/\d+|\p{L}+/gu);
  return parts?.map((part) => part.replace(/^0+(?=\d)/, '')).join(' ') ?? billNumber;
}

const digitsOf = (billNumber: string) => canonical(billNumber.replace(/\p{L}/gu, ' '));

/** Refuses a number that the vendor has used. Resolves to the bill that this one may repeat, if any. */
export async function findDuplicate(
  work: Work,
  billId: string,
  { vendor_id, bill_number, bill_date, total_cents }: Entered,
) {
  async function earlier(trait: readonly (string | number)[], isNear: (bill: Sighting) => boolean = () => true) {
    const { state } = await work.append(lookalikes, derivedId(vendor_id, ...trait), seen({ billId, date: bill_date }));
    const bills = await Promise.all(
      state
        .slice(1)
        .filter(isNear)
        .map((each) => work.load(bill, each.billId)),
    );
    return bills.find((each) => !isDropped(each))?.bill_id;
  }

  const [sameNumber, sameDigits, sameWeek] = await Promise.all([
    earlier(['number', canonical(bill_number)]),
    /\d/.test(bill_number) ? earlier(['digits and amount', digitsOf(bill_number), total_cents]) : undefined,
    earlier(['amount', total_cents], ({ date }) => Math.abs(daysBetween(date, bill_date)) < SUSPECT_WITHIN_DAYS),
  ]);
  if (sameNumber) throw refuse('DUPLICATE_BILL', { bill_id: sameNumber });
  if (sameDigits) return { suspected_duplicate_of_id: sameDigits, match_score: 0.9 };
  return sameWeek ? { suspected_duplicate_of_id: sameWeek, match_score: 0.7 } : undefined;
}
