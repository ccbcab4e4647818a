import { faPurchaseOrderSubmitted, goodsReceived, prorate, purchaseOrderApproved } from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  type EventOf,
  internal,
  invalid,
  published,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import { conclude, type Review, type Verdict, withReview } from '../approvals/review.ts';
import type { Dimensions } from '../ledger/ledger.ts';

export const orderStatuses = ['submitted', 'approved', 'rejected', 'closed'] as const;

export interface OrderLine extends Omit<Dimensions, 'fund_id'> {
  readonly line_number: number;
  readonly item: string;
  readonly account_id: string;
  readonly quantity: number;
  readonly unit_price_cents: number;
  /** What is received on such a line becomes a fixed asset. */
  readonly useful_life_months?: number;
}

interface Placed {
  readonly po_number: string;
  readonly vendor_id: string;
  readonly order_date: string;
  readonly fund_id?: string;
  readonly total_cents: number;
  readonly submitted_by: string;
  readonly requisition_id?: string;
  readonly lines: readonly OrderLine[];
}

export interface PurchaseOrder extends Placed, Review {
  readonly po_id: string;
  readonly status: (typeof orderStatuses)[number];
  readonly lines: readonly (OrderLine & { readonly received_quantity: number; readonly billed_quantity: number })[];
}

export interface Count {
  readonly line_number: number;
  readonly quantity: number;
}

export const placed = internal('fa_purchase_order_placed').of<Placed>();
export const submitted = published(faPurchaseOrderSubmitted);
const approved = published(purchaseOrderApproved);
export const delivered = internal('fa_purchase_order_delivered').of<{ lines: readonly Count[] }>();
/** With quantities below zero, a bill gives them back. */
export const billed = internal('fa_purchase_order_billed').of<{ lines: readonly Count[] }>();
const closed = internal('fa_purchase_order_closed').of<object>();

const countOf = (counts: readonly Count[], { line_number }: OrderLine) =>
  counts.find((count) => count.line_number === line_number)?.quantity ?? 0;

export const purchaseOrder = withReview(
  aggregate<PurchaseOrder>('purchase_order', { notFound: 'PURCHASE_ORDER_NOT_FOUND' })
    .startsWith(placed, ({ streamId, data }) => ({
      po_id: streamId,
      ...data,
      lines: data.lines.map((line) => ({ ...line, received_quantity: 0, billed_quantity: 0 })),
      status: 'submitted',
    }))
    .on(submitted)
    .on(approved)
    .on(delivered, (state, { data }) => ({
      ...state,
      lines: state.lines.map((line) => ({
        ...line,
        received_quantity: line.received_quantity + countOf(data.lines, line),
      })),
    }))
    .on(billed, (state, { data }) => ({
      ...state,
      lines: state.lines.map((line) => ({
        ...line,
        billed_quantity: line.billed_quantity + countOf(data.lines, line),
      })),
    }))
    .on(closed, (state) => ({ ...state, status: 'closed' })),
);

type OrderDecision = Decision<EventOf<typeof purchaseOrder>>;

export function lineOf({ lines }: PurchaseOrder, number: number) {
  const line = lines[number - 1];
  if (!line) throw invalid([{ field: 'lines', problem: `names line ${number}, which the order does not have` }]);
  return line;
}

export function judge(state: PurchaseOrder, verdict: Verdict, now: string): OrderDecision {
  const { po_id, po_number, vendor_id, total_cents } = state;
  const approval = approved({
    po_id,
    po_number,
    vendor_id,
    po_total: total_cents,
    approved_by: verdict.by,
    approved_at: now,
    requisition_id: state.requisition_id,
  });
  return conclude(state, verdict, vendor_id, verdict.approved ? [approval] : []);
}

export function deliver(state: PurchaseOrder, lines: readonly Count[]): OrderDecision {
  if (state.requisition_id) return refuse('KEPT_BY_IT');
  if (state.status !== 'approved') return wrongStatus(state);
  for (const { line_number, quantity } of lines) {
    const line = lineOf(state, line_number);
    const maximum = line.quantity - line.received_quantity;
    if (quantity > maximum) return refuse('QUANTITY_TOO_LARGE', { line_number, maximum });
  }
  return [delivered({ lines })];
}

export interface Match {
  readonly vendorId: string;
  readonly lines: readonly (Count & { readonly unit_price_cents: number })[];
  readonly tolerancePercent: number;
}

/** The three-way match: a bill is for no more than was received and is not yet billed, at about the price ordered. */
export function match(state: PurchaseOrder, { vendorId, lines, tolerancePercent }: Match): OrderDecision {
  if (vendorId !== state.vendor_id) return refuse('THREE_WAY_MISMATCH', { reason: 'vendor' });
  for (const { line_number, quantity, unit_price_cents } of lines) {
    const line = lineOf(state, line_number);
    const unbilled = line.received_quantity - line.billed_quantity;
    const highest = line.unit_price_cents + prorate(line.unit_price_cents, Math.round(tolerancePercent * 100), 10_000);
    if (quantity > unbilled)
      return refuse('THREE_WAY_MISMATCH', { reason: 'quantity', line_number, maximum: unbilled });
    if (unit_price_cents > highest)
      return refuse('THREE_WAY_MISMATCH', { reason: 'price', line_number, maximum: highest / 100 });
  }
  return [billed({ lines: lines.map(({ line_number, quantity }) => ({ line_number, quantity })) })];
}

/** Nothing more will come. What has come can still be billed. */
export const close = (state: PurchaseOrder): OrderDecision =>
  state.status === 'submitted' || state.status === 'approved' ? [closed({})] : wrongStatus(state);

export interface Receipt {
  readonly receipt_id: string;
  readonly receipt_number: string;
  readonly po_id: string;
  readonly receipt_date: string;
  readonly received_by: string;
  readonly lines: readonly Count[];
}

export const counted = internal('fa_receipt_counted').of<Receipt>();
export const received = published(goodsReceived);

export const receipt = aggregate<Receipt>('receipt', { notFound: 'RECEIPT_NOT_FOUND' })
  .startsWith(counted, ({ data }) => data)
  .on(received);
