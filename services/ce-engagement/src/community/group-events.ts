import { ById, Id, Instant, Line, OrNull, Shape, Version } from '@hearth/contracts';
import { aggregate, type Feature, internal, inUtc, invalid, plainRows, recordOf, type Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { collection, command, stateView } from '../toolkit.ts';
import { withChanges } from './changes.ts';
import { Description, group } from './groups.ts';

const { Optional } = Type;

const Details = Shape({
  group_id: Id,
  name: Line(200),
  description: Optional(Description),
  starts_at: Instant,
  ends_at: Optional(Instant),
  is_cancelled: Optional(Type.Boolean()),
});
type Details = Static<typeof Details>;

/** The first plans it, and each later one replaces the plan. */
const planned = internal('ce_group_event_planned').of<Required<Pick<Details, 'is_cancelled'>> & Details>();

const groupEvent = aggregate<Details & { group_event_id: string; is_cancelled: boolean }>('group_event', {
  notFound: 'GROUP_EVENT_NOT_FOUND',
}).startsWith(planned, ({ streamId, data }) => ({ ...data, group_event_id: streamId }));

async function plan(work: Work, id: string, { group_id, name, description, is_cancelled = false, ...times }: Details) {
  await work.load(group, group_id);
  const [starts_at, ends_at] = [inUtc(times.starts_at), times.ends_at && inUtc(times.ends_at)];
  if (ends_at && ends_at < starts_at) throw invalid([{ field: 'ends_at', problem: 'is before the start' }]);
  return recordOf(
    work,
    await work.append(groupEvent, id, planned({ group_id, name, description, starts_at, ends_at, is_cancelled })),
  );
}

const entity = collection(Shape({ group_event_id: Id, organization_id: Id, ...Details.properties, version: Version }), {
  type: 'ce_group_event',
  label: 'Group event',
  path: '/group-events',
  idField: 'group_event_id',
  notFound: 'GROUP_EVENT_NOT_FOUND',
  permissions: { view: 'ce.groups.view', update: 'ce.groups.update' },
  table: (db) => db.group_events,
  present: plainRows,
  list: {
    summary: "List groups' events, latest first",
    filters: { group_id: Id, is_cancelled: Type.Boolean() },
    orderBy: [{ starts_at: 'desc' }],
  },
});

export const groupEvents: Feature = {
  aggregates: [groupEvent],
  views: [stateView('group_events', groupEvent, (state) => [state])],
  entities: [entity],
  routes: [
    entity.list,
    command({
      method: 'POST',
      path: '/group-events',
      summary: "Plan a group's event",
      permission: 'ce.groups.create',
      body: Details,
      status: 201,
      writes: entity,
      response: entity.Record,
      handle: ({ body }, work) => plan(work, work.newId(), body),
    }),
    command({
      method: 'PATCH',
      path: '/group-events/:id',
      summary: "Change or cancel a group's event",
      permission: 'ce.groups.update',
      params: ById,
      target: groupEvent,
      body: Shape({
        ...Type.Partial(Details).properties,
        description: Optional(OrNull(Description)),
        ends_at: Optional(OrNull(Instant)),
      }),
      writes: entity,
      response: entity.Record,
      handle: async ({ params: { id }, body }, work) =>
        plan(work, id, withChanges(await work.load(groupEvent, id), body)),
    }),
  ],
};
