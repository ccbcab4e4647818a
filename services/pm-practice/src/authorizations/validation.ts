import { sumOf } from '../records/sums.ts';
import type { Authorization } from './authorization.ts';

export const failureReasons = ['no_active_auth', 'units_exceeded', 'date_outside_auth'] as const;

export interface Need {
  readonly line_number: number;
  readonly service_date: string;
  readonly units: number;
  readonly service_type: string;
  /** The one that has covered it so far. */
  readonly authorization_id?: string;
}

export interface Finding {
  readonly line_number: number;
  readonly status: 'pass' | 'fail';
  readonly reason?: (typeof failureReasons)[number];
  readonly authorization_id?: string;
}

/** Lines take their units in turn, so together they cannot take more than is left. What `ownChargeIds` took is theirs to take again. */
export function validate(
  authorizations: readonly Authorization[],
  needs: readonly Need[],
  ownChargeIds: readonly string[],
): Finding[] {
  const pool = authorizations
    .filter(({ status }) => status === 'active')
    .map((each) => ({
      ...each,
      left: each.authorized_units - each.used_units + sumOf(ownChargeIds, (id) => each.uses[id] ?? 0),
    }));
  return needs.map(({ line_number, service_date, units, service_type, authorization_id }) => {
    const ofType = pool.filter((each) => each.service_type === service_type);
    const inTime = ofType.filter((each) => each.effective_date <= service_date && service_date <= each.expiration_date);
    const fitting = inTime.filter(({ left }) => units <= left);
    const chosen = fitting.find((each) => each.authorization_id === authorization_id) ?? fitting[0];
    if (chosen) {
      chosen.left -= units;
      return { line_number, status: 'pass', authorization_id: chosen.authorization_id };
    }
    const reason =
      ofType.length === 0 ? 'no_active_auth' : inTime.length === 0 ? 'date_outside_auth' : 'units_exceeded';
    return { line_number, status: 'fail', reason, authorization_id: inTime[0]?.authorization_id };
  });
}

/** Why a day of a stay is held, when nothing covers it. `wasExempt` is for a stay whose first days needed no authorization. */
export function holdFor(
  authorizations: readonly Authorization[],
  day: string,
  { reason }: Finding,
  wasExempt: boolean,
) {
  const residential = authorizations.filter(({ service_type }) => service_type === 'residential');
  if (residential.some(({ status, isUnderReview }) => status === 'pending' || isUnderReview))
    return 'payer_response_pending';
  if (reason === 'units_exceeded') return 'bhrf_continued_stay_auth_required';
  if (residential.some(({ status, expiration_date }) => status === 'active' && expiration_date < day))
    return 'authorization_expired';
  return wasExempt ? 'bhrf_continued_stay_auth_required' : 'authorization_missing';
}
