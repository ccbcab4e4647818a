import { type PayloadOf, securityEventDetected } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Work } from '@hearth/platform';

type Detected = PayloadOf<typeof securityEventDetected>;

const detected = published(securityEventDetected);

export const securityEvent = aggregate<Detected & { occurredAt: string }>('security_event').startsWith(
  detected,
  ({ data, recordedAt }) => ({
    ...data,
    occurredAt: recordedAt,
  }),
);

/** What is worse than a warning is suspicious, and administrators are told. */
const SEVERITIES = {
  failed_login: 'info',
  permission_violation: 'info',
  password_changed: 'info',
  totp_enabled: 'info',
  password_reset: 'warning',
  totp_removed: 'warning',
  recovery_code_used: 'warning',
  account_locked: 'error',
  repeated_permission_violations: 'error',
  refresh_token_reused: 'critical',
} as const satisfies Record<string, Detected['severity']>;

export async function recordSecurityEvent(
  { append, newId }: Work,
  type: keyof typeof SEVERITIES,
  userId: string | undefined,
): Promise<void> {
  const [id, severity] = [newId(), SEVERITIES[type]];
  const is_suspicious = severity === 'error' || severity === 'critical';
  await append(
    securityEvent,
    id,
    detected({ id, security_event_type: type, severity, affected_user_id: userId, is_suspicious }),
  );
}

export const DENIALS_THAT_ALARM = 10;
const DENIAL_WINDOW_MS = 600_000;

export const counted = internal('pf_denial_counted').of<{ since: string; count: number }>();

/** One user's or key's recent denials. */
export const denials = aggregate<{ since: string; count: number }>('denials').startsWith(counted, ({ data }) => data);

export function countDenial(
  recent: { since: string; count: number } | undefined,
  at: string,
): Decision<EventOf<typeof denials>> {
  const isWithin = recent && Date.parse(at) - Date.parse(recent.since) < DENIAL_WINDOW_MS;
  if (!isWithin) return [counted({ since: at, count: 1 })];
  return recent.count < DENIALS_THAT_ALARM ? [counted({ since: recent.since, count: recent.count + 1 })] : [];
}
