import {
  ById,
  Choice,
  errors,
  Id,
  PatientDetails,
  PatientLookup,
  PatientVisits,
  pmFhirAccessLogged,
  Shape,
} from '@hearth/contracts';
import { aggregate, plainRows, published, Refusal, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { serviceRoute } from '../toolkit.ts';
import { patient } from './patient.ts';
import { lookUp } from './residents.ts';
import { rowOf } from './routes.ts';

const MAX_VISITS = 500;

const logged = published(pmFhirAccessLogged);

export const fhirAccess = aggregate<object>('fhir_access').startsWith(logged, () => ({}));

async function detailsOf(work: Work, id: string): Promise<PatientDetails | Refusal> {
  const state = await work.find(patient, id);
  if (!state) return refuse('PATIENT_NOT_FOUND');
  return state.details ? { ...rowOf(state), ...state.details } : refuse('PERSON_ERASED');
}

export const serviceRoutes = [
  serviceRoute({
    method: 'GET',
    path: '/service/patients/:id',
    summary: "A patient's demographics. A read for a FHIR client is logged before it is answered",
    callers: ['cl', 'rh'],
    params: ById,
    query: Shape({ fhir_resource: Type.Optional(Choice(['Patient', 'Bundle'])) }),
    response: PatientDetails,
    async handle({ params: { id }, query: { fhir_resource } }, { inspect, transact }) {
      const answer = await inspect((work) => detailsOf(work, id));
      const code = answer instanceof Refusal ? answer.code : undefined;
      if (fhir_resource)
        await transact(async ({ append, newId, now }) => {
          const access_log_id = newId();
          const access = logged({
            access_log_id,
            patient_id: code === 'PATIENT_NOT_FOUND' ? undefined : id,
            request_method: 'GET',
            resource_type: fhir_resource,
            status_code: code ? errors[code][0] : 200,
            denied_reason_code: code?.toLowerCase(),
            occurred_at: now,
          });
          await append(fhirAccess, access_log_id, access);
        });
      if (answer instanceof Refusal) throw answer;
      return answer;
    },
  }),

  serviceRoute({
    method: 'GET',
    path: '/service/patients/:id/visits',
    summary: "A patient's latest appointments and encounters",
    callers: ['cl'],
    params: ById,
    response: PatientVisits,
    handle: ({ params }, { read }) =>
      read(async (db) => {
        const latest = { where: { patient_id: params.id }, take: MAX_VISITS };
        return {
          appointments: plainRows(await db.appointments.findMany({ ...latest, orderBy: { starts_at: 'desc' } })),
          encounters: plainRows(await db.encounters.findMany({ ...latest, orderBy: { started_at: 'desc' } })),
        };
      }),
  }),

  serviceRoute({
    method: 'GET',
    path: '/service/patient-lookup',
    summary: 'The patient who is this resident',
    callers: ['cl'],
    query: Shape({ resident_id: Id }),
    response: PatientLookup,
    handle: ({ query }, { inspect }) => inspect((work) => lookUp(work, query.resident_id)),
  }),
];
