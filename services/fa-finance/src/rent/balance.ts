import {
  Amount,
  Id,
  IsoDate,
  isDate,
  Label,
  paymentMethods,
  paymentStatuses,
  Shape,
  toAmount,
} from '@hearth/contracts';
import { addDays, asDate, plain, revealing, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { type Db, route } from '../toolkit.ts';
import { type Account, account, owedCents } from './account.ts';
import { billable } from './billing.ts';
import { residentMovements } from './movements.ts';
import { DELINQUENT_DAYS, PAST_DUE_DAYS, statusOf } from './payments.ts';
import { indexAt, priceOf } from './periods.ts';

const EpisodeBalance = Shape({
  episode_id: Id,
  organization_id: Id,
  site_id: Type.Optional(Id),
  current_balance: Amount,
  past_due_balance: Amount,
  last_payment_date: Type.Optional(IsoDate),
  last_payment_amount: Type.Optional(Amount),
  payment_status: Label([...paymentStatuses, 'delinquent']),
  total_charged: Amount,
  total_paid: Amount,
  account_status: Label(['active', 'closed', 'on_hold']),
  payment_history: Type.Array(
    Shape({
      payment_id: Id,
      payment_date: IsoDate,
      amount: Amount,
      method: Label(paymentMethods),
      reference_number: revealing(Type.String(), 'fa_payment', 'reference_number'),
    }),
  ),
  next_payment_due_date: Type.Optional(IsoDate),
  next_payment_due_amount: Type.Optional(Amount),
});

/** The first rent that falls due after a day. */
export function nextDue(state: Account, after: string): { dueOn: string; cents: number } | undefined {
  const { terms, endsOn } = state;
  if (!terms) return undefined;
  const current = indexAt(terms, after);
  const period = [current, current + 1]
    .map((index) => billable(state, index))
    .find((each) => each && each.dueOn > after);
  if (!period || !isDate(period.dueOn)) return undefined;
  return { dueOn: period.dueOn, cents: priceOf(terms, period) - (endsOn ? priceOf(terms, period, endsOn) : 0) };
}

interface Standing {
  readonly paid: number;
  /** Less what has been paid: all that is owed, and the parts more than 30 and 90 days overdue. */
  readonly owed: number;
  readonly pastDue: number;
  readonly delinquent: number;
}

/** Nothing is dated in the future, so today's standing is the account's own, however long its history. */
const standingToday = (state: Account, today: string): Standing => ({
  paid: state.paidCents,
  owed: owedCents(state),
  pastDue: owedCents(state, addDays(today, -PAST_DUE_DAYS)),
  delinquent: owedCents(state, addDays(today, -DELINQUENT_DAYS)),
});

/** Payments settle the oldest invoices first, so they come off the overdue part before any other. */
async function standingOn(db: Db, episode_id: string, day: string): Promise<Standing> {
  const [totals] = await db.$queryRaw<Record<'paid' | 'owed' | 'past_due' | 'delinquent', bigint>[]>`
    select coalesce(-sum(cents) filter (where kind in ('payment', 'returned_payment', 'refund')), 0)::bigint as paid,
      coalesce(sum(cents), 0)::bigint as owed,
      coalesce(sum(cents) filter (where due_date is null or due_date < ${addDays(day, -PAST_DUE_DAYS)}::date), 0)::bigint as past_due,
      coalesce(sum(cents) filter (where due_date is null or due_date < ${addDays(day, -DELINQUENT_DAYS)}::date), 0)::bigint as delinquent
    from (${residentMovements}) m where party_id = ${episode_id}::uuid and movement_date <= ${day}::date`;
  return {
    paid: Number(totals?.paid),
    owed: Number(totals?.owed),
    pastDue: Number(totals?.past_due),
    delinquent: Number(totals?.delinquent),
  };
}

async function returnedBy(db: Db, episode_id: string, day: string): Promise<string[]> {
  const rows = await db.adjustments.findMany({ where: { episode_id, adjustment_date: { lte: asDate(day) } } });
  return rows.flatMap(({ payment_id }) => payment_id ?? []);
}

export const episodeBalance = route({
  method: 'GET',
  path: '/episode-balance',
  summary: 'What a stay owes, today or as of a date',
  permission: 'fa.balances.view',
  query: Shape({
    episode_id: Id,
    as_of_date: Type.Optional(IsoDate),
    history_limit: Type.Optional(
      Type.Integer({ minimum: 1, maximum: 10_000, description: 'List only this many payments' }),
    ),
  }),
  fieldErrors: { episode_id: 'INVALID_EPISODE_ID', as_of_date: 'INVALID_DATE' },
  response: EpisodeBalance,
  async handle({ query: { episode_id, as_of_date, history_limit } }, { inspect, read, member }) {
    const { state, asOf } = await inspect(async (work) => {
      const loaded = await work.load(account, episode_id);
      return { state: loaded, asOf: as_of_date ?? (await todayAt(work, loaded.siteId)) };
    });
    const { standing, payments } = await read(async (db) => ({
      standing: as_of_date ? await standingOn(db, episode_id, as_of_date) : standingToday(state, asOf),
      payments: await db.payments.findMany({
        where: {
          episode_id,
          payment_id: { notIn: state.hasReturns ? await returnedBy(db, episode_id, asOf) : [] },
          // Without a date, just the payments that the state above had counted.
          ...(as_of_date ? { payment_date: { lte: asDate(as_of_date) } } : { version: { lte: state.paidAtVersion } }),
        },
        orderBy: [{ payment_date: 'desc' }, { version: 'desc' }],
        take: history_limit,
      }),
    }));
    const history = payments.map((payment) => ({ ...plain(payment), amount: toAmount(payment.amount_cents) }));
    const { paid, owed, pastDue, delinquent } = standing;
    const next = nextDue(state, asOf);
    return {
      episode_id,
      organization_id: member.organizationId,
      site_id: state.siteId,
      current_balance: toAmount(owed),
      past_due_balance: toAmount(Math.max(0, pastDue)),
      last_payment_date: history[0]?.payment_date,
      last_payment_amount: history[0]?.amount,
      payment_status: delinquent > 0 ? 'delinquent' : statusOf(owed, pastDue),
      total_charged: toAmount(owed + paid),
      total_paid: toAmount(paid),
      account_status: state.endsOn && state.endsOn <= asOf ? 'closed' : 'active',
      payment_history: history,
      next_payment_due_date: next?.dueOn,
      next_payment_due_amount: next && toAmount(next.cents),
    };
  },
});
