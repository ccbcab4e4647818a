import { Action, DetailPage, humanize, ListPage, Notice, type RowOf } from '../../blocks/index.ts';

type Row = RowOf<'GET /gr/incidents'>;

const link = ({ incident_id }: Row) => `/gr/incidents/${incident_id}`;
const kind = { field: 'incident_type', label: 'Kind' } as const;
const report = [
  { field: 'report_status', label: 'Report' },
  { field: 'report_due_at', label: 'Report due' },
] as const;
const patient = { label: 'Patient', picker: 'patient_id' };

export const OpenIncident = ({ isPrimary }: { isPrimary?: boolean }) => (
  <Action
    of="POST /gr/incidents"
    label="Open incident"
    isPrimary={isPrimary}
    goTo={isPrimary ? link : undefined}
    fields={{ chart_id: patient, discovered_at: { help: 'Now, if left empty. The deadline counts from this.' } }}
  />
);

export const Incidents = () => (
  <ListPage
    of="GET /gr/incidents"
    columns={[{ field: 'incident_number', label: 'Number' }, kind, 'severity', 'discovered_at', 'status', ...report]}
    filters={['status', 'report_status', 'incident_type', 'site_id']}
    link={link}
    actions={<OpenIncident isPrimary />}
  />
);

export const Incident = () => (
  <DetailPage
    of="GET /gr/incidents/{id}"
    title={({ incident_number, incident_type }) => `${incident_number}: ${humanize(incident_type)}`}
    facts={[
      'severity',
      'source',
      'site_id',
      'discovered_at',
      { field: 'chart_id', ...patient },
      'employee_ids',
      'resident_profile_ids',
      ...report,
      'deadline_rule',
      'reported_at',
      'reported_to',
      'report_reference',
      'resolution_date',
      'resolved_by',
      { field: 'description', isWide: true },
      { field: 'resolution', isWide: true },
    ]}
    actions={(incident) => (
      <>
        {incident.status === 'open' && <Action of="PATCH /gr/incidents/{id}" label="Edit" record={incident} />}
        {!incident.reported_at && (
          <Action of="POST /gr/incidents/{id}/report" label="Record report" record={incident} />
        )}
        {incident.status === 'open' && (
          <Action of="POST /gr/incidents/{id}/resolve" label="Resolve" record={incident} isPrimary />
        )}
      </>
    )}
  >
    {({ report_status }) =>
      report_status === 'no_deadline' && (
        <Notice>
          The jurisdiction's rules in Hearth set no deadline for this kind of incident. The law may still ask for a
          report.
        </Notice>
      )
    }
  </DetailPage>
);
