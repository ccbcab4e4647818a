import { Amount, ById, Choice, Id, IsoDate, Label, Line, PositiveAmount, Shape, toCents } from '@hearth/contracts';
import { FileResponse } from '@hearth/platform';
import { Type } from 'typebox';
import { checkDimensions } from '../dimensions/checking.ts';
import { chosenAccount } from '../ledger/account.ts';
import { ruleFor } from '../ledger/posting.ts';
import { dimensions } from '../ledger/shapes.ts';
import { amountsTable, pdfOf } from '../records/printing.ts';
import { allShown, fromStream, recordOf } from '../records/reading.ts';
import { collection, command, route } from '../toolkit.ts';
import { invoiceStatuses, issueInvoice, payerInvoice, voidInvoice, writeOffInvoice } from './invoice.ts';
import { payer } from './payer.ts';

const { Optional } = Type;

export const invoiceEntity = collection(
  Shape({
    invoice_id: Id,
    organization_id: Id,
    invoice_number: Type.String(),
    payer_id: Id,
    episode_id: Optional(Id),
    invoice_date: IsoDate,
    due_date: IsoDate,
    description: Optional(Line(500)),
    amount: Amount,
    open_amount: Amount,
    status: Label(invoiceStatuses),
    revenue_account_id: Optional(Id),
    ...dimensions,
  }),
  {
    type: 'fa_payer_invoice',
    label: "Payer's invoice",
    path: '/payer-invoices',
    idField: 'invoice_id',
    notFound: 'INVOICE_NOT_FOUND',
    // Its description often names a resident, so the auditor's grant does not cover it.
    permissions: { view: 'fa.payer_invoices.read', update: 'fa.payer_invoices.update' },
    hideable: ['description'],
    find: fromStream(payerInvoice),
    table: (db) => db.payer_invoices,
    present: allShown,
    list: {
      summary: "List payers' invoices, latest first",
      name: 'invoices',
      filters: { payer_id: Id, episode_id: Id, status: Choice(invoiceStatuses) },
      orderBy: [{ invoice_number: 'desc' }],
    },
  },
);

export const invoiceRoutes = [
  invoiceEntity.list,

  command({
    method: 'POST',
    path: '/payer-invoices',
    summary: 'Bill a payer for a service',
    permission: 'fa.payer_invoices.create',
    body: Shape({
      payer_id: Id,
      description: Line(500),
      about_ids: Optional(Type.Array(Id, { maxItems: 20, description: 'People whom the description names' })),
      amount: PositiveAmount,
      invoice_date: Optional(IsoDate),
      due_date: Optional(IsoDate),
      revenue_account_id: Optional(Id),
      ...dimensions,
    }),
    status: 201,
    writes: invoiceEntity,
    response: invoiceEntity.Record,
    async handle({ body }, work) {
      await checkDimensions(work, body);
      const chosen =
        body.revenue_account_id &&
        (await chosenAccount(work, 'revenue_account_id', body.revenue_account_id, ['revenue']));
      const revenue_account_id = (chosen || (await ruleFor(work, 'service_revenue'))).account_id;
      const invoice = { ...body, revenue_account_id, amount_cents: toCents(body.amount) };
      return recordOf(work, await issueInvoice(work, invoice, chosen || 'service_revenue'));
    },
  }),

  command({
    method: 'POST',
    path: '/payer-invoices/:id/write-off',
    summary: 'Give up what is open on an invoice, or part of it',
    permission: 'fa.write_offs.create',
    params: ById,
    body: Shape({ amount: Optional(PositiveAmount), date: Optional(IsoDate) }),
    response: invoiceEntity.Record,
    handle: async ({ params, body: { amount, date } }, work) =>
      recordOf(work, await writeOffInvoice(work, params.id, { date, cents: amount && toCents(amount) })),
  }),

  command({
    method: 'POST',
    path: '/payer-invoices/:id/void',
    summary: 'Reverse an invoice for a service, while all of it is open',
    permission: 'fa.payer_invoices.void',
    params: ById,
    response: invoiceEntity.Record,
    handle: async ({ params }, work) => recordOf(work, await voidInvoice(work, params.id)),
  }),

  route({
    method: 'GET',
    path: '/payer-invoices/:id/pdf',
    summary: 'An invoice to send to its payer',
    permission: 'fa.payer_invoices.print',
    params: ById,
    response: FileResponse,
    async handle({ params }, context) {
      const invoice = await context.inspect(({ load }) => load(payerInvoice, params.id));
      const { name } = await context.inspect(({ load }) => load(payer, invoice.payer_id));
      const { invoice_number, amount_cents, open_amount_cents } = invoice;
      return pdfOf(context, invoice_number, `Invoice ${invoice_number}${invoice.status === 'void' ? ' (void)' : ''}`, [
        {
          fields: [
            { label: 'Billed to', value: name ?? '' },
            { label: 'Date', value: invoice.invoice_date },
            { label: 'Due', value: invoice.due_date },
          ],
        },
        amountsTable([
          [invoice.description ?? 'Services', amount_cents],
          ['Paid or credited', open_amount_cents - amount_cents],
          ['Amount due', open_amount_cents],
        ]),
      ]);
    },
  }),
];
