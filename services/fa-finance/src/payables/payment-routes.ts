import {
  Amount,
  ById,
  Choice,
  Id,
  IsoDate,
  Label,
  Line,
  PositiveAmount,
  Shape,
  toCents,
  vendorPaymentMethods,
} from '@hearth/contracts';
import { Type } from 'typebox';
import { bankAccount, MAX_LINES } from '../ledger/shapes.ts';
import { allShown, fromStream, recordOf } from '../records/reading.ts';
import { collection, command } from '../toolkit.ts';
import { payVendor, vendorPayment, voidPayment } from './payment.ts';

const { Optional } = Type;

const AppliedBills = Type.Array(Shape({ bill_id: Id, amount_applied: PositiveAmount }), {
  minItems: 1,
  maxItems: MAX_LINES,
});

export const paymentEntity = collection(
  Shape({
    payment_id: Id,
    organization_id: Id,
    payment_number: Type.String(),
    vendor_id: Id,
    bank_account_id: Id,
    payment_date: IsoDate,
    payment_method: Label(vendorPaymentMethods),
    check_number: Optional(Line(30)),
    amount: Amount,
    status: Label(['paid', 'void']),
    applied_bills: Optional(AppliedBills),
  }),
  {
    type: 'fa_vendor_payment',
    label: 'Vendor payment',
    path: '/vendor-payments',
    idField: 'payment_id',
    notFound: 'PAYMENT_NOT_FOUND',
    permissions: { view: 'fa.vendor_payments.view', update: 'fa.vendor_payments.update' },
    hideable: ['check_number'],
    find: fromStream(vendorPayment),
    table: (db) => db.vendor_payments,
    present: allShown,
    list: {
      summary: 'List payments to vendors, latest first',
      filters: { vendor_id: Id },
      orderBy: [{ payment_number: 'desc' }],
    },
    subjectOf: ({ vendor_id }) => vendor_id,
  },
);

export const paymentRoutes = [
  paymentEntity.list,

  command({
    method: 'POST',
    path: '/vendor-payments',
    summary: 'Record a payment of approved bills, in full or in part',
    permission: 'fa.vendor_payments.create',
    body: Shape({
      vendor_id: Id,
      ...bankAccount,
      payment_date: Optional(IsoDate),
      payment_method: Choice(vendorPaymentMethods),
      check_number: Optional(Line(30)),
      applied_bills: AppliedBills,
    }),
    status: 201,
    writes: paymentEntity,
    response: paymentEntity.Record,
    async handle({ body }, work) {
      const applied_bills = body.applied_bills.map(({ bill_id, amount_applied }) => ({
        bill_id,
        amount_applied_cents: toCents(amount_applied),
      }));
      return recordOf(work, await payVendor(work, { ...body, applied_bills }));
    },
  }),

  command({
    method: 'POST',
    path: '/vendor-payments/:id/void',
    summary: 'Reverse a payment today, so that its bills are owed again',
    permission: 'fa.vendor_payments.void',
    params: ById,
    response: paymentEntity.Record,
    handle: async ({ params }, work) => recordOf(work, await voidPayment(work, params.id)),
  }),
];
