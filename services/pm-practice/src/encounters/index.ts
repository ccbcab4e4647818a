import {
  ById,
  Choice,
  EncounterDetails,
  Id,
  Shape,
  telehealthModalities,
  Version,
  visitTypes,
} from '@hearth/contracts';
import { type Feature, plainRows, recordOf, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { appointment, checkIn, ended } from '../appointments/appointment.ts';
import { currentIdOf, ofPatient } from '../patients/patient.ts';
import { provider } from '../providers/provider.ts';
import { collection, command, serviceRoute, stateView } from '../toolkit.ts';
import { complete, encounter, encounterIdOf, open } from './encounter.ts';

const { Optional } = Type;

const encounterEntity = collection(Shape({ ...EncounterDetails.properties, organization_id: Id, version: Version }), {
  type: 'pm_encounter',
  label: 'Encounter',
  path: '/encounters',
  idField: 'encounter_id',
  notFound: 'ENCOUNTER_NOT_FOUND',
  permissions: { view: 'pm.encounters.read', update: 'pm.encounters.update' },
  hideable: ['patient_location'],
  ...ofPatient,
  table: (db) => db.encounters,
  present: plainRows,
  list: {
    summary: 'List encounters, latest first',
    filters: { patient_id: Id, provider_id: Id, status: Choice(['in_progress', 'completed']) },
    orderBy: [{ started_at: 'desc' }],
  },
});

const patient_location = Optional(Choice(['home', 'other']));

const opening = {
  method: 'POST',
  permission: 'pm.encounters.create',
  status: 201,
  writes: encounterEntity,
  response: encounterEntity.Record,
} as const;

export const encounters: Feature = {
  aggregates: [encounter],
  views: [stateView('encounters', encounter, (state) => [state])],
  entities: [encounterEntity],
  routes: [
    encounterEntity.list,
    command({
      ...opening,
      path: '/appointments/:id/check-in',
      summary: "Begin an appointment's encounter, and its telehealth session if it is a remote one",
      params: ById,
      target: appointment,
      body: Shape({
        patient_location,
        platform: Optional(Type.String({ pattern: '^[a-z][a-z0-9_.-]*$', maxLength: 40, examples: ['zoom'] })),
      }),
      async handle({ params: { id }, body }, work) {
        const encounter_id = encounterIdOf(id);
        const today = await todayAt(work, (await work.load(appointment, id)).site_id);
        const { state } = await work.execute(appointment, id, checkIn, { encounter_id, today });
        const { patient_id, provider_id, site_id, visit_type, telehealth_modality, appointment_date } = state;
        const visit = {
          encounter_id,
          appointment_id: id,
          patient_id,
          provider_id,
          site_id,
          visit_type,
          telehealth_modality,
        };
        // A visit that is entered on a later day began when it was booked for.
        const started_at = appointment_date < today ? state.starts_at : work.now;
        const opening = { ...visit, ...body, started_at, service_date: appointment_date };
        return recordOf(work, await work.start(encounter, encounter_id, open, opening));
      },
    }),

    command({
      ...opening,
      path: '/encounters',
      summary: 'Begin an encounter that has no appointment',
      body: Shape({
        patient_id: Id,
        provider_id: Id,
        visit_type: Choice(visitTypes),
        telehealth_modality: Optional(Choice(telehealthModalities)),
        patient_location,
      }),
      async handle({ body }, work) {
        const patient_id = await currentIdOf(work, body.patient_id);
        const { site_id } = await work.load(provider, body.provider_id);
        const when = { started_at: work.now, service_date: await todayAt(work, site_id) };
        const encounter_id = work.newId();
        const opening = { ...body, ...when, encounter_id, patient_id, site_id };
        return recordOf(work, await work.start(encounter, encounter_id, open, opening));
      },
    }),

    command({
      method: 'POST',
      path: '/encounters/:id/complete',
      summary: 'End an encounter. It is charged when its note is signed',
      permission: 'pm.encounters.update',
      params: ById,
      target: encounter,
      body: Shape({ duration_minutes: Optional(Type.Integer({ minimum: 1, maximum: 1440 })) }),
      response: encounterEntity.Record,
      async handle({ params, body }, work) {
        const outcome = await work.execute(encounter, params.id, complete, body.duration_minutes);
        const { appointment_id } = outcome.state;
        if (appointment_id) await work.append(appointment, appointment_id, ended({ status: 'completed' }));
        return recordOf(work, outcome);
      },
    }),

    serviceRoute({
      method: 'GET',
      path: '/service/encounters/:id',
      summary: 'An encounter, for the note about it',
      callers: ['cl'],
      params: ById,
      response: EncounterDetails,
      handle: ({ params }, { inspect }) => inspect(({ load }) => load(encounter, params.id)),
    }),
  ],
};
