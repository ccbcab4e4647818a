import { clNotificationDispatched, clNotificationSlaBreached } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row } from '@hearth/platform';
import type { notificationsModel } from '../../prisma/generated/models.ts';
import type { Severity } from './policy.ts';

/** One step of an alert. An escalation is a notification of its own. */
export interface Notification extends Row<notificationsModel> {
  readonly severity: Severity;
  /** As the policy stood when the signal came. */
  readonly slaSeconds: number;
}

export type Alert = Pick<
  Notification,
  'signal_type' | 'signal_source' | 'severity' | 'chart_id' | 'source_record_id' | 'slaSeconds'
>;
export type Addressed = Alert &
  Pick<Notification, 'notification_id' | 'recipient_user_id' | 'recipient_role_key' | 'escalation_step'>;

export const addressed = internal('cl_notification_addressed').of<Addressed & { sla_deadline_at: string }>();
export const dispatched = published(clNotificationDispatched);
export const breached = published(clNotificationSlaBreached);
export const acknowledged = internal('cl_notification_acknowledged').of<object>();

export const notification = aggregate<Notification>('notification', { notFound: 'NOTIFICATION_NOT_FOUND' })
  .startsWith(addressed, ({ data, recordedAt }) => ({ ...data, dispatched_at: recordedAt }))
  .on(dispatched)
  .on(breached, (state, { data }) => ({
    ...state,
    sla_breached_at: data.breached_at,
    next_notification_id: data.next_event_id,
  }))
  .on(acknowledged, (state, { recordedAt, userId }) => ({
    ...state,
    acknowledged_at: recordedAt,
    acknowledged_by: userId,
  }));

type NotificationDecision = Decision<EventOf<typeof notification>>;

export const addSeconds = (instant: string, seconds: number) =>
  new Date(Date.parse(instant) + seconds * 1000).toISOString();

export function send(_: unknown, alert: Addressed, now: string): NotificationDecision {
  const { slaSeconds, source_record_id: _source, ...facts } = alert;
  const sla_deadline = addSeconds(now, slaSeconds);
  return [
    addressed({ ...alert, sla_deadline_at: sla_deadline }),
    dispatched({ ...facts, sla_deadline, dispatched_at: now, occurred_at: now }),
  ];
}

export const isAwaited = ({ acknowledged_at, sla_breached_at }: Notification) => !acknowledged_at && !sla_breached_at;

/** Without a next notification, the chain is exhausted. */
export function breach(state: Notification, nextId: string | undefined, now: string): NotificationDecision {
  const { notification_id, signal_type, severity, chart_id, escalation_step, sla_deadline_at } = state;
  if (!isAwaited(state)) return [];
  return [
    breached({
      notification_id,
      next_event_id: nextId,
      signal_type,
      severity,
      chart_id,
      escalation_step,
      next_escalation_step: nextId ? escalation_step + 1 : undefined,
      sla_deadline: sla_deadline_at,
      breached_at: now,
      chain_exhausted: !nextId,
      occurred_at: now,
    }),
  ];
}

export const acknowledge = (state: Notification): NotificationDecision =>
  state.acknowledged_at ? [] : [acknowledged({})];

export const heard = internal('cl_signal_heard').of<{ notification_id: string; at: string }>();

/** When a signal of one type, chart, severity and source was last let through. */
export const lastSignal = aggregate<{ notification_id: string; at: string }>('last_signal').startsWith(
  heard,
  ({ data }) => data,
);
