import type { Flag } from '@hearth/contracts';
import { derivedId, type Work } from '@hearth/platform';
import { type Db, job } from '../toolkit.ts';
import { type Alert, addSeconds, breach, heard, isAwaited, lastSignal, notification, send } from './notification.ts';
import { builtInSignals, chainFor, FALLBACK_ROLE, type Metadata, severityUnder, termsFor } from './policy.ts';

export const SWITCH = 'cl.notification_service_enabled';

const RECHECK_SECONDS = 60;

/** On until someone turns it off. */
export const isSwitchedOn = (flags: Readonly<Record<string, Flag>>) => flags[SWITCH]?.is_enabled ?? true;

export type Signal = Omit<Alert, 'slaSeconds'> & { readonly payload?: Metadata };

export const outcomes = ['dispatched', 'deduplicated', 'no_policy', 'policy_inactive'] as const;

/** The role's longest-standing holder: ids are ordered by time. */
const holderOf = async (work: Work<Db>, role: string) =>
  (
    await work.query(`holder of ${role}`, (db) =>
      db.members.findFirst({ where: { is_active: true, roles: { has: role } }, orderBy: { user_id: 'asc' } }),
    )
  )?.user_id;

async function sendStep(work: Work<Db>, alert: Alert, notification_id: string, escalation_step: number) {
  const role = (await chainFor(work, alert.severity))[escalation_step]?.recipient_role_key ?? FALLBACK_ROLE;
  const holder = await holderOf(work, role);
  const { signal_type, signal_source, severity, chart_id, source_record_id, slaSeconds } = alert;
  const { state } = await work.start(notification, notification_id, send, {
    notification_id,
    signal_type,
    signal_source,
    severity,
    chart_id,
    source_record_id,
    slaSeconds,
    escalation_step,
    recipient_role_key: holder ? role : FALLBACK_ROLE,
    recipient_user_id: holder ?? (await holderOf(work, FALLBACK_ROLE)),
  });
  work.schedule(escalate, { id: notification_id }, state.sla_deadline_at);
}

export async function dispatch(
  work: Work<Db>,
  { payload = {}, ...signal }: Signal,
): Promise<{ outcome: (typeof outcomes)[number]; notification_id?: string }> {
  const terms = await termsFor(work, signal.signal_type);
  if (!terms?.is_active) return { outcome: terms ? 'policy_inactive' : 'no_policy' };
  const severity = severityUnder(terms.severity_rules, signal.severity, payload);
  const key = derivedId(signal.signal_type, signal.chart_id ?? '', severity, signal.source_record_id ?? '');
  const last = await work.find(lastSignal, key);
  if (last && work.now < addSeconds(last.at, terms.dedup_window_seconds))
    return { outcome: 'deduplicated', notification_id: last.notification_id };
  const notification_id = work.newId();
  await work.append(lastSignal, key, heard({ notification_id, at: work.now }));
  await sendStep(work, { ...signal, severity, slaSeconds: terms.sla_seconds }, notification_id, 0);
  return { outcome: 'dispatched', notification_id };
}

/** While the switch is off, an alert keeps its place, and goes on once it is on again. */
export const escalate = job<{ id: string }>('escalate_notification', async ({ id }, { flags, finish }) => {
  const isOn = isSwitchedOn(await flags());
  await finish(async (work) => {
    const state = await work.load(notification, id);
    if (!isAwaited(state)) return;
    const next = (await chainFor(work, state.severity))[state.escalation_step + 1];
    const dueAt = isOn
      ? addSeconds(state.sla_deadline_at, next?.wait_seconds ?? 0)
      : addSeconds(work.now, RECHECK_SECONDS);
    if (work.now < dueAt) return work.schedule({ name: 'escalate_notification' }, { id }, dueAt);
    const nextId = next && work.newId();
    await work.execute(notification, id, breach, nextId);
    if (nextId) await sendStep(work, state, nextId, state.escalation_step + 1);
  });
});

/** A job, because the installation's flags are outside an organization's unit. */
export const dispatchSignal = job<Signal>('dispatch_signal', async (signal, { flags, finish }) => {
  if (isSwitchedOn(await flags())) await finish((work) => dispatch(work, signal));
});

/** Raises one of Hearth's own signals once this unit commits. */
export const raise = (
  work: Work,
  signal_type: keyof typeof builtInSignals,
  about: Pick<Signal, 'chart_id' | 'source_record_id' | 'payload'>,
) =>
  work.schedule(dispatchSignal, {
    signal_type,
    signal_source: 'cl',
    severity: builtInSignals[signal_type].severity,
    ...about,
  });
