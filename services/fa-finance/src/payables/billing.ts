import { about, actorOf, addDays, moduleSetting, outOfRange, settingOf, type Work } from '@hearth/platform';
import type { Verdict } from '../approvals/review.ts';
import { checkDimensions } from '../dimensions/checking.ts';
import { chosenAccount } from '../ledger/account.ts';
import { dimensionsOf, type Line, opposite, postFor } from '../ledger/posting.ts';
import { billed, lineOf, type Match, match, purchaseOrder } from '../purchasing/order.ts';
import { checkDistinct, pastDate, todayOf, totalOf } from '../records/guards.ts';
import { activeVendor } from '../vendors/vendor.ts';
import { annul, type Bill, type BillLine, bill, entered, flagged, judge, submit } from './bill.ts';
import { findDuplicate } from './duplicates.ts';

export const priceTolerance = moduleSetting({
  key: 'fa.price_tolerance_percent',
  description: "By how many percent a bill's price may be above its purchase order's",
  default: 2,
  minimum: 0,
  maximum: 100,
});

export interface Enter {
  readonly vendor_id: string;
  readonly bill_number: string;
  readonly bill_date: string;
  readonly due_date?: string;
  readonly description?: string;
  readonly fund_id?: string;
  readonly lines: readonly BillLine[];
  readonly order?: { readonly po_id: string; readonly lines: Match['lines'] };
}

async function matched(work: Work, vendorId: string, { po_id, lines }: NonNullable<Enter['order']>) {
  checkDistinct(
    'order_lines',
    lines.map(({ line_number }) => line_number),
  );
  const tolerancePercent = await settingOf(work, priceTolerance);
  const { state } = await work.execute(purchaseOrder, po_id, match, { vendorId, lines, tolerancePercent });
  return {
    fund_id: state.fund_id,
    lines: lines.map(({ line_number, quantity, unit_price_cents }): BillLine => {
      const line = lineOf(state, line_number);
      return {
        ...dimensionsOf(line),
        account_id: line.account_id,
        line_number,
        quantity,
        amount_cents: quantity * unit_price_cents,
      };
    }),
  };
}

export async function enterBill(work: Work, { vendor_id, bill_number, description, order, ...given }: Enter) {
  const { payment_terms_days } = await activeVendor(work, vendor_id);
  const bill_date = await pastDate(work, 'bill_date', given.bill_date);
  const due_date = given.due_date ?? addDays(bill_date, payment_terms_days);
  const refusal = outOfRange('due_date', due_date, bill_date, addDays(bill_date, 365));
  if (refusal) throw refusal;
  for (const line of given.lines) {
    await chosenAccount(work, 'lines', line.account_id, ['expense', 'asset', 'liability', 'equity']);
    await checkDimensions(work, { ...line, fund_id: given.fund_id });
  }
  const ordered = order && (await matched(work, vendor_id, order));
  const lines = [...(ordered?.lines ?? []), ...given.lines];
  const total_cents = totalOf(lines.map(({ amount_cents }) => amount_cents));
  const { fund_id } = ordered ?? given;
  const details = {
    vendor_id,
    bill_number,
    bill_date,
    due_date,
    po_id: order?.po_id,
    fund_id,
    total_cents,
    lines,
    submitted_by: actorOf(work),
  };

  const id = work.newId();
  const suspicion = await findDuplicate(work, id, details);
  await work.append(bill, id, entered(details, about(vendor_id, { description })));
  return suspicion
    ? work.append(bill, id, flagged({ ...suspicion, vendor_bill_id: id, log_id: work.newId() }))
    : work.execute(bill, id, submit, undefined);
}

const linesOf = ({ lines, fund_id, total_cents }: Bill): Line[] => [
  ...lines.map((line) => ({ ...dimensionsOf({ ...line, fund_id }), account: line, cents: line.amount_cents })),
  { account: 'payables', fund_id, cents: -total_cents },
];

/** What a dropped bill took of its order can be billed again. */
async function giveBack(work: Work, { po_id, lines }: Bill): Promise<void> {
  const counts = lines.flatMap(({ line_number, quantity }) =>
    line_number && quantity ? [{ line_number, quantity: -quantity }] : [],
  );
  if (po_id) await work.append(purchaseOrder, po_id, billed({ lines: counts }));
}

export async function decideBill(work: Work, id: string, verdict: Verdict): Promise<Bill> {
  const outcome = await work.execute(bill, id, judge, verdict);
  const { state } = outcome;
  if (verdict.approved)
    await postFor(work, outcome, {
      date: state.bill_date,
      source: 'accounts_payable',
      documentId: id,
      lines: linesOf(state),
    });
  else await giveBack(work, state);
  return state;
}

export async function voidBill(work: Work, id: string): Promise<Bill> {
  const [before, date] = await Promise.all([work.load(bill, id), todayOf(work)]);
  const outcome = await work.execute(bill, id, annul, date);
  if (before.status === 'approved')
    await postFor(work, outcome, {
      date,
      source: 'accounts_payable',
      documentId: id,
      lines: opposite(linesOf(before)),
    });
  await giveBack(work, before);
  return outcome.state;
}
