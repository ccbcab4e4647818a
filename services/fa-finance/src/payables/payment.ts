import { paymentProcessed, type VendorPaymentMethod } from '@hearth/contracts';
import {
  about,
  actorOf,
  aggregate,
  internal,
  invalid,
  nextNumber,
  published,
  type Work,
  wrongStatus,
} from '@hearth/platform';
import { bankAccountId, type Line, opposite, pair, postFor } from '../ledger/posting.ts';
import { checkDistinct, pastDate, todayOf, totalOf } from '../records/guards.ts';
import { activeVendor } from '../vendors/vendor.ts';
import { bill, paid, pay } from './bill.ts';

interface Pay {
  readonly vendor_id: string;
  readonly bank_account_id?: string;
  readonly payment_date?: string;
  readonly payment_method: VendorPaymentMethod;
  readonly check_number?: string;
  readonly applied_bills: readonly { readonly bill_id: string; readonly amount_applied_cents: number }[];
}

export interface VendorPayment extends Pay {
  readonly payment_id: string;
  readonly payment_number: string;
  readonly bank_account_id: string;
  readonly payment_date: string;
  readonly amount_cents: number;
  readonly status: 'paid' | 'void';
}

const processed = published(paymentProcessed).withPersonal<{ check_number?: string }>();
const voided = internal('fa_vendor_payment_voided').of<{ date: string }>();

export const vendorPayment = aggregate<VendorPayment>('vendor_payment', { notFound: 'PAYMENT_NOT_FOUND' })
  .startsWith(processed, ({ data: { payment_amount, applied_bills, ...payment }, personal }) => ({
    ...payment,
    ...personal,
    amount_cents: payment_amount,
    applied_bills: applied_bills.map(({ bill_id, amount_applied }) => ({
      bill_id,
      amount_applied_cents: amount_applied,
    })),
    status: 'paid',
  }))
  .on(voided, (state) => ({ ...state, status: 'void' }));

async function linesOf({ load }: Work, { applied_bills, bank_account_id }: VendorPayment): Promise<Line[]> {
  const pairs = applied_bills.map(async ({ bill_id, amount_applied_cents }) =>
    pair(amount_applied_cents, 'payables', { account_id: bank_account_id }, await load(bill, bill_id)),
  );
  return (await Promise.all(pairs)).flat();
}

export async function payVendor(work: Work, { vendor_id, payment_method, check_number, applied_bills, ...given }: Pay) {
  checkDistinct(
    'applied_bills',
    applied_bills.map(({ bill_id }) => bill_id),
  );
  await activeVendor(work, vendor_id);
  const bills = await Promise.all(applied_bills.map(({ bill_id }) => work.load(bill, bill_id)));
  if (bills.some((each) => each.vendor_id !== vendor_id))
    throw invalid([{ field: 'applied_bills', problem: "has another vendor's bill" }]);
  const [id, today, date] = [
    work.newId(),
    await todayOf(work),
    await pastDate(work, 'payment_date', given.payment_date),
  ];
  for (const { bill_id, amount_applied_cents: cents } of applied_bills)
    await work.execute(bill, bill_id, pay, { document_id: id, date, cents, today });

  const payment = {
    payment_id: id,
    payment_number: await nextNumber(work, 'PAY'),
    vendor_id,
    payment_amount: totalOf(
      applied_bills.map((each) => each.amount_applied_cents),
      'applied_bills',
    ),
    payment_date: date,
    payment_method,
    bank_account_id: await bankAccountId(work, given.bank_account_id),
    applied_bills: applied_bills.map(({ bill_id, amount_applied_cents }) => ({
      bill_id,
      amount_applied: amount_applied_cents,
    })),
    processed_by: actorOf(work),
    processed_at: work.now,
  };
  const outcome = await work.append(vendorPayment, id, processed(payment, about(vendor_id, { check_number })));
  await postFor(work, outcome, {
    date,
    source: 'accounts_payable',
    documentId: id,
    lines: await linesOf(work, outcome.state),
  });
  return outcome.state;
}

/** For a check that was lost or a transfer that came back. Its bills are owed again. */
export async function voidPayment(work: Work, id: string): Promise<VendorPayment> {
  const date = await todayOf(work);
  const outcome = await work.execute(
    vendorPayment,
    id,
    (state) => (state.status === 'paid' ? [voided({ date })] : wrongStatus(state)),
    undefined,
  );
  for (const { bill_id, amount_applied_cents } of outcome.state.applied_bills)
    await work.append(bill, bill_id, paid({ document_id: id, date, cents: -amount_applied_cents }));
  await postFor(work, outcome, {
    date,
    source: 'accounts_payable',
    documentId: id,
    lines: opposite(await linesOf(work, outcome.state)),
  });
  return outcome.state;
}
