import { Action, List, Page } from '../../blocks/index.ts';
import { ACROSS_CHARTS, confirming, type OfChart, patient, protecting } from './parts.tsx';

export function IncidentsOf({ chart_id }: Partial<OfChart>) {
  const who = chart_id ? [] : [patient];
  const documenting = {
    fixed: chart_id ? { chart_id } : undefined,
    fields: { ...protecting, chart_id: { label: 'Patient', picker: 'patient_id' } },
  };
  return (
    <>
      <List
        of="GET /cl/incidents"
        title="Incidents"
        query={{ chart_id }}
        columns={[
          'occurred_at',
          ...who,
          { field: 'incident_type', label: 'Type' },
          'severity',
          'status',
          'report_due_at',
          { field: 'description', isWide: true },
        ]}
        empty="No incidents"
        actions={<Action of="POST /cl/incidents" label="Document incident" {...documenting} />}
        rowActions={({ clinical_incident_id: id, status, incident_type }) =>
          status === 'open' && (
            <>
              {incident_type === 'other' && (
                <Action of="POST /cl/incidents/{id}/dismiss" label="Not reportable" path={{ id }} {...confirming} />
              )}
              <Action of="POST /cl/incidents/{id}/report" label="Mark reported" size="md" path={{ id }} />
            </>
          )
        }
      />
      <List
        of="GET /cl/restraints"
        title="Restraint and seclusion"
        query={{ chart_id }}
        columns={[
          'started_at',
          ...who,
          { field: 'restraint_type', label: 'Type' },
          'status',
          'evaluation_due_at',
          { field: 'reason', isWide: true },
          { field: 'findings', isWide: true },
        ]}
        empty="None documented"
        actions={<Action of="POST /cl/restraints" label="Document restraint" {...documenting} />}
        rowActions={({ restraint_id: id, ended_at, evaluated_at }) => (
          <>
            {!ended_at && <Action of="POST /cl/restraints/{id}/end" label="End" size="md" path={{ id }} />}
            {!evaluated_at && <Action of="POST /cl/restraints/{id}/evaluate" label="Evaluate" path={{ id }} />}
          </>
        )}
      />
    </>
  );
}

export const Incidents = () => (
  <Page description={ACROSS_CHARTS}>
    <IncidentsOf />
  </Page>
);
