import { hrFingerprintClearanceExpirationWarning, hrFingerprintClearanceStatusChanged } from '@hearth/contracts';
import {
  about,
  addMonths,
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  internal,
  invalid,
  outOfRange,
  published,
  type Row,
} from '@hearth/platform';
import type { fingerprint_clearancesModel } from '../../prisma/generated/models.ts';
import { warningDue } from '../credentials/expiry.ts';

export const recordableStatuses = ['pending', 'valid', 'suspended', 'denied', 'revoked'] as const;
export const clearanceStatuses = [...recordableStatuses, 'expired'] as const;

export interface Clearance extends Row<fingerprint_clearancesModel> {
  readonly warnedAtDays?: number;
}

type Keys = Pick<Clearance, 'clearance_id' | 'employee_id'>;

export const recorded = internal('hr_clearance_recorded')
  .of<Keys & { expiration_date?: string }>()
  .withPersonal<{ card_number?: string }>();
export const statusChanged = published(hrFingerprintClearanceStatusChanged);
export const warned = published(hrFingerprintClearanceExpirationWarning);

export const clearance = aggregate<Clearance>('fingerprint_clearance', { notFound: 'CLEARANCE_NOT_FOUND' })
  .startsWith(recorded, ({ data, personal }, state) => ({
    status: 'none',
    ...state,
    ...data,
    ...personal,
    ...(data.expiration_date !== state?.expiration_date && { warnedAtDays: undefined }),
  }))
  .on(statusChanged, (state, { data }) => ({ ...state, status: data.new_status }))
  .on(warned, (state, { data }) => ({ ...state, warnedAtDays: data.days_until_expiration }));

type ClearanceDecision = Decision<EventOf<typeof clearance>>;

/** An employee has one, which a new card renews. */
export const clearanceId = (employeeId: string) => derivedId(employeeId, 'clearance');

export interface Card {
  readonly employee_id: string;
  readonly status: (typeof recordableStatuses)[number];
  readonly expiration_date?: string;
  readonly card_number?: string;
  readonly today: string;
}

export function record(state: Clearance | undefined, card: Card, effective_at: string): ClearanceDecision {
  const { employee_id, status, card_number, today, expiration_date = state?.expiration_date } = card;
  const keys = { employee_id, clearance_id: clearanceId(employee_id) };
  const previous_status = state?.status ?? 'none';
  if (status === 'valid') {
    if (!expiration_date) return invalid([{ field: 'expiration_date', problem: 'is needed for a valid card' }]);
    const refusal = outOfRange('expiration_date', expiration_date, today, addMonths(today, 120));
    if (refusal) return refusal;
  }
  return [
    recorded({ ...keys, expiration_date }, about(employee_id, { card_number })),
    ...(status === previous_status
      ? []
      : [statusChanged({ ...keys, previous_status, new_status: status, effective_at })]),
  ];
}

export function watch(state: Clearance, today: string, effective_at: string): ClearanceDecision {
  const { employee_id, clearance_id, expiration_date, status } = state;
  if (status !== 'valid' || !expiration_date) return [];
  if (expiration_date < today)
    return [statusChanged({ employee_id, clearance_id, previous_status: status, new_status: 'expired', effective_at })];
  const days_until_expiration = warningDue(expiration_date, today, state.warnedAtDays);
  return days_until_expiration === undefined
    ? []
    : [warned({ employee_id, clearance_id, days_until_expiration, expiration_date })];
}
