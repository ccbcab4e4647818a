import { grIncidentCreated, grIncidentReportOverdue, incidentResolved } from '@hearth/contracts';
import {
  about,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  inUtc,
  outOfRange,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { incidentsModel } from '../../prisma/generated/models.ts';
import type { Classified, Deadline } from './deadline.ts';

export const incidentSources = ['manual', 'restraint', 'safety_plan', 'alert', 'workplace', 'security'] as const;
export const reportStatuses = ['no_deadline', 'due', 'overdue', 'reported', 'reported_late', 'not_reportable'] as const;

export interface Incident extends Omit<Row<incidentsModel>, keyof Classified>, Classified {
  readonly source: (typeof incidentSources)[number];
  readonly report_status: (typeof reportStatuses)[number];
  readonly employee_ids: string[];
  readonly resident_profile_ids: string[];
}

export type Facts = Classified & Pick<Incident, 'incident_id' | 'source' | 'source_id' | 'site_id' | 'chart_id'>;
export type Amendment = Partial<Pick<Incident, 'incident_type' | 'severity' | 'employee_ids' | 'resident_profile_ids'>>;

export const opened = internal('gr_incident_opened').of<Facts & { incident_number: string }>();
export const created = published(grIncidentCreated);
export const amended = internal('gr_incident_amended').of<Amendment>().withPersonal<{ description?: string }>();
export const deadlineSet = internal('gr_incident_deadline_set').of<Deadline>();
export const overdue = published(grIncidentReportOverdue);
export const reported = internal('gr_incident_reported')
  .of<{ reported_at: string; reported_to: string }>()
  .withPersonal<{ report_reference?: string }>();
export const concluded = internal('gr_incident_concluded')
  .of<{ is_not_reportable: boolean }>()
  .withPersonal<{ resolution?: string }>();
export const resolved = published(incidentResolved);

export const incident = aggregate<Incident>('incident', {
  notFound: 'INCIDENT_REPORT_NOT_FOUND',
  siteOf: ({ site_id }) => site_id,
})
  .startsWith(opened, ({ data }) => ({
    ...data,
    status: 'open',
    report_status: 'no_deadline',
    employee_ids: [],
    resident_profile_ids: [],
  }))
  .on(created)
  .on(amended, (state, { data, personal }) => ({ ...state, ...data, ...personal }))
  .on(deadlineSet, (state, { data: { report_due_at, deadline_rule } }) => ({
    ...state,
    report_due_at,
    deadline_rule,
    report_status: report_due_at ? 'due' : 'no_deadline',
  }))
  .on(overdue, (state) => ({ ...state, report_status: 'overdue' }))
  .on(reported, (state, { data, personal }) => ({
    ...state,
    ...data,
    ...personal,
    report_status: state.report_due_at && data.reported_at > state.report_due_at ? 'reported_late' : 'reported',
  }))
  .on(concluded, (state, { data, personal }) => ({
    ...state,
    ...personal,
    ...(data.is_not_reportable && { report_status: 'not_reportable' }),
  }))
  .on(resolved, (state, { data }) => ({ ...state, ...data, status: 'resolved' }));

type IncidentDecision = Decision<EventOf<typeof incident>>;

export function amend(
  state: Incident,
  { description, ...change }: Amendment & { description?: string },
): IncidentDecision {
  return state.status === 'open' ? [amended(change, about(state.incident_id, { description }))] : wrongStatus(state);
}

export function setDeadline(state: Incident, deadline: Deadline): IncidentDecision {
  const isSettled = state.status !== 'open' || state.reported_at !== undefined;
  return isSettled || deadline.report_due_at === state.report_due_at ? [] : [deadlineSet(deadline)];
}

export const watch = (
  { incident_id, report_status, report_due_at: due_at }: Incident,
  _: undefined,
  now: string,
): IncidentDecision => (report_status === 'due' && due_at && due_at <= now ? [overdue({ incident_id, due_at })] : []);

export interface Report {
  readonly reported_at?: string;
  readonly reported_to: string;
  readonly report_reference?: string;
}

export function report(
  state: Incident,
  { reported_to, report_reference, ...given }: Report,
  now: string,
): IncidentDecision {
  if (state.reported_at) return wrongStatus({ status: state.report_status });
  const reported_at = inUtc(given.reported_at ?? now);
  // A form gives whole minutes.
  const earliest = `${state.discovered_at.slice(0, 16)}:00.000Z`;
  return (
    outOfRange('reported_at', reported_at, earliest, now) ?? [
      reported({ reported_at, reported_to }, about(state.incident_id, { report_reference })),
    ]
  );
}

export interface Resolve {
  readonly resolution?: string;
  readonly is_not_reportable?: boolean;
  readonly by: string;
  readonly today: string;
}

export function resolve(
  state: Incident,
  { resolution, is_not_reportable = false, by, today }: Resolve,
): IncidentDecision {
  const { incident_id, report_due_at, reported_at } = state;
  if (state.status !== 'open') return wrongStatus(state);
  if (report_due_at && !reported_at && !is_not_reportable) return refuse('INCIDENT_NOT_REPORTED', { report_due_at });
  return [
    concluded({ is_not_reportable: is_not_reportable && !reported_at }, about(incident_id, { resolution })),
    resolved({ incident_id, resolution_date: today, resolved_by: by }),
  ];
}
