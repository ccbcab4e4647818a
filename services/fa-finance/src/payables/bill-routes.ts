import { Amount, ById, Choice, Id, IsoDate, Label, Line, PositiveAmount, Shape, toCents } from '@hearth/contracts';
import { actorOf, invalid } from '@hearth/platform';
import { Type } from 'typebox';
import { reviewFields, verdictRoute } from '../approvals/review.ts';
import { lineDimensions, MAX_LINES } from '../ledger/shapes.ts';
import { count } from '../purchasing/shapes.ts';
import { allShown, fromStream, recordOf } from '../records/reading.ts';
import { collection, command } from '../toolkit.ts';
import { vendor } from '../vendors/vendor.ts';
import { bill, billStatuses, submit } from './bill.ts';
import { decideBill, enterBill, voidBill } from './billing.ts';

const { Optional } = Type;

const heading = {
  vendor_id: Id,
  bill_number: Line(50),
  bill_date: IsoDate,
  description: Optional(Line(500)),
  po_id: Optional(Id),
  fund_id: Optional(Id),
};
const line = { account_id: Id, amount: PositiveAmount, ...lineDimensions };
const some = { minItems: 1, maxItems: MAX_LINES };

export const billEntity = collection(
  Shape({
    bill_id: Id,
    organization_id: Id,
    ...heading,
    due_date: IsoDate,
    total: Amount,
    open_amount: Amount,
    status: Label(billStatuses),
    suspected_duplicate_of_id: Optional(Id),
    ...reviewFields,
    lines: Optional(
      Type.Array(Shape({ ...line, line_number: Optional(count.line_number), quantity: Optional(count.quantity) })),
    ),
  }),
  {
    type: 'fa_bill',
    label: 'Vendor bill',
    path: '/bills',
    idField: 'bill_id',
    notFound: 'BILL_NOT_FOUND',
    permissions: { view: 'fa.bills.view', update: 'fa.bills.update' },
    hideable: ['description'],
    find: fromStream(bill),
    table: (db) => db.bills,
    present: allShown,
    list: {
      summary: 'List vendor bills, latest first',
      filters: { vendor_id: Id, po_id: Id, status: Choice(billStatuses) },
      orderBy: [{ bill_date: 'desc' }],
    },
    subjectOf: ({ vendor_id }) => vendor_id,
  },
);

export const billRoutes = [
  billEntity.list,

  command({
    method: 'POST',
    path: '/bills',
    summary: "Enter a vendor's bill. It is submitted for approval, or held if it looks like another.",
    permission: 'fa.bills.create',
    body: Shape({
      ...heading,
      due_date: Optional(IsoDate),
      lines: Optional(Type.Array(Shape(line), some)),
      order_lines: Optional(Type.Array(Shape({ ...count, unit_price: PositiveAmount }), some)),
    }),
    status: 201,
    writes: billEntity,
    response: billEntity.Record,
    async handle({ body: { po_id, order_lines, lines = [], ...rest } }, work) {
      await work.load(vendor, rest.vendor_id);
      if (!po_id !== !order_lines) throw invalid([{ field: 'order_lines', problem: 'and po_id go together' }]);
      if (!po_id && lines.length === 0) throw invalid([{ field: 'lines', problem: 'is required without po_id' }]);
      if (po_id && rest.fund_id) throw invalid([{ field: 'fund_id', problem: 'comes from the purchase order' }]);
      const counts = order_lines?.map(({ unit_price, ...each }) => ({
        ...each,
        unit_price_cents: toCents(unit_price),
      }));
      const { state } = await enterBill(work, {
        ...rest,
        lines: lines.map(({ amount, ...each }) => ({ ...each, amount_cents: toCents(amount) })),
        order: po_id && counts ? { po_id, lines: counts } : undefined,
      });
      return recordOf(work, state);
    },
  }),

  command({
    method: 'POST',
    path: '/bills/:id/release',
    summary: 'Say that a held bill is no duplicate, and submit it',
    permission: 'fa.bills.update',
    params: ById,
    response: billEntity.Record,
    handle: async ({ params }, work) => recordOf(work, (await work.execute(bill, params.id, submit, undefined)).state),
  }),

  command({
    ...verdictRoute,
    path: '/bills/:id/approve',
    summary: 'Approve a bill, which posts it, or reject it',
    permission: 'fa.bills.approve',
    response: billEntity.Record,
    handle: async ({ params, body }, work) =>
      recordOf(work, await decideBill(work, params.id, { ...body, by: actorOf(work) })),
  }),

  command({
    method: 'POST',
    path: '/bills/:id/void',
    summary: 'Void an unpaid bill. If it was posted, it is reversed today.',
    permission: 'fa.bills.void',
    params: ById,
    response: billEntity.Record,
    handle: async ({ params }, work) => recordOf(work, await voidBill(work, params.id)),
  }),
];
