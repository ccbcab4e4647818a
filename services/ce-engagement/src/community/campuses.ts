import { ById, Id, Line, OrNull, Shape, Version } from '@hearth/contracts';
import { aggregate, type Feature, internal, plainRows, recordOf } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { collection, command, stateView } from '../toolkit.ts';
import { type Changes, withChanges } from './changes.ts';

const { Optional } = Type;

const [Street, Place, PostalCode] = [Line(200), Line(100), Line(20)];
const Details = Shape({
  name: Line(200),
  line1: Optional(Street),
  city: Optional(Place),
  region: Optional(Place),
  postal_code: Optional(PostalCode),
  is_active: Optional(Type.Boolean()),
});
type Details = Static<typeof Details>;

const opened = internal('ce_campus_opened').of<Details>();
const revised = internal('ce_campus_revised').of<Changes<Details>>();

/** A place where people gather. Unlike a site, it has no beds, staff or books. */
export const campus = aggregate<Details & { campus_id: string; is_active: boolean }>('campus', {
  notFound: 'CAMPUS_NOT_FOUND',
})
  .startsWith(opened, ({ streamId, data }) => ({ campus_id: streamId, is_active: true, ...data }))
  .on(revised, (state, { data }) => withChanges(state, data));

const entity = collection(Shape({ campus_id: Id, organization_id: Id, ...Details.properties, version: Version }), {
  type: 'ce_campus',
  label: 'Campus',
  path: '/campuses',
  idField: 'campus_id',
  notFound: 'CAMPUS_NOT_FOUND',
  permissions: { view: 'ce.groups.view', update: 'ce.groups.update' },
  table: (db) => db.campuses,
  present: plainRows,
  list: { summary: 'List campuses', filters: { is_active: Type.Boolean() }, orderBy: [{ name: 'asc' }] },
});

export const campuses: Feature = {
  aggregates: [campus],
  views: [stateView('campuses', campus, (state) => [state])],
  entities: [entity],
  routes: [
    entity.list,
    command({
      method: 'POST',
      path: '/campuses',
      summary: 'Add a place where people gather',
      permission: 'ce.groups.create',
      body: Details,
      status: 201,
      writes: entity,
      response: entity.Record,
      handle: async ({ body }, work) => recordOf(work, await work.append(campus, work.newId(), opened(body))),
    }),
    command({
      method: 'PATCH',
      path: '/campuses/:id',
      summary: 'Change or close a campus',
      permission: 'ce.groups.update',
      params: ById,
      target: campus,
      body: Shape({
        ...Type.Partial(Details).properties,
        line1: Optional(OrNull(Street)),
        city: Optional(OrNull(Place)),
        region: Optional(OrNull(Place)),
        postal_code: Optional(OrNull(PostalCode)),
      }),
      writes: entity,
      response: entity.Record,
      handle: async ({ params, body }, work) =>
        recordOf(work, await work.execute(campus, params.id, () => [revised(body)], undefined)),
    }),
  ],
};
