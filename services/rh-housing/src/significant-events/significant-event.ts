import { rhCriticalSignificantEventReported, rhSignificantEventInvestigationCompleted } from '@hearth/contracts';
import {
  about,
  addMinutes,
  addMonths,
  aggregate,
  type Decision,
  dayIn,
  type EventOf,
  internal,
  outOfRange,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { significant_eventsModel } from '../../prisma/generated/models.ts';
import { keysOf, outsideStay, type Stay, siteOf } from '../episodes/stay-record.ts';

export const categories = [
  'overdose',
  'death',
  'self_harm',
  'medical',
  'violence',
  'abuse_allegation',
  'missing_person',
  'property',
  'rule_violation',
  'other',
] as const;
export const severities = ['low', 'moderate', 'high', 'critical'] as const;
export const eventStatuses = ['open', 'in_review', 'closed'] as const;

export interface SignificantEvent extends Row<significant_eventsModel> {
  readonly involved_resident_profile_ids: string[];
  readonly category?: (typeof categories)[number];
  readonly severity: (typeof severities)[number];
  readonly status: (typeof eventStatuses)[number];
}

type Fields<Key extends keyof SignificantEvent> = Pick<SignificantEvent, Key>;

/** Whoever reports one of these cannot play it down. */
const ALWAYS_CRITICAL: readonly SignificantEvent['category'][] = ['overdose', 'death'];

export const reported = internal('rh_significant_event_reported')
  .of<Omit<SignificantEvent, 'status'>>()
  .withPersonal<Fields<'category' | 'description'>>();
export const critical = published(rhCriticalSignificantEventReported);
export const investigated =
  internal('rh_investigation_opened').of<Fields<'investigation_id' | 'investigator_user_id'>>();
export const concluded = internal('rh_investigation_concluded')
  .of<Fields<'action_due_date'>>()
  .withPersonal<Fields<'findings' | 'corrective_action'>>();
export const completed = published(rhSignificantEventInvestigationCompleted);
export const closed = internal('rh_significant_event_closed').of<object>();

export const significantEvent = aggregate<SignificantEvent>('significant_event', {
  notFound: 'SIGNIFICANT_EVENT_NOT_FOUND',
  siteOf,
})
  .startsWith(reported, ({ data, personal, userId }) => ({ ...data, ...personal, status: 'open', reported_by: userId }))
  .on(critical)
  .on(investigated, (state, { data }) => ({ ...state, ...data, status: 'in_review' }))
  .on(concluded, (state, { data, personal }) => ({ ...state, ...data, ...personal }))
  .on(completed, (state, { recordedAt }) => ({ ...state, status: 'closed', closed_at: recordedAt }))
  .on(closed, (state, { recordedAt }) => ({ ...state, status: 'closed', closed_at: recordedAt }));

type EventDecision = Decision<EventOf<typeof significantEvent>>;

type Report = Fields<
  'significant_event_id' | 'category' | 'severity' | 'occurred_at' | 'description' | 'involved_resident_profile_ids'
> & { readonly stay: Stay };

export function report(_: unknown, { stay, category, description, ...facts }: Report, now: string): EventDecision {
  const { significant_event_id, occurred_at } = facts;
  if (occurred_at > addMinutes(now, 5)) return refuse('DATE_OUT_OF_RANGE', { field: 'occurred_at', latest: now });
  const severity = ALWAYS_CRITICAL.includes(category) ? 'critical' : facts.severity;
  return (
    outsideStay(stay, 'occurred_at', dayIn(stay.timeZone, occurred_at)) ?? [
      reported({ ...facts, ...keysOf(stay), severity }, about(significant_event_id, { category, description })),
      ...(severity === 'critical'
        ? [critical({ significant_event_id, episode_id: stay.id, severity, occurred_at })]
        : []),
    ]
  );
}

export function investigate(
  { status }: SignificantEvent,
  assignment: Fields<'investigation_id' | 'investigator_user_id'>,
): EventDecision {
  if (status === 'closed') return refuse('SIGNIFICANT_EVENT_CLOSED');
  return status === 'open' ? [investigated(assignment)] : refuse('INVESTIGATION_ALREADY_OPEN');
}

type Conclusion = Fields<'findings' | 'corrective_action' | 'action_due_date'> & { readonly today: string };

export function conclude(state: SignificantEvent, command: Conclusion, now: string): EventDecision {
  const { significant_event_id, investigation_id, status, description } = state;
  const { action_due_date, today, ...text } = command;
  if (status !== 'in_review' || !investigation_id) return refuse('INVESTIGATION_NOT_OPEN');
  if (Boolean(action_due_date) !== Boolean(text.corrective_action))
    return refuse('ACTION_NEEDS_DATE', { field: action_due_date ? 'corrective_action' : 'action_due_date' });
  return (
    outOfRange('action_due_date', action_due_date ?? today, today, addMonths(today, 12)) ?? [
      // After an erasure nothing more can be kept about the event, but it can still be closed.
      concluded({ action_due_date }, description === undefined ? undefined : about(significant_event_id, text)),
      completed({ significant_event_id, investigation_id, completed_at: now }),
    ]
  );
}

export function close({ status, severity }: SignificantEvent): EventDecision {
  if (status === 'closed') return refuse('SIGNIFICANT_EVENT_CLOSED');
  if (status === 'in_review' || severity === 'high' || severity === 'critical') return refuse('INVESTIGATION_REQUIRED');
  return [closed({})];
}
