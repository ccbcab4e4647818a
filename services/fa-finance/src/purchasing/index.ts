import {
  Amount,
  ById,
  Choice,
  faPurchaseOrderSubmitted,
  goodsReceived,
  Id,
  IsoDate,
  Label,
  Line,
  PositiveAmount,
  purchaseOrderApproved,
  Shape,
  toCents,
} from '@hearth/contracts';
import { actorOf, type Feature, notice } from '@hearth/platform';
import { Type } from 'typebox';
import { reviewFields, verdictRoute } from '../approvals/review.ts';
import { LifeMonths } from '../assets/shapes.ts';
import { lineDimensions, MAX_LINES } from '../ledger/shapes.ts';
import { allShown, fromStream, recordOf } from '../records/reading.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { close, orderStatuses, purchaseOrder, receipt } from './order.ts';
import { decideOrder, placeOrder, receiveGoods } from './ordering.ts';
import { count } from './shapes.ts';

const { Optional } = Type;

const line = {
  item: Line(200),
  quantity: count.quantity,
  unit_price: PositiveAmount,
  account_id: Optional(Id),
  useful_life_months: Optional(LifeMonths),
  ...lineDimensions,
};
const Counts = Type.Array(Shape(count), { minItems: 1, maxItems: MAX_LINES });

const orderEntity = collection(
  Shape({
    po_id: Id,
    organization_id: Id,
    po_number: Type.String(),
    vendor_id: Id,
    order_date: IsoDate,
    fund_id: Optional(Id),
    requisition_id: Optional(Id),
    total: Amount,
    status: Label(orderStatuses),
    ...reviewFields,
    lines: Optional(
      Type.Array(
        Shape({
          ...count,
          ...line,
          account_id: Id,
          received_quantity: Type.Integer(),
          billed_quantity: Type.Integer(),
        }),
      ),
    ),
  }),
  {
    type: 'fa_purchase_order',
    label: 'Purchase order',
    path: '/purchase-orders',
    idField: 'po_id',
    notFound: 'PURCHASE_ORDER_NOT_FOUND',
    permissions: { view: 'fa.purchase_orders.view', update: 'fa.purchase_orders.update' },
    find: fromStream(purchaseOrder),
    table: (db) => db.purchase_orders,
    present: allShown,
    list: {
      summary: 'List purchase orders, latest first',
      filters: { vendor_id: Id, status: Choice(orderStatuses) },
      orderBy: [{ po_number: 'desc' }],
    },
  },
);

const receiptEntity = collection(
  Shape({
    receipt_id: Id,
    organization_id: Id,
    receipt_number: Type.String(),
    po_id: Id,
    receipt_date: IsoDate,
    received_by: Id,
    lines: Optional(Counts),
  }),
  {
    type: 'fa_receipt',
    label: 'Receipt of goods',
    path: '/receipts',
    idField: 'receipt_id',
    notFound: 'RECEIPT_NOT_FOUND',
    permissions: { view: 'fa.receipts.view', update: 'fa.receipts.update' },
    find: fromStream(receipt),
    table: (db) => db.receipts,
    present: allShown,
    list: {
      summary: 'List receipts of goods, latest first',
      filters: { po_id: Id },
      orderBy: [{ receipt_number: 'desc' }],
    },
  },
);

const routes = [
  orderEntity.list,

  command({
    method: 'POST',
    path: '/purchase-orders',
    summary: 'Submit a purchase order for approval',
    permission: 'fa.purchase_orders.create',
    body: Shape({
      vendor_id: Id,
      order_date: Optional(IsoDate),
      fund_id: Optional(Id),
      lines: Type.Array(Shape(line), { minItems: 1, maxItems: MAX_LINES }),
    }),
    status: 201,
    writes: orderEntity,
    response: orderEntity.Record,
    async handle({ body }, work) {
      const lines = body.lines.map(({ unit_price, ...rest }) => ({ ...rest, unit_price_cents: toCents(unit_price) }));
      return recordOf(work, (await placeOrder(work, { ...body, lines })).state);
    },
  }),

  command({
    ...verdictRoute,
    path: '/purchase-orders/:id/approve',
    summary: 'Approve or reject a purchase order',
    permission: 'fa.purchase_orders.approve',
    response: orderEntity.Record,
    handle: async ({ params, body }, work) =>
      recordOf(work, (await decideOrder(work, params.id, { ...body, by: actorOf(work) })).state),
  }),

  command({
    method: 'POST',
    path: '/purchase-orders/:id/close',
    summary: 'Call off what has not been received of a purchase order',
    permission: 'fa.purchase_orders.update',
    params: ById,
    response: orderEntity.Record,
    handle: async ({ params }, work) =>
      recordOf(work, (await work.execute(purchaseOrder, params.id, close, undefined)).state),
  }),

  receiptEntity.list,

  command({
    method: 'POST',
    path: '/receipts',
    summary: 'Check a delivery in against its purchase order',
    permission: 'fa.receipts.create',
    body: Shape({ po_id: Id, receipt_date: Optional(IsoDate), lines: Counts }),
    status: 201,
    writes: receiptEntity,
    response: receiptEntity.Record,
    handle: async ({ body }, work) => recordOf(work, (await receiveGoods(work, body)).state),
  }),
];

const link = '/fa/purchase-orders/{po_id}';

export const purchasing: Feature = {
  aggregates: [purchaseOrder, receipt],
  views: [
    stateView('purchase_orders', purchaseOrder, ({ lines: _lines, ...row }) => [row]),
    stateView('receipts', receipt, ({ lines: _lines, ...row }) => [row]),
  ],
  entities: [orderEntity, receiptEntity],
  routes,
  notices: [
    notice(faPurchaseOrderSubmitted, {
      title: '{po_number} awaits approval',
      link,
      to: { permission: 'fa.purchase_orders.approve' },
    }),
    notice(purchaseOrderApproved, {
      title: '{po_number} was approved',
      link,
      to: { permission: 'fa.receipts.create' },
    }),
    notice(goodsReceived, {
      title: 'Goods came for {po_number}, and can be billed',
      link,
      to: { permission: 'fa.bills.create' },
    }),
  ],
};
