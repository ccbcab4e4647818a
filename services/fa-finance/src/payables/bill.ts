import { faBillDuplicateFlagged, faVendorBillSubmitted, vendorBillApproved } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, outOfRange, published, wrongStatus } from '@hearth/platform';
import { conclude, type Review, type Verdict, withReview } from '../approvals/review.ts';
import type { Dimensions } from '../ledger/ledger.ts';
import type { Count } from '../purchasing/order.ts';
import { tooMuch } from '../records/guards.ts';

export const billStatuses = ['held', 'submitted', 'approved', 'rejected', 'paid', 'void'] as const;

/** One that was matched to a purchase order has that line's number and a quantity. */
export interface BillLine extends Omit<Dimensions, 'fund_id'>, Partial<Count> {
  readonly account_id: string;
  readonly amount_cents: number;
}

export interface Entered {
  readonly vendor_id: string;
  readonly bill_number: string;
  readonly bill_date: string;
  readonly due_date: string;
  readonly po_id?: string;
  readonly fund_id?: string;
  readonly total_cents: number;
  readonly submitted_by: string;
  readonly lines: readonly BillLine[];
}

export interface Bill extends Entered, Review {
  readonly bill_id: string;
  readonly description?: string;
  readonly status: (typeof billStatuses)[number];
  /** Nothing is owed until the bill is approved. */
  readonly open_amount_cents: number;
  readonly suspected_duplicate_of_id?: string;
}

export interface Movement {
  readonly document_id: string;
  readonly date: string;
  readonly cents: number;
}

export const entered = internal('fa_vendor_bill_entered').of<Entered>().withPersonal<{ description?: string }>();
export const flagged = published(faBillDuplicateFlagged);
const submitted = published(faVendorBillSubmitted);
export const approved = published(vendorBillApproved);
/** With an amount below zero, the payment was voided. */
export const paid = internal('fa_vendor_bill_paid').of<Movement>();
export const voided = internal('fa_vendor_bill_voided').of<Movement>();

export const bill = withReview(
  aggregate<Bill>('vendor_bill', { notFound: 'BILL_NOT_FOUND' })
    .startsWith(entered, ({ streamId, data, personal }) => ({
      bill_id: streamId,
      ...data,
      ...personal,
      status: 'held',
      open_amount_cents: 0,
    }))
    .on(flagged, (state, { data }) => ({ ...state, suspected_duplicate_of_id: data.suspected_duplicate_of_id }))
    .on(submitted, (state) => ({ ...state, status: 'submitted' }))
    .on(approved, (state) => ({ ...state, open_amount_cents: state.total_cents }))
    .on(paid, (state, { data }) => {
      const open_amount_cents = state.open_amount_cents - data.cents;
      return { ...state, open_amount_cents, status: open_amount_cents === 0 ? 'paid' : 'approved' };
    })
    .on(voided, (state) => ({ ...state, status: 'void', open_amount_cents: 0 })),
);

type BillDecision = Decision<EventOf<typeof bill>>;

export const isDropped = ({ status }: Bill) => status === 'void' || status === 'rejected';

export function submit(state: Bill): BillDecision {
  const { bill_id, vendor_id, po_id, total_cents, due_date, submitted_by } = state;
  if (state.status !== 'held') return wrongStatus(state);
  return [submitted({ bill_id, vendor_id, po_id, total_amount: total_cents, due_date, submitted_by })];
}

export function judge(state: Bill, verdict: Verdict, now: string): BillDecision {
  const { bill_id, vendor_id, total_cents: total_amount, due_date } = state;
  const approval = approved({
    bill_id,
    vendor_id,
    total_amount,
    due_date,
    approved_by: verdict.by,
    approved_at: now,
    approval_workflow_id: verdict.requestId,
  });
  return conclude(state, verdict, vendor_id, verdict.approved ? [approval] : []);
}

export function pay(state: Bill, { today, ...payment }: Movement & { today: string }): BillDecision {
  if (state.status !== 'approved') return wrongStatus(state);
  if (payment.cents > state.open_amount_cents) return tooMuch('applied_bills', state.open_amount_cents);
  return outOfRange('payment_date', payment.date, state.bill_date, today) ?? [paid(payment)];
}

/** A bill with a payment on it stays until that payment is voided. */
export function annul(state: Bill, date: string): BillDecision {
  const hasPayments =
    state.status === 'paid' || (state.status === 'approved' && state.open_amount_cents < state.total_cents);
  if (hasPayments || isDropped(state)) return wrongStatus(state);
  return [voided({ document_id: state.bill_id, date, cents: state.open_amount_cents })];
}
