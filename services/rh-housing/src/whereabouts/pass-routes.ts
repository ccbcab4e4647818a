import { ById, Choice, Id, Instant, Label, Line, Shape } from '@hearth/contracts';
import { inUtc, plainRows, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { ofResident, stayFields, stayFilters, stayOf } from '../episodes/stay-record.ts';
import { collection, command } from '../toolkit.ts';
import { decide, pass, passStatuses, request } from './pass.ts';

export const passEntity = collection(
  Shape({
    pass_id: Id,
    ...stayFields,
    leaves_at: Instant,
    returns_at: Instant,
    destination: Type.Optional(Line(200)),
    status: Label(passStatuses),
    decided_by: Type.Optional(Id),
  }),
  {
    type: 'rh_pass',
    label: 'Pass',
    path: '/passes',
    idField: 'pass_id',
    notFound: 'PASS_NOT_FOUND',
    permissions: { view: 'rh.passes.read', update: 'rh.passes.update' },
    hideable: ['destination'],
    ...ofResident,
    table: (db) => db.passes,
    present: plainRows,
    list: {
      summary: 'List passes, latest first',
      filters: { ...stayFilters, status: Choice(passStatuses) },
      orderBy: [{ leaves_at: 'desc' }],
    },
  },
);

const writing = { method: 'POST', writes: passEntity, response: passEntity.Record } as const;

export const passRoutes = [
  passEntity.list,
  command({
    ...writing,
    path: '/passes',
    summary: 'Ask for a pass to be away beyond the curfew',
    permission: 'rh.passes.create',
    body: Shape({ episode_id: Id, leaves_at: Instant, returns_at: Instant, destination: Line(200) }),
    status: 201,
    async handle({ body: { episode_id, leaves_at, returns_at, destination } }, work) {
      const times = { leaves_at: inUtc(leaves_at), returns_at: inUtc(returns_at) };
      const stay = await stayOf(work, episode_id);
      return recordOf(work, await work.start(pass, work.newId(), request, { stay, destination, ...times }));
    },
  }),

  command({
    ...writing,
    path: '/passes/:id/decide',
    summary: 'Approve or deny a pass',
    permission: 'rh.passes.approve',
    params: ById,
    target: pass,
    body: Shape({ decision: Choice(['approved', 'denied']) }),
    handle: async ({ params, body }, work) =>
      recordOf(work, await work.execute(pass, params.id, decide, body.decision)),
  }),
];
