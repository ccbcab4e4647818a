import { clIncidentReported, type JurisdictionProfile } from '@hearth/contracts';
import {
  addDays,
  aggregate,
  type Decision,
  dayIn,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
  startOfDay,
} from '@hearth/platform';
import type { incidentsModel } from '../../prisma/generated/models.ts';
import { entryOf, type Sealed } from '../charts/entry.ts';

export const incidentTypes = ['death', 'serious_injury', 'abuse', 'neglect', 'elopement', 'other'] as const;
export const incidentSeverities = ['critical', 'major', 'moderate', 'minor'] as const;
export const incidentStatuses = ['open', 'reported', 'not_reportable'] as const;

export interface Incident extends Row<incidentsModel> {
  readonly incident_type: (typeof incidentTypes)[number];
  readonly severity: (typeof incidentSeverities)[number];
}

type Facts = Pick<Incident, 'chart_id' | 'site_id' | 'incident_type' | 'severity' | 'occurred_at' | 'report_due_at'>;

export const documented = internal('cl_incident_documented')
  .of<Facts>()
  .withPersonal<Sealed<{ description: string }>>();
export const reported = published(clIncidentReported);
export const dismissed = internal('cl_incident_found_not_reportable').of<object>();

export const incident = aggregate<Incident>('incident', {
  notFound: 'CLINICAL_INCIDENT_NOT_FOUND',
  siteOf: ({ site_id }) => site_id,
})
  .startsWith(documented, (event) => ({
    clinical_incident_id: event.streamId,
    ...entryOf(event),
    ...event.data,
    status: 'open',
    ...event.personal,
  }))
  .on(reported, (state, { data }) => ({
    ...state,
    status: 'reported',
    reported_to_state_at: data.reported_to_state_at,
  }))
  .on(dismissed, (state) => ({ ...state, status: 'not_reportable' }));

type IncidentDecision = Decision<EventOf<typeof incident>>;

const isWeekend = (day: string) => [0, 6].includes(new Date(day).getUTCDay());

/** Where the jurisdiction sets no time. Abuse and neglect are reported on the day. */
const DEFAULT_BUSINESS_DAYS = { death: 1, serious_injury: 2, abuse: 0, neglect: 0, elopement: 1, other: 5 };

/** The end of the last business day. Holidays count as working days, which errs on the early side. */
export function reportDueAt(
  type: Incident['incident_type'],
  occurredAt: string,
  timeZone: string,
  { compliance }: JurisdictionProfile,
): string {
  const required =
    type === 'death'
      ? compliance.death_report_business_days
      : type === 'serious_injury'
        ? compliance.serious_injury_report_business_days
        : undefined;
  let day = dayIn(timeZone, occurredAt);
  for (let left = required ?? DEFAULT_BUSINESS_DAYS[type]; left > 0; ) {
    day = addDays(day, 1);
    if (!isWeekend(day)) left--;
  }
  return startOfDay(timeZone, addDays(day, 1));
}

export function report(state: Incident, { at, by }: { at: string; by: string }): IncidentDecision {
  const { clinical_incident_id: incident_id, chart_id, incident_type, severity, report_due_at, status } = state;
  if (status === 'reported') return refuse('CHART_ENTRY_CLOSED');
  return [
    reported({
      incident_id,
      chart_id,
      incident_type,
      severity,
      reported_to_state_at: at,
      reporting_deadline: report_due_at,
      reported_by: by,
    }),
  ];
}

/** Only an incident of no named type can be found not to need a report. */
export const dismiss = ({ status, incident_type }: Incident): IncidentDecision =>
  status !== 'open'
    ? refuse('CHART_ENTRY_CLOSED')
    : incident_type === 'other'
      ? [dismissed({})]
      : refuse('INCIDENT_MUST_BE_REPORTED');
