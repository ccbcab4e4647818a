import { pfSlaBreached, pfSlaCompleted, pfSlaWarningTriggered } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published } from '@hearth/platform';

export interface Terms {
  readonly definitionId: string;
  readonly entityType: string;
  readonly entityId: string;
  readonly siteId?: string;
  readonly startedAt: string;
  readonly deadlineAt: string;
  /** Percentages of the allowed time, rising. */
  readonly warningLevels: readonly number[];
  /** Minutes after the deadline at which the breach is told again, one level up. */
  readonly escalations: readonly number[];
}

/** One running of a clock. It keeps the terms that it began under. */
export interface Instance extends Terms {
  readonly id: string;
  readonly warnedLevel: number;
  /** Missing until it is breached. */
  readonly escalationLevel?: number;
  readonly completedAt?: string;
}

export const started = internal('pf_sla_started').of<Terms>();
export const warned = published(pfSlaWarningTriggered);
export const breached = published(pfSlaBreached);
export const completed = published(pfSlaCompleted);

export const instance = aggregate<Instance>('sla_instance', { siteOf: ({ siteId }) => siteId })
  .startsWith(started, ({ streamId, data }) => ({ id: streamId, ...data, warnedLevel: 0 }))
  .on(warned, (state, { data }) => ({ ...state, warnedLevel: data.warning_level }))
  .on(breached, (state, { data }) => ({ ...state, escalationLevel: data.escalation_level }))
  .on(completed, (state, { data }) => ({ ...state, completedAt: data.completed_at }));

type InstanceDecision = Decision<EventOf<typeof instance>>;

const about = ({ id, definitionId, entityType, entityId, deadlineAt }: Instance) => ({
  sla_instance_id: id,
  sla_definition_id: definitionId,
  target_entity_type: entityType,
  target_entity_id: entityId,
  deadline_at: deadlineAt,
});

const allowedMs = ({ startedAt, deadlineAt }: Terms) => Date.parse(deadlineAt) - Date.parse(startedAt);
const warningMs = (terms: Terms, level: number) =>
  Date.parse(terms.startedAt) + Math.ceil((allowedMs(terms) * level) / 100);
const breachesMs = ({ deadlineAt, escalations }: Terms) =>
  [0, ...escalations].map((minutes) => Date.parse(deadlineAt) + minutes * 60_000);

/** Tells the latest thing that is due. After an outage, what that has overtaken is not told as well. */
export function check(state: Instance, _: undefined, now: string): InstanceDecision {
  if (state.completedAt) return [];
  const nowMs = Date.parse(now);
  const level = breachesMs(state).findLastIndex((at) => at <= nowMs);
  if (level >= 0)
    return level > (state.escalationLevel ?? -1)
      ? [breached({ ...about(state), breached_at: now, escalation_level: level })]
      : [];
  const warning_level = state.warningLevels.findLast((each) => warningMs(state, each) <= nowMs) ?? 0;
  if (warning_level <= state.warnedLevel) return [];
  const percentage_elapsed = Math.round((10_000 * (nowMs - Date.parse(state.startedAt))) / allowedMs(state)) / 100;
  return [warned({ ...about(state), warning_level, percentage_elapsed, triggered_at: now })];
}

export function nextCheckAt(state: Instance, now: string): string | undefined {
  const next = [...state.warningLevels.map((level) => warningMs(state, level)), ...breachesMs(state)].find(
    (at) => at > Date.parse(now),
  );
  return state.completedAt || next === undefined ? undefined : new Date(next).toISOString();
}

/** By the time of the stopping event, however late that arrives. */
export function complete(state: Instance, at: string, now: string): InstanceDecision {
  if (state.completedAt) return [];
  const met_sla = at <= state.deadlineAt;
  const elapsed_seconds = Math.round((Date.parse(at) - Date.parse(state.startedAt)) / 1000);
  const untold =
    met_sla || state.escalationLevel !== undefined
      ? []
      : [breached({ ...about(state), breached_at: now, escalation_level: 0 })];
  return [
    ...untold,
    completed({ ...about(state), started_at: state.startedAt, completed_at: at, met_sla, elapsed_seconds }),
  ];
}
