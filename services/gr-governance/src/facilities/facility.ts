import { grBhrfComplianceFindingRaised } from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { facilitiesModel, facility_findingsModel, facility_staysModel } from '../../prisma/generated/models.ts';

export const findingTypes = [
  'missing_license',
  'staffing_gap',
  'incident_timeframe',
  'retention_gap',
  'assessment_overdue',
] as const;
export type FindingType = (typeof findingTypes)[number];

/** These hold for as long as the facility's record falls short. */
export const standingTypes = ['missing_license', 'retention_gap'] as const;
type StandingType = (typeof standingTypes)[number];

/** A behavioural health residential facility (A.A.C. R9-10, article 7). It has its residence's id. */
export interface Facility extends Row<facilitiesModel> {
  readonly openFindingIds?: Partial<Record<StandingType, string>>;
}

export const recorded = internal('gr_facility_recorded').of<Partial<Facility>>();

export const facility = aggregate<Facility>('facility', { notFound: 'LICENSED_FACILITY_NOT_FOUND' }).startsWith(
  recorded,
  ({ streamId, data }, state) => ({ ...state, residence_id: streamId, ...data }),
);

export const gapsOf = (
  { license_number, license_expiration_date = '', record_retention_years: years }: Facility,
  today: string,
  yearsRequired = 0,
): Record<StandingType, boolean> => ({
  missing_license: !license_number || license_expiration_date < today,
  retention_gap: (years ?? 0) < yearsRequired,
});

type Finding = Row<facility_findingsModel>;

export const raised = published(grBhrfComplianceFindingRaised);
export const resolved = internal('gr_facility_finding_resolved').of<{ resolution?: string }>();

export const finding = aggregate<Finding>('facility_finding', { notFound: 'FINDING_NOT_FOUND' })
  .startsWith(raised, ({ streamId, data: { residence_ref, ...data }, recordedAt }) => ({
    facility_finding_id: streamId,
    residence_id: residence_ref,
    ...data,
    status: 'open',
    raised_at: recordedAt,
  }))
  .on(resolved, (state, { data }) => ({ ...state, ...data, status: 'resolved' }));

export function resolve(state: Finding, resolution: string): Decision<EventOf<typeof finding>> {
  if (state.status !== 'open') return wrongStatus(state);
  return standingTypes.some((type) => type === state.finding_type)
    ? refuse('FINDING_STANDS')
    : [resolved({ resolution })];
}

export type Stay = Row<facility_staysModel>;

export const stayBegun = internal('gr_stay_begun').of<Stay>();
export const stayNoted = internal('gr_stay_noted').of<Partial<Stay>>();

export const stay = aggregate<Stay>('facility_stay')
  .startsWith(stayBegun, ({ data }) => data)
  .on(stayNoted, (state, { data }) => ({ ...state, ...data }));

/** Someone who has left by the day that it is due needs none. */
export function assessmentOf({ assessed_on, assessment_due_date: due, discharge_date }: Stay, today: string) {
  if (assessed_on) return assessed_on <= due ? 'on_time' : 'late';
  if (discharge_date && discharge_date <= due) return 'not_needed';
  return due < today ? 'late' : 'awaited';
}
