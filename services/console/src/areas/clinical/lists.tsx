import { Action, List } from '../../blocks/index.ts';
import { author, confirming, type OfChart, part2, protecting, recorded } from './parts.tsx';

export const Problems = (chart: OfChart) => (
  <List
    of="GET /cl/problems"
    title="Problems"
    query={chart}
    columns={[
      'description',
      { field: 'icd10_code', label: 'ICD-10' },
      'status',
      { field: 'onset_on', label: 'Onset' },
      part2,
    ]}
    empty="No problems listed"
    actions={
      <Action
        of="POST /cl/problems"
        label="Add problem"
        fixed={chart}
        only={['icd10_code', 'description', 'onset_on', 'is_protected']}
        fields={{ ...protecting, icd10_code: { label: 'ICD-10 code' }, onset_on: { label: 'Onset' } }}
      />
    }
    rowActions={({ problem_id: id, status }) =>
      status === 'active' ? (
        <Action of="POST /cl/problems/{id}/resolve" label="Resolve" path={{ id }} {...confirming} />
      ) : (
        <Action of="POST /cl/problems/{id}/reactivate" label="Reactivate" path={{ id }} {...confirming} />
      )
    }
  />
);

export function Medications(chart: OfChart) {
  const query = { ...chart, status: 'active' };
  return (
    <>
      <List
        of="GET /cl/medications"
        title="Medications"
        query={chart}
        columns={['name', 'dosage', 'status', recorded, part2]}
        empty="No medications listed"
        actions={
          <>
            <Action
              of="POST /cl/reconciliations"
              label="Reconcile"
              fixed={chart}
              fields={{
                continued_medication_ids: { label: 'Continue', query },
                stopped_medication_ids: { label: 'Stop', query },
              }}
            />
            <Action
              of="POST /cl/medications"
              label="Add medication"
              fixed={chart}
              only={['name', 'dosage', 'rxnorm_code', 'is_protected']}
              fields={{ ...protecting, rxnorm_code: { label: 'RxNorm code' } }}
            />
          </>
        }
        rowActions={({ medication_id: id, status }) =>
          status === 'active' && (
            <Action of="POST /cl/medications/{id}/stop" label="Stop" path={{ id }} {...confirming} />
          )
        }
      />
      <List
        of="GET /cl/reconciliations"
        title="Reconciliations"
        query={chart}
        columns={[
          recorded,
          'occasion',
          author,
          { label: 'Continued', value: (row) => row.continued_medication_ids.length },
          { label: 'Stopped', value: (row) => row.stopped_medication_ids.length },
        ]}
        empty="Not reconciled yet"
      />
    </>
  );
}

export const Allergies = (chart: OfChart) => (
  <List
    of="GET /cl/allergies"
    title="Allergies"
    query={chart}
    columns={['substance', 'reaction', 'criticality', 'status', part2]}
    empty="No allergies listed"
    actions={
      <Action
        of="POST /cl/allergies"
        label="Add allergy"
        fixed={chart}
        only={['substance', 'reaction', 'criticality', 'is_protected']}
        fields={protecting}
      />
    }
    rowActions={({ allergy_id: id, status }) =>
      status === 'active' && (
        <Action of="POST /cl/allergies/{id}/inactivate" label="Inactivate" path={{ id }} {...confirming} />
      )
    }
  />
);
