import {
  ById,
  Choice,
  Id,
  Instant,
  itChangeSubmitted,
  Label,
  Line,
  Page,
  paging,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import {
  actorOf,
  customFilter,
  type Feature,
  fromJson,
  inUtc,
  type MemberContext,
  nextNumber,
  notice,
  type Outcome,
  pageOf,
  plain,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { changesModel } from '../../prisma/generated/models.ts';
import { assetsInUse } from '../assets/inventory.ts';
import { userNames } from '../names.ts';
import { shown } from '../records.ts';
import { command, entity, route, stateView } from '../toolkit.ts';
import {
  type Change,
  cancel,
  change,
  changeStatuses,
  changeTypes,
  implement,
  outcomes,
  propose,
  review,
  risks,
  withStatus,
} from './change.ts';

const { Optional } = Type;

const AssetIds = Type.Array(Id, { maxItems: 200 });
const plan = {
  title: Line(200),
  description: Optional(Text(5000)),
  rollback_plan: Optional(Text(5000)),
  planned_at: Instant,
};
const verdict = { approved: Type.Boolean(), comments: Optional(Text(2000)) };
const Approvals = Type.Array(Shape({ ...verdict, decided_by: Id, decided_at: Instant }));
const Implementations = Type.Array(
  Shape({ outcome: Label(outcomes), notes: Optional(Text(2000)), implemented_by: Id, implemented_at: Instant }),
);

async function present(context: MemberContext, rows: readonly changesModel[]) {
  const changes = rows.map(plain);
  const names = await userNames(
    context,
    changes.flatMap((each) => [each.requester_id, each.implementer_id]),
  );
  return changes.map((each) => ({
    ...each,
    requester_name: names.get(each.requester_id),
    implementer_name: names.get(each.implementer_id),
    approvals: fromJson(Approvals, each.approvals),
    implementations: fromJson(Implementations, each.implementations),
  }));
}

const changeEntity = entity(
  Shape({
    change_id: Id,
    organization_id: Id,
    change_number: Type.String(),
    ...plan,
    change_type: Label(changeTypes),
    risk: Label(risks),
    asset_ids: AssetIds,
    status: Label(changeStatuses),
    requester_id: Id,
    requester_name: Optional(Type.String()),
    implementer_id: Optional(Id),
    implementer_name: Optional(Type.String()),
    approvals_needed: Type.Integer(),
    approvals: Approvals,
    implementations: Implementations,
    version: Version,
  }),
  {
    type: 'it_change',
    label: 'Change',
    path: '/changes',
    idField: 'change_id',
    notFound: 'CHANGE_NOT_FOUND',
    permissions: { view: 'it.changes.view', update: 'it.changes.update' },
    find: async (change_id, context) =>
      (await present(context, await context.read((db) => db.changes.findMany({ where: { change_id } })))).at(0),
  },
);

const answer = (work: Work, outcome: Outcome<Change>) => shown(work, { ...outcome, state: withStatus(outcome.state) });

const onChange = { method: 'POST', params: ById, target: change, response: changeEntity.Record } as const;

const routes = [
  route({
    method: 'GET',
    path: '/changes',
    summary: 'List changes, latest first',
    permission: 'it.changes.view',
    query: Shape({
      status: Optional(Choice(changeStatuses)),
      ...changeEntity.filter,
      ...paging,
      limit: Optional(Type.Integer({ minimum: 1, maximum: 500, description: 'In place of page_size' })),
    }),
    response: Page({ changes: Type.Array(changeEntity.Record) }),
    async handle({ query }, context) {
      const { window, counts } = pageOf({ page: query.page, page_size: query.limit ?? query.page_size });
      const where = { status: query.status, ...customFilter(query) };
      const { rows, total } = await context.read(async (db) => ({
        rows: await db.changes.findMany({ where, orderBy: { change_number: 'desc' }, ...window }),
        total: await db.changes.count({ where }),
      }));
      return { changes: await present(context, rows), ...counts(total) };
    },
  }),

  command({
    method: 'POST',
    path: '/changes',
    summary: 'Propose a change to a system',
    permission: 'it.changes.create',
    body: Shape({ ...plan, change_type: Choice(changeTypes), risk: Choice(risks), asset_ids: Optional(AssetIds) }),
    status: 201,
    writes: changeEntity,
    response: changeEntity.Record,
    async handle({ body }, work) {
      const change_id = work.newId();
      const proposal = {
        ...body,
        change_id,
        asset_ids: await assetsInUse(work, 'asset_ids', body.asset_ids ?? []),
        change_number: await nextNumber(work, 'CHG'),
        planned_at: inUtc(body.planned_at),
        requester_id: actorOf(work),
      };
      return answer(work, await work.start(change, change_id, propose, proposal));
    },
  }),

  command({
    ...onChange,
    path: '/changes/:id/approve',
    summary: 'Approve or reject a change that you neither asked for nor made',
    permission: 'it.changes.approve',
    body: Shape(verdict),
    handle: async ({ params, body }, work) =>
      answer(work, await work.execute(change, params.id, review, { ...body, decided_by: actorOf(work) })),
  }),

  command({
    ...onChange,
    path: '/changes/:id/implement',
    summary: 'Record an attempt to make a change',
    permission: 'it.changes.update',
    body: Shape({ outcome: Choice(outcomes), notes: Optional(Text(2000)) }),
    handle: async ({ params, body }, work) =>
      answer(work, await work.execute(change, params.id, implement, { ...body, implemented_by: actorOf(work) })),
  }),

  command({
    ...onChange,
    path: '/changes/:id/cancel',
    summary: 'Call off a change that has not been made',
    permission: 'it.changes.update',
    handle: async ({ params }, work) => answer(work, await work.execute(change, params.id, cancel, undefined)),
  }),
];

export const changes: Feature = {
  aggregates: [change],
  views: [stateView('changes', change, (state) => [withStatus(state)])],
  entities: [changeEntity],
  routes,
  notices: [
    notice(itChangeSubmitted, {
      when: { field: 'change_type', operator: 'not_equals', value: 'standard' },
      title: '{change_number} awaits approval',
      link: '/it/changes/{change_id}',
      to: { permission: 'it.changes.approve' },
    }),
  ],
};
