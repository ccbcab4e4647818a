import { ArrearsByResidence, toAmount } from '@hearth/contracts';
import { todayAt } from '@hearth/platform';
import { eventView, route } from '../toolkit.ts';
import { type Account, account, moved, opened } from './account.ts';
import { DELINQUENT_DAYS, PAST_DUE_DAYS } from './payments.ts';

const houseRow = (_: unknown, { id, residenceId, siteId }: Account) => [
  { episode_id: id, residence_id: residenceId, site_id: siteId },
];

export const houseViews = [
  eventView('account_houses', account, opened, houseRow),
  eventView('account_houses', account, moved, houseRow),
];

type Totals = Record<'stays' | 'recent' | 'past_due' | 'delinquent', bigint> & { residence_id: string };

export const arrears = route({
  method: 'GET',
  path: '/arrears',
  summary: 'What is overdue today, by the residence that each stay is in or ended in',
  permission: 'fa.balances.view',
  response: ArrearsByResidence,
  async handle(_, { inspect, read }) {
    const today = await inspect((work) => todayAt(work, undefined));
    const rows = await read(
      (db) => db.$queryRaw<Totals[]>`
        select residence_id, count(distinct episode_id) as stays,
          coalesce(sum(open_cents) filter (where days <= ${PAST_DUE_DAYS}), 0)::bigint as recent,
          coalesce(sum(open_cents) filter (where days > ${PAST_DUE_DAYS} and days <= ${DELINQUENT_DAYS}), 0)::bigint as past_due,
          coalesce(sum(open_cents) filter (where days > ${DELINQUENT_DAYS}), 0)::bigint as delinquent
        from (select episode_id, open_cents, ${today}::date - due_date as days from invoices where open_cents > 0) unpaid
        join account_houses using (episode_id)
        where days > 0 and residence_id is not null
        group by residence_id order by residence_id`,
    );
    return {
      as_of_date: today,
      residences: rows.map(({ residence_id, stays, recent, past_due, delinquent }) => ({
        residence_id,
        stays: Number(stays),
        days_1_to_30: toAmount(recent),
        days_31_to_90: toAmount(past_due),
        over_90_days: toAmount(delinquent),
        total: toAmount(recent + past_due + delinquent),
      })),
    };
  },
});
