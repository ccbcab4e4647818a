import { auditCreated, auditFindingCreated } from '@hearth/contracts';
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
import type { auditsModel, findingsModel } from '../../prisma/generated/models.ts';
import type { Grade } from '../grades.ts';

export const auditKinds = ['internal', 'external', 'incident_review'] as const;

export interface Audit extends Row<auditsModel> {
  /** None means all. */
  readonly requirement_ids: string[];
}

export type Plan = Pick<Audit, 'audit_id' | 'title' | 'kind' | 'scheduled_date' | 'requirement_ids'>;

const MAX_FINDINGS = 500;

export const planned = internal('gr_audit_planned').of<Plan>();
export const created = published(auditCreated);
export const counted = internal('gr_audit_finding_counted').of<object>();
export const completed = internal('gr_audit_completed').of<{ summary: string }>();

export const audit = aggregate<Audit>('audit', { notFound: 'AUDIT_NOT_FOUND' })
  .startsWith(planned, ({ data }) => ({ ...data, status: 'open', finding_count: 0 }))
  .on(created)
  .on(counted, (state) => ({ ...state, finding_count: state.finding_count + 1 }))
  .on(completed, (state, { data, recordedAt }) => ({
    ...state,
    ...data,
    status: 'completed',
    completed_at: recordedAt,
  }));

type AuditDecision = Decision<EventOf<typeof audit>>;

export const plan = (existing: Audit | undefined, details: Plan): AuditDecision =>
  existing ? [] : [planned(details), created({ audit_id: details.audit_id })];

export function countFinding(state: Audit): AuditDecision {
  if (state.status !== 'open') return wrongStatus(state);
  return state.finding_count < MAX_FINDINGS ? [counted({})] : refuse('LIMIT_REACHED', { max_findings: MAX_FINDINGS });
}

export const complete = (state: Audit, summary: string): AuditDecision =>
  state.status === 'open' ? [completed({ summary })] : wrongStatus(state);

export interface Finding extends Row<findingsModel> {
  readonly severity: Grade;
}

export const described = internal('gr_finding_described').of<Omit<Finding, 'status' | 'resolution'>>();
export const raised = published(auditFindingCreated);
export const resolved = internal('gr_finding_resolved').of<{ resolution: string }>();

export const finding = aggregate<Finding>('finding', { notFound: 'FINDING_NOT_FOUND' })
  .startsWith(described, ({ data }) => ({ ...data, status: 'open' }))
  .on(raised)
  .on(resolved, (state, { data }) => ({ ...state, ...data, status: 'resolved' }));

export const resolve = (state: Finding, resolution: string): Decision<EventOf<typeof finding>> =>
  state.status === 'open' ? [resolved({ resolution })] : wrongStatus(state);
