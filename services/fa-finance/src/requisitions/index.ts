import { Amount, ById, Choice, Id, itPurchaseRequestApproved, Label, Page, paging, Shape } from '@hearth/contracts';
import { actorOf, consumer, type Feature, inAmounts, notice, pageOf } from '@hearth/platform';
import { Type } from 'typebox';
import { allShown } from '../records/reading.ts';
import { command, query, stateView } from '../toolkit.ts';
import { equipmentReactions, equipmentSale, equipmentSettings } from './equipment.ts';
import { fetchRequisition, orderReactions, orderRequisition } from './ordering.ts';
import { requisition, requisitionStatuses } from './requisition.ts';

const { Optional } = Type;

const Requisition = Shape({
  requisition_id: Id,
  request_number: Type.String(),
  estimated_cost: Amount,
  requester_id: Id,
  status: Label(requisitionStatuses),
  po_id: Optional(Id),
});

const routes = [
  query({
    path: '/requisitions',
    summary: 'List the purchases that IT has approved, latest first',
    permission: 'fa.purchase_orders.view',
    query: Shape({ status: Optional(Choice(requisitionStatuses)), ...paging }),
    response: Page({ requisitions: Type.Array(Requisition) }),
    async handle({ query }, db) {
      const [where, { window, counts }] = [{ status: query.status }, pageOf(query)];
      const rows = await db.requisitions.findMany({ where, orderBy: { request_number: 'desc' }, ...window });
      return { requisitions: allShown(rows), ...counts(await db.requisitions.count({ where })) };
    },
  }),

  command({
    method: 'POST',
    path: '/requisitions/:id/order',
    summary: 'Submit a purchase order for a requisition that has none, or whose order was rejected',
    permission: 'fa.purchase_orders.create',
    params: ById,
    body: Shape({ vendor_id: Id }),
    response: Requisition,
    handle: async ({ params, body }, work) =>
      inAmounts((await orderRequisition(work, params.id, body.vendor_id, actorOf(work))).state),
  }),
];

export const requisitions: Feature = {
  aggregates: [requisition, equipmentSale],
  views: [stateView('requisitions', requisition, (state) => [state])],
  routes,
  consumers: [consumer('requisitions', [...orderReactions, ...equipmentReactions])],
  jobs: [fetchRequisition],
  moduleSettings: equipmentSettings,
  notices: [
    notice(itPurchaseRequestApproved, {
      topic: 'fa_requisition_opened',
      title: 'IT has approved {request_number} for purchase',
      link: '/fa/requisitions',
      to: { permission: 'fa.purchase_orders.create' },
    }),
  ],
};
