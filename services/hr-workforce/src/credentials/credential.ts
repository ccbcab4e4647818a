import { hrCredentialExpired, hrCredentialExpiring, hrCredentialVerified } from '@hearth/contracts';
import {
  addDays,
  addMonths,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  outOfRange,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { credentialsModel } from '../../prisma/generated/models.ts';
import { warningDue } from './expiry.ts';

export const credentialStatuses = ['pending', 'verified', 'expired', 'retired'] as const;

export interface Credential extends Row<credentialsModel> {
  readonly warnedAtDays?: number;
  /** Courses that were finished before the last renewal do not count toward the next. */
  readonly renewedOn?: string;
  readonly creditedIds: readonly string[];
}

type Given = Pick<Credential, 'employee_id' | 'credential_type_id' | 'expiration_date'>;

export const recorded = internal('hr_credential_recorded').of<Given>().withPersonal<{ credential_number?: string }>();
export const renewalRecorded = internal('hr_credential_renewal_recorded').of<{ renewal_expiration_date: string }>();
export const renewed = internal('hr_credential_renewed').of<{ expiration_date: string; renewedOn: string }>();
export const verified = published(hrCredentialVerified);
export const expiring = published(hrCredentialExpiring);
export const expired = published(hrCredentialExpired);
export const credited = internal('hr_credential_credited').of<{ enrollment_id: string; hours: number }>();
export const retired = internal('hr_credential_retired').of<object>();

export const credential = aggregate<Credential>('credential', { notFound: 'CREDENTIAL_NOT_FOUND' })
  .startsWith(recorded, ({ streamId, data, personal }) => ({
    credential_id: streamId,
    ...data,
    ...personal,
    status: 'pending',
    ce_hours_completed: 0,
    creditedIds: [],
  }))
  .on(renewalRecorded, (state, { data }) => ({ ...state, ...data }))
  .on(renewed, (state, { data }) => ({
    ...state,
    ...data,
    renewal_expiration_date: undefined,
    warnedAtDays: undefined,
    ce_hours_completed: 0,
  }))
  .on(verified, (state, { data }) => ({ ...state, ...data, status: 'verified' }))
  .on(expiring, (state, { data }) => ({ ...state, warnedAtDays: data.days_until_expiration }))
  .on(expired, (state) => ({ ...state, status: 'expired' }))
  .on(credited, (state, { data }) => ({
    ...state,
    ce_hours_completed: state.ce_hours_completed + data.hours,
    creditedIds: [...state.creditedIds, data.enrollment_id],
  }))
  .on(retired, (state) => ({ ...state, status: 'retired' }));

type CredentialDecision = Decision<EventOf<typeof credential>>;

/** It changes nothing until someone has verified it. */
export function renew(state: Credential, { until, today }: { until: string; today: string }): CredentialDecision {
  if (state.status === 'retired') return wrongStatus(state);
  const earliest = state.expiration_date < today ? today : addDays(state.expiration_date, 1);
  return (
    outOfRange('expiration_date', until, earliest, addMonths(today, 120)) ?? [
      renewalRecorded({ renewal_expiration_date: until }),
    ]
  );
}

export function verify(
  state: Credential,
  { by, today }: { by: string; today: string },
  verified_at: string,
): CredentialDecision {
  const { credential_id, employee_id, credential_type_id, renewal_expiration_date: until } = state;
  if (by === employee_id) return refuse('OWN_RECORD');
  if (state.status === 'retired' || (state.status !== 'pending' && !until)) return wrongStatus(state);
  if ((until ?? state.expiration_date) < today) return wrongStatus({ status: 'expired' });
  return [
    ...(until ? [renewed({ expiration_date: until, renewedOn: today })] : []),
    verified({ employee_id, credential_id, credential_type_id, verified_by: by, verified_at }),
  ];
}

export function watch(state: Credential, today: string): CredentialDecision {
  const { credential_id, employee_id, credential_type_id, expiration_date, status } = state;
  if (status === 'retired' || status === 'expired') return [];
  if (expiration_date < today) return [expired({ employee_id, credential_id, credential_type_id, expiration_date })];
  const days_until_expiration = warningDue(expiration_date, today, state.warnedAtDays);
  return days_until_expiration === undefined
    ? []
    : [expiring({ employee_id, credential_id, expiration_date, days_until_expiration })];
}

export function credit(
  state: Credential,
  { on, ...earned }: { enrollment_id: string; hours: number; on: string },
): CredentialDecision {
  const isCounted = state.creditedIds.includes(earned.enrollment_id) || on < (state.renewedOn ?? '');
  return state.status === 'retired' || isCounted || earned.hours === 0 ? [] : [credited(earned)];
}

export const retire = (state: Credential): CredentialDecision =>
  state.status === 'retired' ? wrongStatus(state) : [retired({})];
