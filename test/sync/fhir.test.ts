import { newTenant, sharedStack } from '@hearth/platform/testing';
import { queryOnce } from '@hearth/tools';
import { expect, test } from 'vitest';
import { ended, tally } from './steps.ts';

const icd = (code, display) => ({ coding: [{ system: 'http://hl7.org/fhir/sid/icd-10-cm', code, display }] });
const status = (code) => ({ coding: [{ code }] });

const patient = {
  resourceType: 'Patient',
  id: 'p1',
  identifier: [
    { system: 'http://hl7.org/fhir/sid/us-ssn', value: '123456789' },
    { system: 'urn:clinic', value: '004471' },
  ],
  name: [
    { use: 'old', family: 'Former' },
    { use: 'official', family: 'Haverkamp', given: ['Odile', 'M'] },
  ],
  birthDate: '1984-09-02',
  gender: 'female',
  multipleBirthBoolean: false,
  address: [{ line: ['2 Oak St'], city: 'Newark', state: 'NJ', postalCode: '07102' }],
};

const entries = (subject) => [
  {
    resourceType: 'Condition',
    id: 'anxiety',
    subject,
    code: icd('F411', 'Anxiety'),
    onsetDateTime: '2020-02-03T10:00:00Z',
    recordedDate: '2020-03-01',
  },
  {
    resourceType: 'Condition',
    id: 'opioid',
    subject,
    code: icd('F11.21', 'In remission'),
    clinicalStatus: status('resolved'),
  },
  {
    resourceType: 'Condition',
    id: 'hepatitis',
    subject,
    code: icd('B18.2', 'Hepatitis C'),
    note: [{ text: 'After heroin use' }],
  },
  { resourceType: 'Condition', id: 'uncoded', subject, code: { text: 'Tired' } },
  { resourceType: 'Condition', id: 'refuted', subject, code: icd('E11.9'), verificationStatus: status('refuted') },
  {
    resourceType: 'MedicationRequest',
    id: 'm1',
    subject,
    status: 'active',
    contained: [{ resourceType: 'Medication', id: 'drug', code: { text: 'Sertraline' } }],
    medicationReference: { reference: '#drug' },
    dosageInstruction: [{ text: '50 mg daily' }],
  },
  { resourceType: 'AllergyIntolerance', id: 'a1', patient: subject, code: { text: 'Penicillin' }, criticality: 'high' },
  { resourceType: 'Observation', id: 'o1' },
];

const ndjson = (resources) => resources.map((each) => JSON.stringify(each)).join('\r\n');

test('a bundle fills a chart, the same as NDJSON changes nothing, and changes follow', async () => {
  const { admin, id } = await newTenant();
  const connect = async () => {
    const { connection_id } = await admin.post('/sync/connections', { name: 'Clinic', adapter: 'fhir' });
    return async (file, query = '') =>
      ended(admin, await admin.post(`/sync/connections/${connection_id}/files${query}`, Buffer.from(file)));
  };
  const sync = await connect();
  const rows = (columns, table) =>
    queryOnce(sharedStack().database_url, `select ${columns} from cl.${table} where organization_id = $1 order by 1`, [
      id,
    ]);

  const entry = [
    ...entries({ reference: 'urn:uuid:one' }).map((resource) => ({ resource })),
    { fullUrl: 'urn:uuid:one', resource: patient },
  ];
  // It is sent as application/json, and is longer than any other body may be.
  const first = await sync(JSON.stringify({ resourceType: 'Bundle', entry }, null, 2).padEnd(300_000));
  expect([tally(first), first.warnings, first.problems]).toMatchObject([
    {
      patients: '1 created',
      conditions: '3 created, 1 unchanged, 1 rejected',
      medications: '1 created',
      allergies: '1 created',
    },
    ['Passed over: 1 Observation.'],
    [{ entity: 'conditions', outside_id: 'uncoded', code: 'NOT_MAPPABLE' }],
  ]);
  const [odile] = (await admin.get('/pm/patients')).patients;
  expect(odile).toMatchObject({
    first_name: 'Odile',
    middle_name: 'M',
    last_name: 'Haverkamp',
    address: { postal_code: '07102' },
  });
  expect(odile.custom_fields).toEqual({ fhir_identifier: '004471', fhir_multiple_birth_boolean: false });
  expect((await admin.get(`/cl/problems?chart_id=${odile.patient_id}`)).problems).toMatchObject([
    { icd10_code: 'F41.1', onset_on: '2020-02-03', custom_fields: { fhir_recorded_date: '2020-03-01' } },
  ]);
  expect(await rows('icd10_code, status, is_protected', 'problems')).toEqual([
    { icd10_code: 'B18.2', status: 'active', is_protected: true },
    { icd10_code: 'F11.21', status: 'resolved', is_protected: true },
    { icd10_code: 'F41.1', status: 'active', is_protected: false },
  ]);

  const bulk = entries({ reference: 'Patient/p1' });
  expect(await sync(ndjson([patient, ...bulk]))).toMatchObject({
    created_count: 0,
    updated_count: 0,
    unchanged_count: 7,
  });

  const [anxiety, , hepatitis, , , medication, allergy] = bulk;
  // A change that clinical refuses leaves the entry as it was.
  expect((await sync(ndjson([{ ...allergy, code: { text: 'P'.repeat(201) } }]))).rejected_count).toBe(1);
  expect(await rows('status', 'allergies')).toEqual([{ status: 'active' }]);

  const later = await sync(
    ndjson([
      { ...anxiety, clinicalStatus: status('resolved') },
      { ...hepatitis, clinicalStatus: status('resolved') },
      { ...medication, dosageInstruction: [{ text: '75 mg daily' }] },
      { ...allergy, verificationStatus: status('entered-in-error') },
      { ...allergy, id: 'a2', patient: { reference: 'Patient/unknown' } },
    ]),
  );
  expect([tally(later), later.problems.map(({ code }) => code).sort()]).toEqual([
    { patients: '', conditions: '1 updated, 1 rejected', medications: '1 updated', allergies: '1 deleted, 1 rejected' },
    ['CONSENT_REQUIRED', 'DEPENDENCY_MISSING'],
  ]);
  expect([await rows('dosage, status', 'medications'), await rows('status', 'allergies')]).toEqual([
    [
      { dosage: '50 mg daily', status: 'stopped' },
      { dosage: '75 mg daily', status: 'active' },
    ],
    [{ status: 'inactive' }],
  ]);

  // From another source, someone alike is not taken for her.
  const elsewhere = await connect();
  expect((await elsewhere(ndjson([patient]))).problems).toMatchObject([{ code: 'DUPLICATE_PATIENT' }]);
  expect((await elsewhere(ndjson([patient]), '?allow_duplicates=true')).created_count).toBe(1);
  await expect(sync(`${ndjson([patient])}\n{"resourceType":`)).rejects.toMatchObject({
    code: 'UNREADABLE_FILE',
    reason: expect.stringContaining('line 2'),
  });
});
