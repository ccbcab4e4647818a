import {
  ById,
  Demographics,
  Email,
  Id,
  isUuid,
  Label,
  Line,
  OrNull,
  Page,
  PatientLookup,
  PostalAddress,
  paging,
  Shape,
  sexes,
  Version,
} from '@hearth/contracts';
import {
  containing,
  customFilter,
  fromJson,
  invalid,
  mention,
  type Outcome,
  pageOf,
  plain,
  refuse,
  revealing,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { patientsModel } from '../../prisma/generated/models.ts';
import { command, entity, query, route } from '../toolkit.ts';
import { duplicatesOf, keysOf, traits } from './duplicates.ts';
import { absorb, correct, type Patient, patient, superseded } from './patient.ts';
import { enrol, linkResident, lookUp, patientIdOf, residentDetails } from './residents.ts';

const { Optional } = Type;

export const rowOf = ({ id, mrn, details, residentId, mergedInto }: Patient) => ({
  patient_id: id,
  mrn,
  ...details,
  ...(details && keysOf(details)),
  address: details?.address,
  resident_profile_id: residentId,
  merged_into_patient_id: mergedInto,
});

const shown = (row: patientsModel) => ({
  ...plain(row),
  address: row.address ? fromJson(PostalAddress, row.address) : undefined,
});

const answer = (work: Work, outcome: Outcome<Patient>) => ({
  organization_id: work.organizationId,
  version: outcome.version,
  ...rowOf(outcome.state),
});

const details = Type.Partial(Demographics).properties;

export const patientEntity = entity(
  Shape({
    patient_id: Id,
    organization_id: Id,
    mrn: Type.String(),
    ...details,
    sex: Optional(Label(sexes)),
    resident_profile_id: Optional(Id),
    merged_into_patient_id: Optional(Id),
    version: Version,
  }),
  {
    type: 'pm_patient',
    label: 'Patient',
    path: '/patients',
    idField: 'patient_id',
    notFound: 'PATIENT_NOT_FOUND',
    permissions: { view: 'pm.patients.read', update: 'pm.patients.update' },
    hideable: ['date_of_birth', 'gender_identity', 'race', 'ethnicity', 'email', 'phone', 'address'],
    auditsReads: true,
    async find(patient_id, { read }) {
      const row = await read((db) => db.patients.findFirst({ where: { patient_id } }));
      return row && shown(row);
    },
  },
);

const changing = { params: ById, target: patient, response: patientEntity.Record } as const;

export const routes = [
  query({
    path: '/patients',
    summary: 'List patients, or find them by name or record number. Merged records are left out',
    permission: 'pm.patients.read',
    auditsReads: true,
    query: Shape({ search: Optional(Type.String({ maxLength: 200 })), ...patientEntity.filter, ...paging }),
    response: Page({ patients: Type.Array(patientEntity.Record) }),
    async handle({ query }, db) {
      const words = (query.search ?? '').split(/\s+/).filter(Boolean).map(containing);
      const where = {
        merged_into_patient_id: null,
        AND: words.map((word) => ({ OR: [{ last_name: word }, { first_name: word }, { mrn: word }] })),
        ...customFilter(query),
      };
      const page = pageOf(query);
      const orderBy = [{ last_key: 'asc' as const }, { first_key: 'asc' as const }, { mrn: 'asc' as const }];
      const rows = await db.patients.findMany({ where, orderBy, ...page.window });
      return { patients: rows.map(shown), ...page.counts(await db.patients.count({ where })) };
    },
  }),

  command({
    method: 'POST',
    path: '/patients',
    summary: 'Register a patient, unless they seem to be registered',
    permission: 'pm.patients.create',
    body: Shape({ ...Demographics.properties, allow_duplicate: Optional(Type.Boolean()) }),
    status: 201,
    writes: patientEntity,
    response: patientEntity.Record,
    async handle({ body: { allow_duplicate, ...given } }, work) {
      const id = work.newId();
      const alike = allow_duplicate ? [] : await work.query(`like ${id}`, (db) => duplicatesOf(db, given));
      if (alike.length > 0) throw refuse('DUPLICATE_PATIENT', { patient_ids: alike.map((each) => each.patient_id) });
      return answer(work, await enrol(work, id, given));
    },
  }),

  route({
    method: 'POST',
    path: '/resident-registrations',
    summary:
      "Register a resident as a patient, with housing's details and under the same id. Asking again gives the same patient",
    permission: 'pm.patients.register_resident',
    body: Shape({ resident_profile_id: Id }),
    response: patientEntity.Record,
    async handle({ body: { resident_profile_id: id } }, { api, member, transact }) {
      const known = await residentDetails(await api(member.organizationId), id);
      return transact(async (work) => {
        const patientId = await patientIdOf(work, id);
        if (patientId) return answer(work, await work.append(patient, patientId));
        await enrol(work, id, known);
        return answer(work, await linkResident(work, id, id));
      });
    },
  }),

  command({
    ...changing,
    method: 'PATCH',
    path: '/patients/:id',
    summary: "Correct a patient's details",
    permission: 'pm.patients.update',
    body: Shape({ ...details, email: Optional(OrNull(Email)), phone: Optional(OrNull(Line(30))) }),
    writes: patientEntity,
    handle: async ({ params, body }, work) => answer(work, await work.execute(patient, params.id, correct, body)),
  }),

  route({
    ...changing,
    method: 'POST',
    path: '/patients/:id/link-resident',
    summary: 'Record that a patient and a resident are one person',
    permission: 'pm.patients.update',
    body: Shape({ resident_profile_id: Id }),
    async handle({ params, body }, { api, member, transact }) {
      await residentDetails(await api(member.organizationId), body.resident_profile_id);
      return transact(async (work) => answer(work, await linkResident(work, params.id, body.resident_profile_id)));
    },
  }),

  command({
    ...changing,
    method: 'POST',
    path: '/patients/:id/merge',
    summary: 'Merge a duplicate into this patient, for good. Its visits, coverage and claims follow',
    permission: 'pm.patients.merge',
    body: Shape({ duplicate_patient_id: Id, reason: Line(500) }),
    async handle({ params: { id }, body: { duplicate_patient_id, reason } }, work) {
      const duplicate = await work.load(patient, duplicate_patient_id);
      const outcome = await work.execute(patient, id, absorb, { duplicate, reason, logId: work.newId() });
      await work.append(patient, duplicate.id, superseded({ mergedInto: id }));
      // What was sealed under an old id must go when the survivor is erased.
      for (const oldId of [duplicate.id, ...duplicate.absorbedIds]) await mention(work, oldId, [id]);
      return answer(work, outcome);
    },
  }),

  route({
    method: 'GET',
    path: '/patients/:id/duplicates',
    summary: 'List the patients who may be the same person',
    permission: 'pm.patients.read',
    params: ById,
    response: Shape({
      duplicates: Type.Array(
        Shape({
          patient_id: Id,
          mrn: Type.String(),
          matched_on: revealing(Type.Array(Label(traits)), 'pm_patient', 'date_of_birth', 'email', 'phone'),
        }),
      ),
    }),
    async handle({ params }, context) {
      const own = await context.inspect((work) => work.load(patient, params.id));
      const duplicates = await context.read(async (db) => (own.details ? duplicatesOf(db, own.details, own.id) : []));
      return { duplicates };
    },
  }),

  route({
    method: 'GET',
    path: '/patient-lookup',
    summary: 'Find the patient who is this resident. Also at /api/v1/platform/patient-lookup',
    permission: 'pm.patient_lookup.read',
    requestsPerMinute: 60,
    auditsReads: true,
    query: Shape({ resident_id: Optional(Id), external_id: Optional(Line(100)) }),
    response: PatientLookup,
    async handle({ query: { resident_id, external_id } }, { inspect }) {
      const id = resident_id ?? external_id?.toLowerCase();
      if (!id) throw invalid([{ field: 'resident_id', problem: 'or external_id is required' }]);
      return isUuid(id) ? inspect((work) => lookUp(work, id)) : { match_type: 'none' };
    },
  }),
];
