import { type PayloadOf, pmTimeOffApproved, pmTimeOffDenied, pmTimeOffRequested } from '@hearth/contracts';
import {
  addMonths,
  aggregate,
  type Decision,
  type EventOf,
  outOfRange,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { time_offModel } from '../../prisma/generated/models.ts';
import { endsBeforeStart, unless } from '../records/guards.ts';

export const timeOffTypes = ['vacation', 'sick', 'personal', 'continuing_education', 'conference', 'other'] as const;
export const timeOffStatuses = ['pending', 'approved', 'denied'] as const;

type TimeOff = Row<time_offModel>;

export const requested = published(pmTimeOffRequested);
export const approved = published(pmTimeOffApproved);
export const denied = published(pmTimeOffDenied);

export const timeOff = aggregate<TimeOff>('time_off', { notFound: 'TIME_OFF_NOT_FOUND' })
  .startsWith(requested, ({ data }) => ({ ...data, status: 'pending' }))
  .on(approved, (state, { data }) => ({ ...state, ...data, status: 'approved', decided_by: data.approved_by }))
  .on(denied, (state, { data }) => ({ ...state, status: 'denied', decided_by: data.denied_by }));

type TimeOffDecision = Decision<EventOf<typeof timeOff>>;

export function request(
  _: TimeOff | undefined,
  wish: PayloadOf<typeof pmTimeOffRequested>,
  now: string,
): TimeOffDecision {
  const { start_date, end_date } = wish;
  const today = now.slice(0, 10);
  return (
    outOfRange('start_date', start_date, addMonths(today, -12), addMonths(today, 24)) ??
    endsBeforeStart('end_date', start_date, end_date) ??
    outOfRange('end_date', end_date, start_date, addMonths(start_date, 12)) ?? [requested(wish)]
  );
}

export function approve(
  state: TimeOff,
  verdict: { approved_by: string; coverage_provider_id?: string },
): TimeOffDecision {
  const { provider_id, time_off_id } = state;
  if (verdict.approved_by === provider_id) return refuse('SELF_APPROVAL');
  return unless(state, 'pending') ?? [approved({ provider_id, time_off_id, ...verdict })];
}

export const deny = (state: TimeOff, denied_by: string): TimeOffDecision =>
  unless(state, 'pending') ?? [denied({ provider_id: state.provider_id, time_off_id: state.time_off_id, denied_by })];
