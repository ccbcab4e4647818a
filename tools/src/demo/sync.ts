import type { DemoApi } from './api.ts';

const SUPPORTERS = `Spring appeal: people to thank

Name,E-mail,Phone,Street,City,State,ZIP
"Okonkwo, Adaeze",adaeze@supporters.example,(602) 555-0171,18 Saguaro Lane,Phoenix,AZ,85004
Tomas Lindqvist,tomas@supporters.example,602-555-0172,,,,
Mary Beth Corrigan,marybeth@supporters.example,,,,,
Ravi Menon,ravi at supporters,602-555-0174,,,,
`;

const subject = { reference: 'Patient/4471' };

const TRANSFER = [
  {
    resourceType: 'Patient',
    id: '4471',
    name: [{ family: 'Haverkamp', given: ['Odile'] }],
    birthDate: '1984-09-02',
    gender: 'female',
    maritalStatus: { text: 'Married' },
  },
  {
    resourceType: 'Condition',
    id: 'c1',
    subject,
    code: {
      text: 'Generalized anxiety disorder',
      coding: [{ system: 'http://hl7.org/fhir/sid/icd-10-cm', code: 'F41.1' }],
    },
  },
  { resourceType: 'Condition', id: 'c2', subject, code: { text: 'Trouble sleeping' } },
  {
    resourceType: 'MedicationRequest',
    id: 'm1',
    subject,
    status: 'active',
    medicationCodeableConcept: { text: 'Sertraline 50 mg' },
    dosageInstruction: [{ text: 'One each morning' }],
  },
  { resourceType: 'AllergyIntolerance', id: 'a1', patient: subject, code: { text: 'Penicillin' }, criticality: 'high' },
];

/** An import with two rows to mend, a patient's record from another clinic, and a group that meets. */
export async function loadSync(api: DemoApi): Promise<void> {
  await api.create('sync supporters', '/sync/imports?kind=contacts&file_name=supporters.csv', Buffer.from(SUPPORTERS));
  const { connection_id } = await api.create<{ connection_id: string }>('sync clinic', '/sync/connections', {
    name: 'Mesa Verde Clinic',
    adapter: 'fhir',
  });
  const bundle = { resourceType: 'Bundle', type: 'collection', entry: TRANSFER.map((resource) => ({ resource })) };
  await api.create('sync transfer', `/sync/connections/${connection_id}/files`, bundle);

  await api.create('ce campus', '/ce/campuses', {
    name: 'Juniper Hall',
    line1: '400 Juniper Row',
    city: 'Phoenix',
    region: 'AZ',
  });
  const { group_id } = await api.create<{ group_id: string }>('ce alumni', '/ce/groups', {
    name: 'Alumni circle',
    schedule: 'Thursdays at 7 pm',
  });
  await api.create('ce potluck', '/ce/group-events', {
    group_id,
    name: 'Potluck supper',
    starts_at: `${api.daysAgo(-9)}T01:00:00Z`,
  });
}
