import { Action, DetailPage, List, ListPage, Notice } from '../../blocks/index.ts';
import { fullName } from '../housing/full-name.ts';
import { oneLine } from './address.ts';
import { AppointmentsOf, Book } from './appointments.tsx';
import { ChargesOf } from './charges.tsx';
import { ClaimsOf } from './claims.tsx';
import { CoverageOf } from './coverage.tsx';

const link = ({ patient_id }: { patient_id: string }) => `/pm/patients/${patient_id}`;
const mrn = { field: 'mrn', label: 'Record number' } as const;

export const Patients = () => (
  <ListPage
    of="GET /pm/patients"
    columns={[{ label: 'Name', value: fullName }, mrn, 'date_of_birth', 'phone', 'email']}
    link={link}
    actions={
      <>
        <Action of="POST /pm/resident-registrations" label="Register a resident" size="md" goTo={link} />
        <Action of="POST /pm/patients" label="Register patient" isPrimary goTo={link} />
      </>
    }
  />
);

export const Patient = () => (
  <DetailPage
    of="GET /pm/patients/{id}"
    title={fullName}
    facts={[
      mrn,
      'date_of_birth',
      'sex',
      'gender_identity',
      'race',
      'ethnicity',
      'preferred_language',
      'phone',
      'email',
      { label: 'Address', value: ({ address }) => address && oneLine(address) },
      'resident_profile_id',
      { field: 'merged_into_patient_id', label: 'Merged into' },
    ]}
    actions={(patient) =>
      !patient.merged_into_patient_id && (
        <>
          <Action of="PATCH /pm/patients/{id}" label="Edit" record={patient} />
          {!patient.resident_profile_id && (
            <Action of="POST /pm/patients/{id}/link-resident" label="Link to resident" record={patient} size="md" />
          )}
          <Action of="POST /pm/patients/{id}/merge" label="Merge a duplicate" record={patient} size="md" isDanger>
            <Notice tone="warn">The duplicate's visits, coverage and claims move here. This cannot be undone.</Notice>
          </Action>
          <Book patient_id={patient.patient_id} />
        </>
      )
    }
    tabs={({ patient_id }) => [
      { label: 'Coverage', permission: 'pm.coverages.read', content: <CoverageOf patient_id={patient_id} /> },
      { label: 'Charges', permission: 'pm.charges.read', content: <ChargesOf patient_id={patient_id} /> },
      { label: 'Claims', permission: 'pm.claims.read', content: <ClaimsOf patient_id={patient_id} /> },
      {
        label: 'Possible duplicates',
        content: (
          <List
            of="GET /pm/patients/{id}/duplicates"
            columns={['patient_id', mrn, 'matched_on']}
            empty="No one else looks like this patient"
          />
        ),
      },
    ]}
  >
    {({ patient_id }) => <AppointmentsOf patient_id={patient_id} />}
  </DetailPage>
);
