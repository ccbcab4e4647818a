import { expect, test } from 'vitest';
import { fhir } from './index.ts';

async function mapped(...resources) {
  const file = resources
    .map((each) => JSON.stringify({ id: 'a', subject: { reference: 'Patient/p' }, ...each }))
    .join('\n');
  return [...[...(await fhir.readFile(Buffer.from(file))).records.values()][0]][0];
}

const codes = (...all) => ({ coding: all.map((code) => ({ code })) });
const condition = {
  resourceType: 'Condition',
  code: { coding: [{ system: 'http://hl7.org/fhir/sid/icd-10-cm', code: 'F41.1' }] },
};
const lithium = { resourceType: 'MedicationRequest', status: 'active', medicationCodeableConcept: { text: 'Lithium' } };
const dose = {
  doseAndRate: [{ doseQuantity: { value: 300, unit: 'mg' } }],
  timing: { repeat: { frequency: 2, period: 1, periodUnit: 'd' } },
};

test.each([
  [{ ...condition, abatementDateTime: '2020-01-01' }, { values: { is_active: false } }],
  [{ ...condition, verificationStatus: codes('local', 'refuted') }, { isGone: true }],
  [{ ...condition, verificationStatus: codes('differential') }, { problem: expect.stringContaining('considered') }],
  [{ ...condition, meta: { security: [{ code: '42CFRPart2' }] } }, { values: { is_protected: true } }],
  [{ ...lithium, intent: 'proposal' }, { problem: expect.stringContaining('proposed') }],
  [{ ...lithium, dosageInstruction: [dose] }, { values: { dosage: '300 mg, 2 times every day' } }],
  [
    { ...lithium, dosageInstruction: [{ ...dose, maxDosePerLifetime: { value: 9, unit: 'g' } }] },
    {
      values: { dosage: 'See the custom fields' },
      extras: {
        dosageInstruction: 'doseAndRate 300 mg, timing (frequency 2, period 1, periodUnit d), maxDosePerLifetime 9 g',
      },
    },
  ],
  [{ resourceType: 'AllergyIntolerance', code: { text: 'No known latex allergy' } }, { isGone: true }],
  [{ resourceType: 'AllergyIntolerance', code: codes('7980') }, { problem: expect.stringContaining('substance') }],
  [
    {
      resourceType: 'Patient',
      birthDate: '1984-09-02',
      name: [
        { use: 'maiden', family: 'Before' },
        { use: 'usual', family: 'Now' },
      ],
      telecom: [
        { system: 'phone', use: 'mobile', value: '1', period: { end: '2001' } },
        { system: 'phone', value: '2' },
      ],
      communication: [{ language: { text: 'English' } }, { language: { text: 'Spanish' }, preferred: true }],
    },
    { values: { last_name: 'Now', phone: '2', preferred_language: 'Spanish' } },
  ],
])('resource %#', async (resource, expected) => expect(await mapped(resource)).toMatchObject(expected));

test('of two versions the newer counts, wherever it is', async () =>
  expect(
    await mapped(
      { ...lithium, status: 'stopped', meta: { lastUpdated: '2026-02-01T00:00:00Z' } },
      { ...lithium, meta: { lastUpdated: '2026-01-01T00:00:00Z' } },
    ),
  ).toMatchObject({
    values: { is_active: false },
  }));
