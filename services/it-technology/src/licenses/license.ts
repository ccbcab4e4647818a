import {
  itLicenseComplianceAlert,
  itLicenseComplianceRestored,
  itLicenseCreated,
  itLicenseExpiring,
  itLicenseRenewed,
} from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  type EventOf,
  internal,
  invalid,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { licensesModel } from '../../prisma/generated/models.ts';
import { badExpiry, isReminderDue } from '../expiry.ts';

export const complianceStatuses = ['compliant', 'non_compliant'] as const;
export const NOTICE_DAYS = 30;
export const MAX_SEATS = 5000;

export interface License extends Row<licensesModel> {
  readonly remindedOn?: string;
}

type Details = Pick<License, 'software_name' | 'vendor_id' | 'license_count'>;

export const added = internal('it_license_added').of<Details>();
export const revised = internal('it_license_revised').of<Partial<Details>>();
export const created = published(itLicenseCreated);
export const renewed = published(itLicenseRenewed);
export const seatTaken = internal('it_license_seat_taken').of<{ employeeId: string }>();
export const seatFreed = internal('it_license_seat_freed').of<{ employeeId: string }>();
export const reminded = internal('it_license_reminded').of<{ on: string }>();
export const expiring = published(itLicenseExpiring);
export const expired = internal('it_license_expired').of<object>();
export const alerted = published(itLicenseComplianceAlert);
export const cleared = published(itLicenseComplianceRestored);

const seating = (state: License, employee_ids: readonly string[]) => ({
  ...state,
  employee_ids,
  usage_count: employee_ids.length,
});

export const license = aggregate<License>('license', { notFound: 'SOFTWARE_LICENSE_NOT_FOUND' })
  .startsWith(added, ({ streamId, data }) => ({
    license_id: streamId,
    ...data,
    employee_ids: [],
    usage_count: 0,
    cost_cents: 0,
    is_expired: false,
    compliance_status: 'compliant',
  }))
  .on(revised, (state, { data }) => ({ ...state, ...data }))
  .on(created, (state, { data }) => ({ ...state, cost_cents: data.cost, expiration_date: data.expiration_date }))
  .on(renewed, (state, { data }) => ({
    ...state,
    license_count: data.total_seats,
    cost_cents: data.cost,
    expiration_date: data.expiration_date,
    is_expired: false,
    remindedOn: undefined,
  }))
  .on(seatTaken, (state, { data }) => seating(state, [...state.employee_ids, data.employeeId]))
  .on(seatFreed, (state, { data }) =>
    seating(
      state,
      state.employee_ids.filter((id) => id !== data.employeeId),
    ),
  )
  .on(reminded, (state, { data }) => ({ ...state, remindedOn: data.on }))
  .on(expiring)
  .on(expired, (state) => ({ ...state, is_expired: true }))
  .on(alerted, (state) => ({ ...state, compliance_status: 'non_compliant' }))
  .on(cleared, (state) => ({ ...state, compliance_status: 'compliant' }));

type LicenseDecision = Decision<EventOf<typeof license>>;

/** A license that has run out covers nobody. */
export const seatsCovered = ({ is_expired, license_count }: Pick<License, 'is_expired' | 'license_count'>) =>
  is_expired ? 0 : license_count;

/** A seat beyond the license is recorded and not refused: the software is installed either way. */
export function takeSeat({ employee_ids }: License, employeeId: string): LicenseDecision {
  if (employee_ids.includes(employeeId)) return [];
  if (employee_ids.length >= MAX_SEATS) return refuse('LIMIT_REACHED', { maximum: MAX_SEATS });
  return [seatTaken({ employeeId })];
}

export const freeSeat = ({ employee_ids }: License, employeeId: string): LicenseDecision =>
  employee_ids.includes(employeeId) ? [seatFreed({ employeeId })] : [];

export interface Renewal {
  readonly expiration_date: string;
  readonly cost: number;
  readonly license_count?: number;
  readonly today: string;
}

export function renew(
  state: License,
  { today, license_count = state.license_count, ...term }: Renewal,
): LicenseDecision {
  if (!state.expiration_date) return invalid([{ field: 'expiration_date', problem: 'is not for a perpetual license' }]);
  return (
    badExpiry(term.expiration_date, today, state.expiration_date) ?? [
      renewed({ license_id: state.license_id, total_seats: license_count, ...term }),
    ]
  );
}

export function review(state: License, today: string): LicenseDecision {
  const { license_id, expiration_date, is_expired, remindedOn } = state;
  if (!expiration_date || is_expired) return [];
  if (expiration_date < today) return [expired({})];
  return isReminderDue(expiration_date, NOTICE_DAYS, today, remindedOn)
    ? [reminded({ on: today }), expiring({ license_id, expiration_date })]
    : [];
}

/** Speaks when the standing changes, and not at each seat after that. */
export function assess(state: License): LicenseDecision {
  const seats = { license_id: state.license_id, total_seats: seatsCovered(state), assigned_seats: state.usage_count };
  const isOver = seats.assigned_seats > seats.total_seats;
  if (isOver === (state.compliance_status === 'non_compliant')) return [];
  return [isOver ? alerted({ ...seats, compliance_status: 'non_compliant' }) : cleared(seats)];
}
