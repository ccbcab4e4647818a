import { type Demographics, patientRegistered, pmPatientLinked, pmPatientMerged } from '@hearth/contracts';
import {
  about,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  invalid,
  outOfRange,
  published,
  refuse,
  type Work,
} from '@hearth/platform';

export interface Patient {
  readonly id: string;
  readonly mrn: string;
  /** Missing once the person is erased. */
  readonly details: Demographics | undefined;
  readonly residentId?: string;
  readonly mergedInto?: string;
  /** The records that were merged into this one, directly or not. */
  readonly absorbedIds: readonly string[];
}

export const numbered = internal('pm_patient_numbered').of<{ mrn: string }>().withPersonal<Demographics>();
export const registered = published(patientRegistered);
export const corrected = internal('pm_patient_corrected').of<object>().withPersonal<Demographics>();
export const linked = published(pmPatientLinked);
export const absorbed = internal('pm_patient_absorbed').of<{ ids: string[] }>().withPersonal<{ reason: string }>();
export const merged = published(pmPatientMerged);
export const superseded = internal('pm_patient_superseded').of<{ mergedInto: string }>();

export const patient = aggregate<Patient>('patient', { notFound: 'PATIENT_NOT_FOUND' })
  .startsWith(numbered, ({ streamId, data, personal }) => ({
    id: streamId,
    ...data,
    details: personal,
    absorbedIds: [],
  }))
  .on(registered)
  .on(corrected, (state, { personal }) => ({ ...state, details: personal }))
  .on(linked, (state, { data }) => ({ ...state, residentId: data.resident_profile_id }))
  .on(absorbed, (state, { data }) => ({ ...state, absorbedIds: [...state.absorbedIds, ...data.ids] }))
  .on(merged)
  .on(superseded, (state, { data }) => ({ ...state, ...data }));

type PatientDecision = Decision<EventOf<typeof patient>>;

const impossibleBirth = ({ date_of_birth }: Demographics, now: string) =>
  outOfRange('date_of_birth', date_of_birth, '1900-01-01', now.slice(0, 10));

function unusable({ mergedInto, details }: Patient) {
  if (mergedInto) return refuse('PATIENT_MERGED', { merged_into_patient_id: mergedInto });
  return details ? undefined : refuse('PERSON_ERASED');
}

interface Register {
  readonly id: string;
  readonly mrn: string;
  readonly details: Demographics;
}

export const register = (_: Patient | undefined, { id, mrn, details }: Register, now: string): PatientDecision =>
  impossibleBirth(details, now) ?? [numbered({ mrn }, { subjectId: id, details }), registered({ patient_id: id })];

/** Null takes a detail away. */
export type Correction = Partial<Omit<Demographics, 'email' | 'phone'>> & {
  email?: string | null;
  phone?: string | null;
};

export function correct(state: Patient, { email, phone, ...correction }: Correction, now: string): PatientDecision {
  if (!state.details) return refuse('PERSON_ERASED');
  const details = { ...state.details, ...correction };
  if (email !== undefined) details.email = email ?? undefined;
  if (phone !== undefined) details.phone = phone ?? undefined;
  return unusable(state) ?? impossibleBirth(details, now) ?? [corrected({}, { subjectId: state.id, details })];
}

export function link(state: Patient, residentId: string): PatientDecision {
  if (state.residentId === residentId) return [];
  if (state.residentId) return refuse('RESIDENT_ALREADY_LINKED');
  return unusable(state) ?? [linked({ patient_id: state.id, resident_profile_id: residentId })];
}

interface Absorb {
  readonly duplicate: Patient;
  readonly logId: string;
  readonly reason: string;
}

/** The survivor keeps its own details, and gains those that only the duplicate has. */
export function absorb(state: Patient, { duplicate, logId, reason }: Absorb, now: string): PatientDecision {
  if (duplicate.id === state.id)
    return invalid([{ field: 'duplicate_patient_id', problem: 'must be another patient' }]);
  const refusal = unusable(state) ?? unusable(duplicate);
  if (refusal || !state.details) return refusal ?? [];
  const { residentId } = duplicate;
  return [
    corrected({}, { subjectId: state.id, details: { ...duplicate.details, ...state.details } }),
    absorbed({ ids: [duplicate.id, ...duplicate.absorbedIds] }, about(state.id, { reason })),
    merged({ survivor_patient_id: state.id, merged_patient_id: duplicate.id, merge_log_id: logId, occurred_at: now }),
    ...(residentId && !state.residentId ? [linked({ patient_id: state.id, resident_profile_id: residentId })] : []),
  ];
}

/** The record that stands for this patient today, after any merges. */
export async function currentPatient(work: Work, id: string): Promise<Patient> {
  const state = await work.load(patient, id);
  return state.mergedInto ? currentPatient(work, state.mergedInto) : state;
}

export const currentIdOf = async (work: Work, id: string) => (await currentPatient(work, id)).id;

/** On any record of a patient who was merged into another. */
export const moved = internal('pm_record_moved').of<{ patient_id: string }>();

export const withData = <State>(state: State, { data }: { readonly data: object }): State => ({ ...state, ...data });

export const ofPatient = { subjectOf: ({ patient_id }: { patient_id: string }) => patient_id };
