import { faRevenueRecognized, faRevenueScheduleCompleted, prorate } from '@hearth/contracts';
import {
  addDays,
  aggregate,
  type Decision,
  daysBetween,
  derivedId,
  type EventOf,
  internal,
  published,
  type Work,
} from '@hearth/platform';
import type { Dimensions } from '../ledger/ledger.ts';
import { monthsBetween, periodIdOf } from '../ledger/periods.ts';
import { pair, postEach } from '../ledger/posting.ts';

export const methods = ['daily', 'monthly'] as const;

export interface Deferred extends Dimensions {
  readonly revenue_contract_id: string;
  readonly name: string;
  readonly method: (typeof methods)[number];
  readonly start_date: string;
  readonly end_date: string;
  readonly total_cents: number;
  readonly revenue_account_id: string;
  readonly invoice_id?: string;
}

export interface Schedule extends Deferred {
  readonly revenue_schedule_id: string;
  readonly recognized_cents: number;
  readonly status: 'active' | 'completed';
}

export const deferred = internal('fa_revenue_deferred').of<Deferred>();
const recognized = published(faRevenueRecognized);
const completed = published(faRevenueScheduleCompleted);

export const schedule = aggregate<Schedule>('revenue_schedule', { notFound: 'REVENUE_SCHEDULE_NOT_FOUND' })
  .startsWith(deferred, ({ streamId, data }) => ({
    revenue_schedule_id: streamId,
    ...data,
    recognized_cents: 0,
    status: 'active',
  }))
  .on(recognized, (state, { data }) => ({
    ...state,
    recognized_cents: state.recognized_cents + data.recognition_amount,
  }))
  .on(completed, (state) => ({ ...state, status: 'completed' }));

/** What has been earned by the end of a day. Each step is a difference of these, so rounding never builds up. */
export function earnedBy({ method, start_date, end_date, total_cents }: Deferred, day: string): number {
  if (day >= end_date) return total_cents;
  if (day < start_date) return 0;
  if (method === 'daily')
    return prorate(total_cents, daysBetween(start_date, day) + 1, daysBetween(start_date, end_date) + 1);
  return prorate(total_cents, monthsBetween(start_date, addDays(day, 1)), monthsBetween(start_date, end_date) + 1);
}

export function recognize(
  state: Schedule,
  { date, periodId }: { date: string; periodId: string },
  now: string,
): Decision<EventOf<typeof schedule>> {
  const { revenue_schedule_id, revenue_contract_id, total_cents } = state;
  const earned = earnedBy(state, date);
  if (earned <= state.recognized_cents) return [];
  const both = { revenue_schedule_id, revenue_contract_id };
  return [
    recognized({
      ...both,
      recognition_id: derivedId(revenue_schedule_id, 'recognition', earned),
      fiscal_period_id: periodId,
      recognition_date: date,
      recognition_amount: earned - state.recognized_cents,
      journal_entry_id: derivedId(revenue_schedule_id, 'entry', earned),
      auto_posted: true,
    }),
    ...(earned === total_cents
      ? [completed({ ...both, total_revenue_amount: total_cents, total_recognized: earned, completed_at: now })]
      : []),
  ];
}

export async function recognizeRevenue(work: Work, id: string, date: string) {
  const outcome = await work.execute(schedule, id, recognize, {
    date,
    periodId: periodIdOf(work.organizationId, date),
  });
  const { state } = outcome;
  await postEach(work, outcome, ({ type, data }) => {
    if (type !== 'fa_revenue_recognized') return undefined;
    const lines = pair(data.recognition_amount, 'deferred_revenue', { account_id: state.revenue_account_id }, state);
    return { id: data.journal_entry_id, date, source: 'revenue', documentId: id, lines };
  });
  return outcome.events.flatMap(({ type, data }) => (type === 'fa_revenue_recognized' ? [data] : []));
}
