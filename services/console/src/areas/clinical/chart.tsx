import { Action, DetailPage, ListPage, Notice, useApi } from '../../blocks/index.ts';
import { fullName } from '../housing/full-name.ts';
import { AssessmentsOf } from './assessments.tsx';
import { WorkOn } from './basket.tsx';
import { ConsentsOf } from './consents.tsx';
import { IncidentsOf } from './incidents.tsx';
import { LabsOf } from './labs.tsx';
import { Allergies, Medications, Problems } from './lists.tsx';
import { NotesOf } from './notes.tsx';
import type { OfChart } from './parts.tsx';
import { PlansOf } from './plans.tsx';
import { ReviewsOf } from './residential.tsx';
import { TransitionsOf } from './transitions.tsx';

export const Charts = () => (
  <ListPage
    of="GET /pm/patients"
    description="A chart opens when the practice registers its patient."
    columns={[{ label: 'Name', value: fullName }, { field: 'mrn', label: 'MRN' }, 'date_of_birth']}
    link={(row) => `/cl/charts/${row.patient_id}`}
    empty="No patients"
  />
);

/** Said of every chart without consent, so that it tells nothing of this one. */
function Restriction({ chart_id }: OfChart) {
  const { data } = useApi('GET /cl/problems', { query: { chart_id, page_size: 1 } });
  if (!data) return null;
  return data.is_restricted ? (
    <Notice tone="warn">
      No consent lets you see substance-use diagnoses. If this chart has protected entries, they are left out.
    </Notice>
  ) : (
    <Notice>
      42 CFR part 2 prohibits unauthorized use or disclosure of these records. Your reading of them is logged.
    </Notice>
  );
}

export const PatientChart = () => (
  <DetailPage
    of="GET /cl/charts/{id}"
    title={({ chart_id }, nameOf) => nameOf('patient_id', chart_id)}
    facts={[
      { field: 'clinician_id', picker: 'user_id' },
      'opened_at',
      { field: 'is_eligible', label: 'Covered' },
      { field: 'merged_into_id', label: 'Merged into', picker: 'chart_id' },
    ]}
    actions={(chart) => (
      <>
        <Action
          of="PATCH /cl/charts/{id}"
          label="Assign"
          title="Assign a clinician"
          size="md"
          record={chart}
          fields={{ clinician_id: { picker: 'user_id' } }}
        />
        <Action of="POST /cl/charts/{id}/life-events" label="Record life event" size="md" />
        <Action
          of="POST /cl/emergency-accesses"
          label="Break glass"
          isDanger
          size="md"
          fixed={{ chart_id: chart.chart_id }}
        >
          <Notice tone="warn">For a medical emergency only. Supervisors are alerted, and review what you read.</Notice>
        </Action>
      </>
    )}
    tabs={({ chart_id }) => [
      { label: 'Notes', permission: 'cl.notes.view', content: <NotesOf chart_id={chart_id} /> },
      { label: 'Assessments', content: <AssessmentsOf chart_id={chart_id} /> },
      { label: 'Plans', content: <PlansOf chart_id={chart_id} /> },
      { label: 'Labs', content: <LabsOf chart_id={chart_id} /> },
      { label: 'Incidents', permission: 'cl.incidents.view', content: <IncidentsOf chart_id={chart_id} /> },
      { label: 'Transitions', content: <TransitionsOf chart_id={chart_id} /> },
      { label: 'Reviews', permission: 'cl.reviews.view', content: <ReviewsOf chart_id={chart_id} /> },
      { label: 'Consent', permission: 'cl.consents.view', content: <ConsentsOf chart_id={chart_id} /> },
      { label: 'Work', permission: 'cl.in_basket.view', content: <WorkOn chart_id={chart_id} /> },
    ]}
  >
    {({ chart_id, flagged_incident_ids = [] }) => (
      <>
        {flagged_incident_ids.length > 0 && (
          <Notice tone="warn">An incident about this patient is still to be charted. See Work.</Notice>
        )}
        <Restriction chart_id={chart_id} />
        <Problems chart_id={chart_id} />
        <Medications chart_id={chart_id} />
        <Allergies chart_id={chart_id} />
      </>
    )}
  </DetailPage>
);
