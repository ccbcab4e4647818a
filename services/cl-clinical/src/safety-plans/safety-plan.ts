import {
  clSafetyPlanActivated,
  clSafetyPlanShared,
  clZeroSuicideFollowupScheduled,
  tellsOfSubstanceUse,
} from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row, refuse } from '@hearth/platform';
import type { safety_follow_upsModel, safety_plansModel } from '../../prisma/generated/models.ts';
import { entryOf, type OnChart, type Sealed, sealed } from '../charts/entry.ts';

export const safetyPlanStatuses = ['active', 'retired'] as const;
export const followUpTypes = ['24h', '48h', '72h'] as const;
export const followUpStatuses = ['scheduled', 'missed', 'reached', 'not_reached'] as const;

type SafetyPlan = Row<safety_plansModel>;
type Steps = Pick<
  SafetyPlan,
  'warning_signs' | 'coping_strategies' | 'distractions' | 'people_to_ask' | 'professionals' | 'safe_environment'
>;

export const made = internal('cl_safety_plan_made').of<OnChart>().withPersonal<Sealed<Steps>>();
export const activated = published(clSafetyPlanActivated);
export const shared = published(clSafetyPlanShared);
export const retired = internal('cl_safety_plan_retired').of<object>();

export const safetyPlan = aggregate<SafetyPlan>('safety_plan', { notFound: 'SAFETY_PLAN_NOT_FOUND' })
  .startsWith(made, (event) => ({
    safety_plan_id: event.streamId,
    ...entryOf(event),
    status: 'active',
    ...event.personal,
  }))
  .on(activated, (state, { recordedAt }) => ({ ...state, activated_at: recordedAt }))
  .on(shared, (state, { recordedAt }) => ({ ...state, shared_at: recordedAt }))
  .on(retired, (state) => ({ ...state, status: 'retired' }));

type PlanDecision = Decision<EventOf<typeof safetyPlan>>;

export const make = (
  _: unknown,
  { chart_id, is_protected, ...steps }: OnChart<Steps & { is_protected?: boolean }>,
): PlanDecision => [made({ chart_id }, sealed({ chart_id }, steps, is_protected || tellsOfSubstanceUse(steps)))];

const whileActive = ({ status }: SafetyPlan, event: EventOf<typeof safetyPlan>): PlanDecision =>
  status === 'active' ? [event] : refuse('CHART_ENTRY_CLOSED');

const SAME_CRISIS_MS = 86_400_000;

/** Within a day it is the same crisis, which must not open a second incident and a second round of calls. */
export function activate(state: SafetyPlan, _: undefined, now: string): PlanDecision {
  const { chart_id, safety_plan_id, activated_at } = state;
  if (activated_at && Date.parse(now) - Date.parse(activated_at) < SAME_CRISIS_MS) return [];
  return whileActive(state, activated({ chart_id, safety_plan_id }));
}

export const share = (state: SafetyPlan, shared_by: string, now: string): PlanDecision =>
  whileActive(
    state,
    shared({ patient_id: state.chart_id, safety_plan_id: state.safety_plan_id, shared_by, shared_at: now }),
  );

export const retire = (state: SafetyPlan): PlanDecision => whileActive(state, retired({}));

type FollowUp = Row<safety_follow_upsModel>;

export const planned =
  internal('cl_safety_follow_up_planned').of<
    Pick<FollowUp, 'chart_id' | 'safety_plan_id' | 'followup_type' | 'scheduled_at'>
  >();
export const scheduled = published(clZeroSuicideFollowupScheduled);
export const missed = internal('cl_safety_follow_up_missed').of<object>();
export const attempted = internal('cl_safety_follow_up_attempted')
  .of<{ status: 'reached' | 'not_reached' }>()
  .withPersonal<Sealed<{ note?: string }>>();

export const followUp = aggregate<FollowUp>('safety_follow_up', { notFound: 'SAFETY_FOLLOW_UP_NOT_FOUND' })
  .startsWith(planned, (event) => ({
    safety_follow_up_id: event.streamId,
    ...entryOf(event),
    ...event.data,
    status: 'scheduled',
  }))
  .on(scheduled)
  .on(missed, (state) => ({ ...state, status: 'missed' }))
  .on(attempted, (state, { data, personal, recordedAt }) => ({
    ...state,
    ...data,
    ...personal,
    completed_at: recordedAt,
  }));

export const miss = ({ status }: FollowUp) => (status === 'scheduled' ? [missed({})] : []);

/** It stays open until the patient is reached. */
export function attempt(state: FollowUp, { is_reached, note }: { is_reached: boolean; note?: string }) {
  if (state.status === 'reached') return refuse('CHART_ENTRY_CLOSED');
  const status = is_reached ? 'reached' : 'not_reached';
  return [attempted({ status }, sealed(state, { note }, state.is_protected || tellsOfSubstanceUse(note)))];
}
