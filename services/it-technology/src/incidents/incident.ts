import { itSecurityIncidentCreated } from '@hearth/contracts';
import {
  about,
  aggregate,
  type Decision,
  type EventOf,
  idsIn,
  internal,
  inUtc,
  invalid,
  mention,
  nextNumber,
  published,
  type Row,
  type Work,
  wrongStatus,
} from '@hearth/platform';
import type { security_incidentsModel } from '../../prisma/generated/models.ts';
import type { Severity } from '../records.ts';

export const incidentTypes = [
  'phishing',
  'malware',
  'ransomware',
  'unauthorized_access',
  'data_breach',
  'lost_device',
  'other',
] as const;
export const responseStatuses = ['open', 'contained', 'resolved'] as const;

export type Incident = Row<security_incidentsModel>;
type Facts = Pick<
  Incident,
  'incident_number' | 'incident_type' | 'severity' | 'involves_phi' | 'asset_ids' | 'detected_at'
>;

export const reported = internal('it_security_incident_reported').of<Facts>().withPersonal<{ description: string }>();
const created = published(itSecurityIncidentCreated);
export const contained = internal('it_security_incident_contained').of<object>();
export const resolved = internal('it_security_incident_resolved')
  .of<{ involves_phi?: boolean }>()
  .withPersonal<{ resolution?: string }>();

export const incident = aggregate<Incident>('security_incident', { notFound: 'SECURITY_INCIDENT_NOT_FOUND' })
  .startsWith(reported, ({ streamId, data, personal }) => ({
    incident_id: streamId,
    ...data,
    ...personal,
    response_status: 'open',
  }))
  .on(created)
  .on(contained, (state, { recordedAt }) => ({ ...state, response_status: 'contained', contained_at: recordedAt }))
  .on(resolved, (state, { data, personal, recordedAt }) => ({
    ...state,
    ...data,
    ...personal,
    response_status: 'resolved',
    resolved_at: recordedAt,
  }));

type IncidentDecision = Decision<EventOf<typeof incident>>;

export interface Report {
  readonly incident_type: (typeof incidentTypes)[number];
  readonly severity: Severity;
  readonly description: string;
  readonly asset_ids?: readonly string[];
  readonly involves_phi?: boolean;
  readonly detected_at?: string;
}

export async function openIncident(work: Work, report: Report) {
  const { incident_type, severity, description, asset_ids = [], involves_phi = false } = report;
  const detected_at = inUtc(report.detected_at ?? work.now);
  if (detected_at > work.now) throw invalid([{ field: 'detected_at', problem: 'is in the future' }]);
  const [incident_id, incident_number] = [work.newId(), await nextNumber(work, 'SEC')];
  await mention(work, incident_id, idsIn(description));
  return work.append(
    incident,
    incident_id,
    reported(
      { incident_number, incident_type, severity, asset_ids, involves_phi, detected_at },
      about(incident_id, { description }),
    ),
    created({ incident_id, severity, incident_type, response_status: 'open' }),
  );
}

export const contain = ({ response_status: status }: Incident): IncidentDecision =>
  status === 'open' ? [contained({})] : wrongStatus({ status });

/** What is resolved at once was contained at the same moment. */
export function resolve(
  state: Incident,
  { resolution, involves_phi }: Pick<Incident, 'resolution'> & { involves_phi?: boolean },
): IncidentDecision {
  const status = state.response_status;
  if (status === 'resolved') return wrongStatus({ status });
  return [
    ...(status === 'open' ? [contained({})] : []),
    resolved({ involves_phi }, about(state.incident_id, { resolution })),
  ];
}
