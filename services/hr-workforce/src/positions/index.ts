import { ById, Id, Line, Shape, Version } from '@hearth/contracts';
import { type Feature, fromJson, plain, readAsCaller, recordOf, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { credentialType } from '../credentials/types.ts';
import { reviewHolders } from '../shifts/eligibility.ts';
import { collection, route, stateView } from '../toolkit.ts';
import { created, JobDescription, position, revised } from './position.ts';

const { Optional } = Type;

const names = { title: Line(100), department: Line(100) };

const terms = {
  /** Finance's, whose budget bears the pay. */
  department_id: Optional(Id),
  needs_fingerprint_clearance: Optional(Type.Boolean()),
  credential_type_ids: Optional(Type.Array(Id, { maxItems: 20, uniqueItems: true })),
  job_description: Optional(JobDescription),
};

const positionEntity = collection(
  Shape({
    position_id: Id,
    organization_id: Id,
    ...names,
    is_clinical: Type.Boolean(),
    ...terms,
    is_active: Type.Boolean(),
    version: Version,
  }),
  {
    type: 'hr_position',
    label: 'Position',
    path: '/positions',
    idField: 'position_id',
    notFound: 'POSITION_NOT_FOUND',
    permissions: { view: 'hr.employees.view', update: 'hr.positions.update' },
    table: (db) => db.positions,
    present: (rows) =>
      rows.map((row) => ({
        ...plain(row),
        job_description: row.job_description ? fromJson(JobDescription, row.job_description) : undefined,
      })),
    list: {
      summary: 'List positions',
      filters: { is_active: Type.Boolean() },
      orderBy: [{ title: 'asc' }],
    },
  },
);

const checkTypes = ({ load }: Work, ids: readonly string[] = []) =>
  Promise.all(ids.map((id) => load(credentialType, id)));

export const positions: Feature = {
  aggregates: [position],
  views: [stateView('positions', position, (state) => [{ job_description: undefined, ...state }])],
  entities: [positionEntity],
  routes: [
    positionEntity.list,
    route({
      method: 'POST',
      path: '/positions',
      summary: 'Add a position. Whether it is clinical cannot be changed later',
      permission: 'hr.positions.create',
      body: Shape({ ...names, is_clinical: Optional(Type.Boolean()), ...terms }),
      status: 201,
      writes: positionEntity,
      response: positionEntity.Record,
      async handle({ body }, context) {
        if (body.department_id)
          await readAsCaller(context, `/fa/departments/${body.department_id}`, 'DEPARTMENT_NOT_FOUND');
        return context.transact(async (work) => {
          await checkTypes(work, body.credential_type_ids);
          const defaults = { is_clinical: false, needs_fingerprint_clearance: false, credential_type_ids: [] };
          return recordOf(
            work,
            await work.append(position, work.newId(), created({ ...defaults, ...body, is_active: true })),
          );
        });
      },
    }),

    route({
      method: 'PATCH',
      path: '/positions/:id',
      summary: 'Change a position, or stop hiring for it',
      permission: 'hr.positions.update',
      params: ById,
      target: position,
      body: Shape({ ...Type.Partial(Shape(names)).properties, ...terms, is_active: Optional(Type.Boolean()) }),
      writes: positionEntity,
      response: positionEntity.Record,
      async handle({ params: { id }, body }, context) {
        if (body.department_id)
          await readAsCaller(context, `/fa/departments/${body.department_id}`, 'DEPARTMENT_NOT_FOUND');
        return context.transact(async (work) => {
          await checkTypes(work, body.credential_type_ids);
          work.schedule(reviewHolders, { positionId: id });
          return recordOf(work, await work.execute(position, id, () => [revised(body)], undefined));
        });
      },
    }),
  ],
};
