import { actorOf, invalid, nextNumber, type Work } from '@hearth/platform';
import type { Verdict } from '../approvals/review.ts';
import { acquire } from '../assets/booking.ts';
import { checkDimensions } from '../dimensions/checking.ts';
import { chosenAccount } from '../ledger/account.ts';
import { dimensionsOf, ruleFor } from '../ledger/posting.ts';
import { checkDistinct, pastDate, totalOf } from '../records/guards.ts';
import { activeVendor } from '../vendors/vendor.ts';
import {
  type Count,
  counted,
  deliver,
  judge,
  lineOf,
  type OrderLine,
  type PurchaseOrder,
  placed,
  purchaseOrder,
  type Receipt,
  receipt,
  received,
  submitted,
} from './order.ts';

export interface Place {
  readonly vendor_id: string;
  readonly order_date?: string;
  readonly requisition_id?: string;
  readonly fund_id?: string;
  readonly lines: readonly (Omit<OrderLine, 'line_number' | 'account_id'> & { readonly account_id?: string })[];
}

/** An asset's bill goes to the clearing account, from which its receipt has taken its cost. */
async function accountFor(work: Work, { account_id, useful_life_months }: Place['lines'][number]): Promise<string> {
  if (useful_life_months && !account_id) return (await ruleFor(work, 'asset_clearing')).account_id;
  if (account_id && !useful_life_months)
    return (await chosenAccount(work, 'lines', account_id, ['expense', 'asset'])).account_id;
  throw invalid([{ field: 'lines', problem: 'must each have either account_id or useful_life_months' }]);
}

export async function placeOrder(
  work: Work,
  { vendor_id, fund_id, requisition_id, ...order }: Place,
  by = actorOf(work),
) {
  await activeVendor(work, vendor_id);
  const order_date = await pastDate(work, 'order_date', order.order_date);
  const lines: OrderLine[] = [];
  for (const line of order.lines) {
    await checkDimensions(work, { ...line, fund_id });
    lines.push({ ...line, line_number: lines.length + 1, account_id: await accountFor(work, line) });
  }
  const total_cents = totalOf(lines.map(({ quantity, unit_price_cents }) => quantity * unit_price_cents));
  const po_id = work.newId();
  const heading = { po_number: await nextNumber(work, 'PO'), vendor_id, submitted_by: by };
  return work.append(
    purchaseOrder,
    po_id,
    placed({ ...heading, order_date, fund_id, total_cents, lines, requisition_id }),
    submitted({ ...heading, po_id, po_total: total_cents }),
  );
}

export const decideOrder = (work: Work, id: string, verdict: Verdict) =>
  work.execute(purchaseOrder, id, judge, verdict);

export async function receiveGoods(
  work: Work,
  { po_id, lines, ...delivery }: { po_id: string; receipt_date?: string; lines: readonly Count[] },
) {
  checkDistinct(
    'lines',
    lines.map(({ line_number }) => line_number),
  );
  const { state: order } = await work.execute(purchaseOrder, po_id, deliver, lines);
  const receipt_date = await pastDate(work, 'receipt_date', delivery.receipt_date, order.order_date);
  for (const { line_number, quantity } of lines) {
    const { item, unit_price_cents, useful_life_months, account_id, ...line } = lineOf(order, line_number);
    if (!useful_life_months) continue;
    const asset = {
      ...dimensionsOf({ ...line, fund_id: order.fund_id }),
      asset_name: item,
      in_service_date: receipt_date,
      method: 'straight_line' as const,
      useful_life_months,
      purchase_cost_cents: quantity * unit_price_cents,
      salvage_value_cents: 0,
    };
    await acquire(work, asset, { account_id });
  }
  return recordReceipt(work, order, { receipt_id: work.newId(), receipt_date, received_by: actorOf(work), lines });
}

export async function recordReceipt(
  work: Work,
  { po_id, po_number }: PurchaseOrder,
  { lines, ...delivery }: Omit<Receipt, 'po_id' | 'receipt_number'>,
) {
  const heading = { ...delivery, po_id, receipt_number: await nextNumber(work, 'RCV') };
  return work.append(receipt, heading.receipt_id, counted({ ...heading, lines }), received({ ...heading, po_number }));
}
