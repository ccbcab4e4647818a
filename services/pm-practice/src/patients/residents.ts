import type { Demographics, PatientLookup, ResidentDetails } from '@hearth/contracts';
import { type ApiClient, ApiError, aggregate, internal, nextNumber, refuse, type Work } from '@hearth/platform';
import { currentIdOf, currentPatient, link, patient, register, withData } from './patient.ts';

interface Resident {
  readonly patientId?: string;
  readonly episodeIds: readonly string[];
}

const identified = internal('pm_resident_identified').of<{ patientId: string }>();
export const stayed = internal('pm_resident_stayed').of<{ episodeId: string }>();

/** Someone whom housing knows, under housing's id for them. */
export const resident = aggregate<Resident>('resident')
  .startsWith(identified, (event, state = { episodeIds: [] }) => withData(state, event))
  .startsWith(stayed, ({ data }, state) => ({ ...state, episodeIds: [...(state?.episodeIds ?? []), data.episodeId] }));

/** Someone who came to both cores from one contact has one id in both, and needs no link. */
export async function patientIdOf(work: Work, residentId: string): Promise<string | undefined> {
  const id = (await work.find(resident, residentId))?.patientId ?? (await work.find(patient, residentId))?.id;
  return id && currentIdOf(work, id);
}

/** Every id under which housing may know a patient. */
export async function residentIdsOf(work: Work, patientId: string): Promise<string[]> {
  const own = await currentPatient(work, patientId);
  const records = [own, ...(await Promise.all(own.absorbedIds.map((id) => work.load(patient, id))))];
  return [...new Set(records.flatMap(({ id, residentId }) => [id, residentId ?? id]))];
}

export async function linkResident(work: Work, patientId: string, residentId: string) {
  const known = await patientIdOf(work, residentId);
  if (known && known !== patientId) throw refuse('RESIDENT_ALREADY_LINKED', { patient_id: known });
  const outcome = await work.execute(patient, patientId, link, residentId);
  if (outcome.events.length > 0) await work.append(resident, residentId, identified({ patientId }));
  return outcome;
}

export const enrol = async (work: Work, id: string, details: Demographics) =>
  work.start(patient, id, register, { id, details, mrn: await nextNumber(work, 'MRN') });

export async function lookUp(work: Work, resident_id: string): Promise<PatientLookup> {
  const patient_id = await patientIdOf(work, resident_id);
  return patient_id
    ? { patient_id, resident_id, match_type: 'exact', demographics_ref: `/api/v1/pm/patients/${patient_id}` }
    : { resident_id, match_type: 'none' };
}

/** Housing's refusal becomes ours. */
export const residentDetails = (housing: ApiClient, id: string) =>
  housing.get<ResidentDetails>(`/rh/service/residents/${id}`).catch((error: unknown) => {
    const code = error instanceof ApiError ? error.code : undefined;
    throw refuse(code === 'RESIDENT_NOT_FOUND' || code === 'PERSON_ERASED' ? code : 'SERVICE_UNAVAILABLE');
  });
