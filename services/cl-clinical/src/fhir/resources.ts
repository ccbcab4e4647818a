import type { EncounterDetails, PatientDetails } from '@hearth/contracts';
import { fromJson } from '@hearth/platform';
import type {
  AllergyIntolerance,
  Condition,
  Encounter,
  MedicationRequest,
  Meta,
  Observation,
  Patient,
} from '@medplum/fhirtypes';
import type {
  allergiesModel,
  lab_ordersModel,
  medicationsModel,
  problemsModel,
} from '../../prisma/generated/models.ts';
import { Results } from '../labs/index.ts';

const TERMINOLOGY = 'http://terminology.hl7.org/CodeSystem';
const US_CORE = 'http://hl7.org/fhir/us/core/StructureDefinition';

export const profiles = {
  Patient: `${US_CORE}/us-core-patient`,
  Condition: `${US_CORE}/us-core-condition-problems-health-concerns`,
  MedicationRequest: `${US_CORE}/us-core-medicationrequest`,
};

const PART_2_LABELS = [
  { system: `${TERMINOLOGY}/v3-Confidentiality`, code: 'R' },
  { system: `${TERMINOLOGY}/v3-ActCode`, code: '42CFRPart2' },
  { system: `${TERMINOLOGY}/v3-ActCode`, code: 'NORDSCLCD' },
];

const metaOf = ({ is_protected }: { is_protected: boolean }, profile?: string): Meta | undefined =>
  is_protected || profile
    ? { profile: profile ? [profile] : undefined, security: is_protected ? PART_2_LABELS : undefined }
    : undefined;

const coded = (system: string, code: string) => ({ coding: [{ system: `${TERMINOLOGY}/${system}`, code }] });
const patientOf = (patientId: string) => ({ reference: `Patient/${patientId}` });

export function patientResource(details: PatientDetails, organizationId: string, now: string): Patient {
  const { patient_id, mrn, first_name, middle_name, last_name, phone, email, address, merged_into_patient_id } =
    details;
  const telecom = [
    ...(phone ? [{ system: 'phone', value: phone } as const] : []),
    ...(email ? [{ system: 'email', value: email } as const] : []),
  ];
  return {
    resourceType: 'Patient',
    id: patient_id,
    meta: { profile: [profiles.Patient], lastUpdated: now },
    identifier: [{ type: coded('v2-0203', 'MR'), system: `urn:uuid:${organizationId}`, value: mrn }],
    active: !merged_into_patient_id,
    name: [{ use: 'official', family: last_name, given: middle_name ? [first_name, middle_name] : [first_name] }],
    gender: details.sex ?? 'unknown',
    birthDate: details.date_of_birth,
    telecom: telecom.length > 0 ? telecom.map((each) => ({ ...each, use: 'home' })) : undefined,
    address: address && [
      {
        line: address.line2 ? [address.line1, address.line2] : [address.line1],
        city: address.city,
        state: address.state,
        postalCode: address.postal_code,
      },
    ],
    link: merged_into_patient_id ? [{ type: 'replaced-by', other: patientOf(merged_into_patient_id) }] : undefined,
  };
}

// Each of these gives nothing for an erased person's row.

export const conditionsOf = (row: problemsModel, patientId: string): Condition[] =>
  row.icd10_code
    ? [
        {
          resourceType: 'Condition',
          id: row.problem_id,
          meta: metaOf(row, profiles.Condition),
          clinicalStatus: coded('condition-clinical', row.status),
          category: [coded('condition-category', 'problem-list-item')],
          code: {
            coding: [{ system: 'http://hl7.org/fhir/sid/icd-10-cm', code: row.icd10_code }],
            text: row.description ?? undefined,
          },
          subject: patientOf(patientId),
          onsetDateTime: row.onset_on?.toISOString().slice(0, 10),
          abatementDateTime: row.resolved_at?.toISOString(),
          recordedDate: row.recorded_at.toISOString(),
        },
      ]
    : [];

export const medicationRequestsOf = (row: medicationsModel, patientId: string): MedicationRequest[] =>
  row.name
    ? [
        {
          resourceType: 'MedicationRequest',
          id: row.medication_id,
          meta: metaOf(row, profiles.MedicationRequest),
          status: row.stopped_at ? 'stopped' : 'active',
          // The list says what the patient is meant to take. Hearth writes no prescriptions.
          intent: 'plan',
          medicationCodeableConcept: {
            coding: row.rxnorm_code
              ? [{ system: 'http://www.nlm.nih.gov/research/umls/rxnorm', code: row.rxnorm_code }]
              : undefined,
            text: row.name,
          },
          subject: patientOf(patientId),
          authoredOn: row.recorded_at.toISOString(),
          requester: row.author_id
            ? { type: 'Practitioner', identifier: { system: 'urn:ietf:rfc:3986', value: `urn:uuid:${row.author_id}` } }
            : undefined,
          dosageInstruction: row.dosage ? [{ text: row.dosage }] : undefined,
        },
      ]
    : [];

export const allergiesOf = (row: allergiesModel, patientId: string): AllergyIntolerance[] =>
  row.substance
    ? [
        {
          resourceType: 'AllergyIntolerance',
          id: row.allergy_id,
          meta: metaOf(row),
          clinicalStatus: coded('allergyintolerance-clinical', row.status),
          criticality: row.criticality === 'low' || row.criticality === 'high' ? row.criticality : 'unable-to-assess',
          code: { text: row.substance },
          patient: patientOf(patientId),
          recordedDate: row.recorded_at.toISOString(),
          reaction: row.reaction ? [{ manifestation: [{ text: row.reaction }] }] : undefined,
        },
      ]
    : [];

/** An order's latest result. */
export function observationsOf(row: lab_ordersModel, patientId: string): Observation[] {
  const results = fromJson(Results, row.results);
  const { result_id, received_at, value, unit, reference_range, abnormal_flag } = results.at(-1) ?? {};
  if (!value || !row.loinc_code) return [];
  return [
    {
      resourceType: 'Observation',
      id: result_id,
      meta: metaOf(row),
      status: results.length > 1 ? 'corrected' : 'final',
      category: [coded('observation-category', 'laboratory')],
      code: { coding: [{ system: 'http://loinc.org', code: row.loinc_code }], text: row.test_name ?? undefined },
      subject: patientOf(patientId),
      issued: received_at,
      ...(/^-?\d{1,15}(\.\d+)?$/.test(value)
        ? { valueQuantity: { value: Number(value), unit } }
        : { valueString: unit ? `${value} ${unit}` : value }),
      interpretation: abnormal_flag && [coded('v3-ObservationInterpretation', abnormal_flag)],
      referenceRange: reference_range ? [{ text: reference_range }] : undefined,
    },
  ];
}

export const encounterResource = (encounter: EncounterDetails, patientId: string): Encounter => ({
  resourceType: 'Encounter',
  id: encounter.encounter_id,
  status: encounter.status === 'completed' ? 'finished' : 'in-progress',
  class: { system: `${TERMINOLOGY}/v3-ActCode`, code: encounter.telehealth_modality ? 'VR' : 'AMB' },
  type: [{ text: encounter.visit_type }],
  subject: patientOf(patientId),
  period: { start: encounter.started_at, end: encounter.ended_at },
});
