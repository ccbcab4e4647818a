import { complianceStatusChanged, Id, requirementCreated } from '@hearth/contracts';
import {
  addMonths,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  type Row,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { requirementsModel } from '../../prisma/generated/models.ts';

export const standings = ['pending', 'compliant', 'non_compliant'] as const;
export type Standing = (typeof standings)[number];

export const causes = [
  'manual',
  'check_due',
  'audit_finding',
  'overdue_training',
  'late_report',
  'clinical_incident',
  'grievance',
  'disposal',
  'new_jurisdiction',
] as const;

export interface Requirement extends Row<requirementsModel> {
  readonly status: Standing;
}

export type Details = Pick<Requirement, 'title' | 'citation' | 'description' | 'check_every_months'>;

export interface Check {
  readonly check_id: string;
  readonly result: Standing;
  readonly cause: (typeof causes)[number];
  readonly note?: string;
}

export const written = internal('gr_requirement_written').of<Details & { is_built_in: boolean }>();
export const created = published(requirementCreated);
export const revised = internal('gr_requirement_revised').of<Partial<Details>>();
export const checked = internal('gr_requirement_checked').of<Check & { next_check_on?: string }>();
export const statusChanged = published(complianceStatusChanged);

export const requirement = aggregate<Requirement>('requirement', { notFound: 'REQUIREMENT_NOT_FOUND' })
  .startsWith(written, ({ streamId, data }) => ({ requirement_id: streamId, ...data, status: 'pending' }))
  .on(created)
  .on(revised, (state, { data }) => ({ ...state, ...data }))
  .on(checked, (state, { data, recordedAt }) => ({
    ...state,
    checked_at: recordedAt,
    next_check_on: data.next_check_on,
  }))
  .on(statusChanged, (state, { data }) => ({ ...state, status: data.new_status }));

type RequirementDecision = Decision<EventOf<typeof requirement>>;

export const adopt = (
  existing: Requirement | undefined,
  { requirement_id, ...details }: Details & Pick<Requirement, 'requirement_id' | 'is_built_in'>,
): RequirementDecision => (existing ? [] : [written(details), created({ requirement_id })]);

/** Something new to look at never hides a failure: only a person's check ends one. */
export function check(
  state: Requirement,
  { today, ...made }: Check & { today: string },
  changed_at: string,
): RequirementDecision {
  const { requirement_id, status: old_status, check_every_months: months } = state;
  const { check_id, result: new_status, cause } = made;
  if (cause !== 'manual' && new_status === 'pending' && old_status !== 'compliant') return [];
  return [
    checked({ ...made, next_check_on: new_status === 'compliant' && months ? addMonths(today, months) : undefined }),
    ...(new_status === old_status
      ? []
      : [statusChanged({ check_id, requirement_id, old_status, new_status, changed_at })]),
  ];
}

export const RequirementIds = Type.Array(Id, { maxItems: 50, uniqueItems: true });

export const checkRequirements = ({ load }: Work, ids: readonly string[] = []) =>
  Promise.all(ids.map((id) => load(requirement, id)));
