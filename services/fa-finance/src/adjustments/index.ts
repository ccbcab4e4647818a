import { Amount, ById, Choice, Id, IsoDate, Label, Line, PositiveAmount, Shape, toCents } from '@hearth/contracts';
import { addMonths, type Feature, found, outOfRange, plain, todayAt, type Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { chosenAccount } from '../ledger/account.ts';
import { bankAccountId } from '../ledger/posting.ts';
import { bankAccount } from '../ledger/shapes.ts';
import { YEARS_BACK } from '../records/guards.ts';
import { allShown, recordOf } from '../records/reading.ts';
import { account } from '../rent/account.ts';
import { bill } from '../rent/billing.ts';
import { book, graceEnded } from '../rent/posting.ts';
import { residentOf } from '../rent/routes.ts';
import { collection, command, stateView, timer } from '../toolkit.ts';
import { adjustAgainst, billToPayer, chargeLateFee, returnPayment } from './adjusting.ts';
import { adjustment, kinds } from './adjustment.ts';

const { Optional } = Type;

const adjustmentEntity = collection(
  Shape({
    adjustment_id: Id,
    organization_id: Id,
    episode_id: Id,
    kind: Label(kinds),
    adjustment_date: IsoDate,
    amount: Amount,
    payment_id: Optional(Id),
    payer_id: Optional(Id),
    reason: Optional(Line(500)),
  }),
  {
    type: 'fa_adjustment',
    label: 'Adjustment',
    path: '/adjustments',
    idField: 'adjustment_id',
    notFound: 'ADJUSTMENT_NOT_FOUND',
    permissions: { view: 'fa.adjustments.read', update: 'fa.adjustments.update' },
    hideable: ['reason'],
    isSiteAware: true,
    subjectOf: residentOf,
    table: (db) => db.adjustments,
    present: allShown,
    list: {
      summary: 'List changes of balances other than rent and payments, latest first',
      filters: { episode_id: Id, kind: Choice(kinds) },
      orderBy: [{ adjustment_date: 'desc' }],
    },
  },
);

/** Also bills rent whose timer is a moment behind, so that an amount is checked against the true balance. */
async function dateAtSite(work: Work, episodeId: string, day: string | undefined, earliest?: string): Promise<string> {
  const today = await todayAt(work, (await work.load(account, episodeId)).siteId);
  const refusal = outOfRange('date', day ?? today, earliest ?? addMonths(today, -12 * YEARS_BACK), today);
  if (refusal) throw refusal;
  await book(work, episodeId, bill, today);
  return day ?? today;
}

const Request = Shape({ episode_id: Id, amount: PositiveAmount, date: Optional(IsoDate), reason: Line(500) });

const detailsOf = async (work: Work, { episode_id, amount, date, reason }: Static<typeof Request>, sign: 1 | -1) => ({
  id: work.newId(),
  episode_id,
  adjustment_date: await dateAtSite(work, episode_id, date),
  amount_cents: sign * toCents(amount),
  reason,
});

const adjusting = { method: 'POST', status: 201, writes: adjustmentEntity, response: adjustmentEntity.Record } as const;

const routes = [
  command({
    ...adjusting,
    path: '/refunds',
    summary: 'Pay back what a resident has overpaid',
    permission: 'fa.refunds.create',
    body: Shape({ ...Request.properties, ...bankAccount }),
    async handle({ body }, work) {
      const details = await detailsOf(work, body, 1);
      return recordOf(
        work,
        await adjustAgainst(
          work,
          { account_id: await bankAccountId(work, body.bank_account_id) },
          { ...details, kind: 'refund' },
        ),
      );
    },
  }),

  command({
    ...adjusting,
    path: '/write-offs',
    summary: 'Give up what a resident owes, as a bad debt',
    permission: 'fa.write_offs.create',
    body: Request,
    handle: async ({ body }, work) =>
      recordOf(
        work,
        await adjustAgainst(work, 'bad_debts', { ...(await detailsOf(work, body, -1)), kind: 'write_off' }),
      ),
  }),

  command({
    ...adjusting,
    path: '/credits',
    summary: 'Waive a fee, or take back a charge or part of the rent',
    permission: 'fa.credits.create',
    body: Shape({ ...Request.properties, revenue_account_id: Id }),
    async handle({ body }, work) {
      const details = await detailsOf(work, body, -1);
      const revenue = await chosenAccount(work, 'revenue_account_id', body.revenue_account_id, ['revenue']);
      return recordOf(work, await adjustAgainst(work, revenue, { ...details, kind: 'credit' }));
    },
  }),

  command({
    ...adjusting,
    path: '/payer-shares',
    summary: "Move part of a resident's charges to an invoice for a third party. The reason is printed on it.",
    permission: 'fa.payer_invoices.create',
    body: Shape({ ...Request.properties, payer_id: Id }),
    handle: async ({ body }, work) =>
      recordOf(
        work,
        await billToPayer(work, { ...(await detailsOf(work, body, -1)), kind: 'payer_share', payer_id: body.payer_id }),
      ),
  }),

  command({
    ...adjusting,
    path: '/payments/:id/return',
    summary: 'Record that the bank took a payment back, with any fee that the resident is charged',
    permission: 'fa.refunds.create',
    params: ById,
    body: Shape({ date: Optional(IsoDate), reason: Optional(Line(500)), fee: Optional(PositiveAmount) }),
    async handle({ params: { id }, body }, work) {
      const { payment, deposit } = await work.query(`payment ${id}`, async (db) => {
        const entry = await db.journal_entries.findFirst({ where: { source_document_id: id } });
        return {
          payment: await db.payments.findFirst({ where: { payment_id: id } }),
          deposit:
            entry &&
            (await db.journal_lines.findFirst({
              where: { journal_entry_id: entry.journal_entry_id, debit_cents: { gt: 0 } },
            })),
        };
      });
      const [paid, bank] = [plain(found(payment, 'PAYMENT_NOT_FOUND')), found(deposit, 'PAYMENT_NOT_FOUND')];
      const date = await dateAtSite(work, paid.episode_id, body.date, paid.payment_date);
      return recordOf(
        work,
        await returnPayment(work, paid, { bank, date, reason: body.reason, feeCents: body.fee && toCents(body.fee) }),
      );
    },
  }),
];

export const adjustments: Feature = {
  aggregates: [adjustment],
  views: [stateView('adjustments', adjustment, (state) => [state])],
  entities: [adjustmentEntity],
  routes: [adjustmentEntity.list, ...routes],
  jobs: [timer<Parameters<typeof chargeLateFee>[1]>(graceEnded.name, (payload, work) => chargeLateFee(work, payload))],
};
