import {
  itPurchaseRequestApproved,
  itPurchaseRequestCancelled,
  itPurchaseRequestReceived,
  type PurchaseRequestDetails,
  toCents,
} from '@hearth/contracts';
import { Fault, type Work, wrongStatus } from '@hearth/platform';
import { ruleFor } from '../ledger/posting.ts';
import { close, delivered, purchaseOrder, receipt } from '../purchasing/order.ts';
import { placeOrder, recordReceipt } from '../purchasing/ordering.ts';
import { job, react } from '../toolkit.ts';
import { vendor } from '../vendors/vendor.ts';
import { lifeOf } from './equipment.ts';
import { cancelled, detailed, opened, ordered, requisition, type WantedLine } from './requisition.ts';

/** It can be ordered again only if its last order was rejected, or closed before anyone decided on it. */
export async function orderRequisition(work: Work, id: string, vendor_id: string, by: string) {
  const state = await work.load(requisition, id);
  const earlier = state.po_id ? await work.load(purchaseOrder, state.po_id) : undefined;
  const isFree = !earlier || earlier.status === 'rejected' || (earlier.status === 'closed' && !earlier.decided_by);
  if (!state.lines || state.status === 'cancelled' || !isFree) throw wrongStatus(state);
  const lines = [];
  // A line has no life of its own, or its receipt would make one asset of all its units.
  for (const { useful_life_months, ...line } of state.lines) {
    const { account_id } = await ruleFor(work, useful_life_months ? 'asset_clearing' : 'small_equipment');
    lines.push({ ...line, account_id, site_id: state.site_id });
  }
  const { po_id } = (await placeOrder(work, { vendor_id, lines, requisition_id: id }, by)).state;
  return work.append(requisition, id, ordered({ po_id }));
}

export const fetchRequisition = job<{ id: string }>('fetch_requisition', async ({ id }, { api, finish }) => {
  const details = await (await api()).get<PurchaseRequestDetails>(`/it/service/purchase-requests/${id}`);
  await finish(async (work) => {
    const lines: WantedLine[] = [];
    for (const { unit_cost, is_equipment, ...line } of details.lines) {
      const cents = toCents(unit_cost);
      lines.push({
        ...line,
        unit_price_cents: cents,
        useful_life_months: is_equipment ? await lifeOf(work, cents) : undefined,
      });
    }
    const { state } = await work.append(requisition, id, detailed({ site_id: details.site_id, lines }));
    const supplier = details.finance_vendor_id ? await work.find(vendor, details.finance_vendor_id) : undefined;
    if (state.status === 'open' && supplier?.is_active)
      await orderRequisition(work, id, supplier.vendor_id, state.requester_id);
  });
});

export const orderReactions = [
  react(itPurchaseRequestApproved, async ({ payload }, { find, append, schedule }) => {
    const { request_id: id, request_number, requester_id, estimated_cost: estimated_cost_cents } = payload;
    if (await find(requisition, id)) return;
    await append(requisition, id, opened({ requisition_id: id, request_number, requester_id, estimated_cost_cents }));
    schedule(fetchRequisition, { id });
  }),

  // IT has checked the quantities. Goods that came are recorded even if the order has been closed meanwhile.
  react(itPurchaseRequestReceived, async ({ payload }, work) => {
    const { request_id, delivery_id: receipt_id, received_on: receipt_date, received_by, lines } = payload;
    if (await work.find(receipt, receipt_id)) return;
    const { po_id } = await work.load(requisition, request_id);
    if (!po_id) throw new Fault('IT received what was never ordered');
    const { state } = await work.append(purchaseOrder, po_id, delivered({ lines }));
    await recordReceipt(work, state, { receipt_id, receipt_date, received_by, lines });
  }),

  react(itPurchaseRequestCancelled, async ({ payload: { request_id } }, work) => {
    const state = await work.find(requisition, request_id);
    if (!state || state.status === 'cancelled') return;
    await work.append(requisition, request_id, cancelled({}));
    const order = state.po_id ? await work.load(purchaseOrder, state.po_id) : undefined;
    if (order?.status === 'submitted' || order?.status === 'approved')
      await work.execute(purchaseOrder, order.po_id, close, undefined);
  }),
];
