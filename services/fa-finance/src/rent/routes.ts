import {
  Amount,
  Choice,
  Id,
  IsoDate,
  Label,
  Line,
  Page,
  PositiveAmount,
  paging,
  paymentMethods,
  paymentStatuses,
  Shape,
  toAmount,
  toCents,
} from '@hearth/contracts';
import { customFilter, Fault, pageOf, plain, plainRows, todayAt, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import type { invoicesModel, paymentsModel } from '../../prisma/generated/models.ts';
import { allShown } from '../records/reading.ts';
import { command, type Db, entity, query } from '../toolkit.ts';
import { account, invoiceKinds } from './account.ts';
import { bill } from './billing.ts';
import { pay } from './payments.ts';
import { book } from './posting.ts';

const Payment = Shape({
  payment_id: Id,
  organization_id: Id,
  episode_id: Id,
  amount: Amount,
  method: Label(paymentMethods),
  payment_date: IsoDate,
  reference_number: Type.Optional(Line(100)),
  returned_date: Type.Optional(IsoDate),
});

async function withReturns(db: Db, rows: readonly paymentsModel[]) {
  const where = { episode_id: { in: rows.map((row) => row.episode_id) }, kind: 'returned_payment' };
  const returns = plainRows(await db.adjustments.findMany({ where }));
  return allShown(rows).map((payment) => ({
    ...payment,
    returned_date: returns.find(({ payment_id }) => payment_id === payment.payment_id)?.adjustment_date,
  }));
}

const Invoice = Shape({
  invoice_id: Id,
  organization_id: Id,
  episode_id: Id,
  kind: Label(invoiceKinds),
  period_start: IsoDate,
  period_end: IsoDate,
  due_date: IsoDate,
  amount: Amount,
  credited_amount: Amount,
  open_amount: Amount,
  status: Label(['open', 'settled']),
});

async function withCredits(db: Db, rows: readonly invoicesModel[]) {
  const credits = await db.credits.findMany({ where: { episode_id: { in: rows.map((row) => row.episode_id) } } });
  const creditsOf = Map.groupBy(credits, ({ invoice_id }) => invoice_id);
  return rows.map((row) => ({
    ...plain(row),
    amount: toAmount(row.amount_cents),
    credited_amount: toAmount(
      creditsOf.get(row.invoice_id)?.reduce((sum, credit) => sum + credit.amount_cents, 0n) ?? 0,
    ),
    open_amount: toAmount(row.open_cents),
    status: row.open_cents > 0n ? 'open' : 'settled',
  }));
}

export const residentOf = async ({ episode_id }: { episode_id: string }, { load }: Work) =>
  (await load(account, episode_id)).residentId;

export const paymentEntity = entity(Payment, {
  type: 'fa_payment',
  label: 'Payment',
  path: '/payments',
  idField: 'payment_id',
  notFound: 'PAYMENT_NOT_FOUND',
  permissions: { view: 'fa.payments.view', update: 'fa.payments.update' },
  hideable: ['reference_number'],
  isSiteAware: true,
  find: (payment_id, { read }) =>
    read(async (db) => (await withReturns(db, await db.payments.findMany({ where: { payment_id } }))).at(0)),
  subjectOf: residentOf,
});

export const invoiceEntity = entity(Invoice, {
  type: 'fa_invoice',
  label: 'Invoice',
  path: '/invoices',
  idField: 'invoice_id',
  notFound: 'INVOICE_NOT_FOUND',
  permissions: { view: 'fa.invoices.view', update: 'fa.invoices.update' },
  isSiteAware: true,
  find: (invoice_id, { read }) =>
    read(async (db) => (await withCredits(db, await db.invoices.findMany({ where: { invoice_id } }))).at(0)),
  subjectOf: residentOf,
});

const byEpisode = { episode_id: Type.Optional(Id), ...paging };

export const routes = [
  command({
    method: 'POST',
    path: '/payments',
    summary: "Take a payment on a stay's account",
    permission: 'fa.payments.create',
    body: Shape({
      episode_id: Id,
      amount: PositiveAmount,
      method: Choice(paymentMethods),
      payment_date: IsoDate,
      reference_number: Type.Optional(Line(100)),
    }),
    status: 201,
    writes: paymentEntity,
    response: paymentEntity.with({ new_balance: Amount, payment_status: Label(paymentStatuses) }),
    async handle({ body }, work) {
      const today = await todayAt(work, (await work.load(account, body.episode_id)).siteId);
      // The balance that we report must include rent whose timer is a moment behind.
      await book(work, body.episode_id, bill, today);
      const { events } = await book(work, body.episode_id, pay, {
        id: work.newId(),
        cents: toCents(body.amount),
        method: body.method,
        date: body.payment_date,
        reference: body.reference_number,
        today,
      });
      const receipt = events.find((event) => event.type === 'payment_received');
      if (!receipt) throw new Fault('A payment was taken without its event');
      const { payment_id, new_balance, payment_status } = receipt.data;
      return {
        ...body,
        payment_id,
        organization_id: work.organizationId,
        new_balance: toAmount(new_balance),
        payment_status,
      };
    },
  }),

  query({
    path: '/payments',
    summary: 'List payments, latest first',
    permission: 'fa.payments.view',
    query: Shape({ ...byEpisode, ...paymentEntity.filter }),
    response: Page({ payments: Type.Array(paymentEntity.Record) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const where = { episode_id: query.episode_id, ...customFilter(query) };
      const rows = await db.payments.findMany({
        where,
        orderBy: [{ payment_date: 'desc' }, { payment_id: 'desc' }],
        ...window,
      });
      return { payments: await withReturns(db, rows), ...counts(await db.payments.count({ where })) };
    },
  }),

  query({
    path: '/invoices',
    summary: 'List invoices for rent, charges and fees, oldest first',
    permission: 'fa.invoices.view',
    query: Shape({ ...byEpisode, ...invoiceEntity.filter }),
    response: Page({ invoices: Type.Array(invoiceEntity.Record) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const where = { episode_id: query.episode_id, ...customFilter(query) };
      const rows = await db.invoices.findMany({
        where,
        orderBy: [{ period_start: 'asc' }, { invoice_id: 'asc' }],
        ...window,
      });
      return {
        invoices: await withCredits(db, rows),
        ...counts(await db.invoices.count({ where })),
      };
    },
  }),
];
