import { Amount, ById, Id, IsoDate, Label, Line, PositiveAmount, Shape, toCents, Version } from '@hearth/contracts';
import { about, type Feature } from '@hearth/platform';
import { Type } from 'typebox';
import { bankAccount, Days, MAX_LINES } from '../ledger/shapes.ts';
import { allShown, fromStream, recordOf, versioned } from '../records/reading.ts';
import { collection, command, eventView, stateView } from '../toolkit.ts';
import { issued, payerInvoice, reduced } from './invoice.ts';
import { invoiceEntity, invoiceRoutes } from './invoice-routes.ts';
import { described, payer } from './payer.ts';
import { payerPayment, returnPayment, takePayment } from './payment.ts';

const { Optional } = Type;

const payerEntity = collection(
  Shape({
    payer_id: Id,
    organization_id: Id,
    name: Optional(Line(200)),
    payment_terms_days: Days,
    is_active: Type.Boolean(),
    version: Version,
  }),
  {
    type: 'fa_payer',
    label: 'Payer',
    path: '/payers',
    idField: 'payer_id',
    notFound: 'PAYER_NOT_FOUND',
    // A payer may be a resident's relative.
    permissions: { view: 'fa.payers.read', update: 'fa.payers.update' },
    table: (db) => db.payers,
    present: allShown,
    list: { summary: 'List third-party payers', filters: { is_active: Type.Boolean() }, orderBy: [{ name: 'asc' }] },
  },
);

const Applied = Type.Array(Shape({ invoice_id: Id, amount: PositiveAmount }), { minItems: 1, maxItems: MAX_LINES });

const paymentEntity = collection(
  Shape({
    payment_id: Id,
    organization_id: Id,
    payer_id: Id,
    bank_account_id: Id,
    payment_date: IsoDate,
    reference_number: Optional(Line(100)),
    amount: Amount,
    status: Label(['received', 'returned']),
    applied_invoices: Optional(Applied),
  }),
  {
    type: 'fa_payer_payment',
    label: "Payer's payment",
    path: '/payer-payments',
    idField: 'payment_id',
    notFound: 'PAYMENT_NOT_FOUND',
    permissions: { view: 'fa.payer_payments.view', update: 'fa.payer_payments.update' },
    hideable: ['reference_number'],
    find: fromStream(payerPayment),
    table: (db) => db.payer_payments,
    present: allShown,
    list: {
      summary: "List payers' payments, latest first",
      name: 'payments',
      filters: { payer_id: Id },
      orderBy: [{ payment_date: 'desc' }],
    },
    subjectOf: ({ payer_id }) => payer_id,
  },
);

const routes = [
  payerEntity.list,

  command({
    method: 'POST',
    path: '/payers',
    summary: 'Add a third-party payer',
    permission: 'fa.payers.create',
    body: Shape({ name: Line(200), payment_terms_days: Optional(Days) }),
    status: 201,
    writes: payerEntity,
    response: payerEntity.Record,
    async handle({ body: { name, ...terms } }, work) {
      const id = work.newId();
      return versioned(work, await work.append(payer, id, described(terms, about(id, { name }))));
    },
  }),

  command({
    method: 'PATCH',
    path: '/payers/:id',
    summary: 'Change a payer, or stop new invoices to them',
    permission: 'fa.payers.update',
    params: ById,
    target: payer,
    body: Shape({ name: Optional(Line(200)), payment_terms_days: Optional(Days), is_active: Optional(Type.Boolean()) }),
    writes: payerEntity,
    response: payerEntity.Record,
    handle: async ({ params: { id }, body: { name, ...terms } }, work) =>
      versioned(work, await work.execute(payer, id, () => [described(terms, about(id, { name }))], undefined)),
  }),

  paymentEntity.list,

  command({
    method: 'POST',
    path: '/payer-payments',
    summary: "Apply a payer's payment to their invoices",
    permission: 'fa.payer_payments.create',
    body: Shape({
      payer_id: Id,
      ...bankAccount,
      payment_date: Optional(IsoDate),
      reference_number: Optional(Line(100)),
      applied_invoices: Applied,
    }),
    status: 201,
    writes: paymentEntity,
    response: paymentEntity.Record,
    async handle({ body }, work) {
      const applied_invoices = body.applied_invoices.map(({ invoice_id, amount }) => ({
        invoice_id,
        amount_cents: toCents(amount),
      }));
      return recordOf(work, await takePayment(work, { ...body, applied_invoices }));
    },
  }),

  command({
    method: 'POST',
    path: '/payer-payments/:id/return',
    summary: 'Reverse a payment that bounced or was refunded',
    permission: 'fa.refunds.create',
    params: ById,
    body: Shape({ date: Optional(IsoDate) }),
    response: paymentEntity.Record,
    handle: async ({ params, body }, work) => recordOf(work, await returnPayment(work, params.id, body.date)),
  }),
];

export const payers: Feature = {
  aggregates: [payer, payerInvoice, payerPayment],
  views: [
    stateView('payers', payer, (state) => [state]),
    stateView('payer_invoices', payerInvoice, (state) => [state]),
    eventView(
      'payer_movements',
      payerInvoice,
      issued,
      ({ id, streamId, data: { payer_id, due_date, invoice_date, amount_cents } }) => [
        { event_id: id, payer_id, due_date, document_id: streamId, movement_date: invoice_date, amount_cents },
      ],
    ),
    eventView('payer_movements', payerInvoice, reduced, ({ id, data }, { payer_id, due_date }) => [
      {
        event_id: id,
        payer_id,
        due_date,
        document_id: data.document_id,
        movement_date: data.date,
        amount_cents: -data.cents,
      },
    ]),
    stateView('payer_payments', payerPayment, ({ applied_invoices: _applied_invoices, ...row }) => [row]),
  ],
  entities: [payerEntity, invoiceEntity, paymentEntity],
  routes: [...routes, ...invoiceRoutes],
};
