import { ById, patientRegistered, pmPatientLinked, pmPatientMerged, ResidentDetails } from '@hearth/contracts';
import { aggregate, consumer, type Feature, found, internal, type Work } from '@hearth/platform';
import { react, serviceRoute } from '../toolkit.ts';
import { type Resident, resident } from './resident.ts';

interface Patient {
  readonly residentId?: string;
  readonly absorbedIds: readonly string[];
}

const learned = internal('rh_patient_learned').of<{ residentId?: string; absorbedId?: string }>();

const patient = aggregate<Patient>('patient').startsWith(learned, ({ data }, state) => ({
  residentId: data.residentId ?? state?.residentId,
  absorbedIds: [...(state?.absorbedIds ?? []), ...(data.absorbedId ? [data.absorbedId] : [])],
}));

/** The residents who are this patient, and whether the practice or housing knows of the person at all. */
export async function residentsWhoAre(
  work: Work,
  patientId: string,
): Promise<{ people: Resident[]; isKnown: boolean }> {
  const known = await work.find(patient, patientId);
  const own = await Promise.all([patientId, known?.residentId ?? patientId].map((id) => work.find(resident, id)));
  const people = own.filter((each) => each !== undefined);
  for (const id of known?.absorbedIds ?? []) people.push(...(await residentsWhoAre(work, id)).people);
  return { people, isKnown: known !== undefined || people.length > 0 };
}

export const patients: Feature = {
  aggregates: [patient],
  consumers: [
    consumer('patients', [
      react(patientRegistered, ({ payload }, { append }) => append(patient, payload.patient_id, learned({}))),
      react(pmPatientLinked, ({ payload }, { append }) =>
        append(patient, payload.patient_id, learned({ residentId: payload.resident_profile_id })),
      ),
      react(pmPatientMerged, ({ payload }, { append }) =>
        append(patient, payload.survivor_patient_id, learned({ absorbedId: payload.merged_patient_id })),
      ),
    ]),
  ],
  routes: [
    serviceRoute({
      method: 'GET',
      path: '/service/residents/:id',
      summary: "A resident's details, for registering them as a patient",
      callers: ['pm'],
      params: ById,
      response: ResidentDetails,
      handle: ({ params }, { inspect }) =>
        inspect(async ({ load }) => found((await load(resident, params.id)).details, 'PERSON_ERASED')),
    }),
  ],
};
