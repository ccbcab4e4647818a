import { ById, Id, Line, OrNull, Shape, Text, Version } from '@hearth/contracts';
import { aggregate, type Feature, internal, plainRows, recordOf } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { collection, command, stateView } from '../toolkit.ts';
import { type Changes, withChanges } from './changes.ts';

const { Optional } = Type;

export const Description = Text(5000);
const Schedule = Line(500);

const Details = Shape({
  name: Line(200),
  description: Optional(Description),
  schedule: Optional(Schedule),
  is_active: Optional(Type.Boolean()),
});
type Details = Static<typeof Details>;

const formed = internal('ce_group_formed').of<Details>();
const revised = internal('ce_group_revised').of<Changes<Details>>();

export const group = aggregate<Details & { group_id: string; is_active: boolean }>('group', {
  notFound: 'COMMUNITY_GROUP_NOT_FOUND',
})
  .startsWith(formed, ({ streamId, data }) => ({ group_id: streamId, is_active: true, ...data }))
  .on(revised, (state, { data }) => withChanges(state, data));

const entity = collection(Shape({ group_id: Id, organization_id: Id, ...Details.properties, version: Version }), {
  type: 'ce_group',
  label: 'Community group',
  path: '/groups',
  idField: 'group_id',
  notFound: 'COMMUNITY_GROUP_NOT_FOUND',
  permissions: { view: 'ce.groups.view', update: 'ce.groups.update' },
  table: (db) => db.groups,
  present: plainRows,
  list: {
    summary: 'List community groups',
    filters: { is_active: Type.Boolean() },
    search: ['name'],
    orderBy: [{ name: 'asc' }],
  },
});

const writing = { writes: entity, response: entity.Record };

export const groups: Feature = {
  aggregates: [group],
  views: [stateView('groups', group, (state) => [state])],
  entities: [entity],
  routes: [
    entity.list,
    command({
      ...writing,
      method: 'POST',
      path: '/groups',
      summary: 'Form a community group',
      permission: 'ce.groups.create',
      body: Details,
      status: 201,
      handle: async ({ body }, work) => recordOf(work, await work.append(group, work.newId(), formed(body))),
    }),
    command({
      ...writing,
      method: 'PATCH',
      path: '/groups/:id',
      summary: 'Change or end a community group',
      permission: 'ce.groups.update',
      params: ById,
      target: group,
      body: Shape({
        ...Type.Partial(Details).properties,
        description: Optional(OrNull(Description)),
        schedule: Optional(OrNull(Schedule)),
      }),
      handle: async ({ params, body }, work) =>
        recordOf(work, await work.execute(group, params.id, () => [revised(body)], undefined)),
    }),
  ],
};
