import { Amount, ById, Choice, Id, Line, Page, paging, Shape, Text, toCents } from '@hearth/contracts';
import {
  customFilter,
  knownMember,
  type Member,
  type Paging,
  pageOf,
  plain,
  refuse,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { approval_requestsWhereInput } from '../../prisma/generated/models.ts';
import { activeAmong } from '../people.ts';
import { command, type Db, query, route } from '../toolkit.ts';
import { type Actor, answer, delegate, escalate, withdraw } from './decisions.ts';
import { type Request, request, standingOf } from './request.ts';
import { proceed, submitRequest } from './start.ts';
import { priorities, requestEntity, requestStatuses, rowOf, shown } from './views.ts';

const { Optional } = Type;

const Requests = Page({ approval_requests: Type.Array(requestEntity.Record) });
const onRequest = { method: 'POST', params: ById, target: request, response: requestEntity.Record } as const;

const responseOf = ({ organizationId }: Work, { state, version }: { state: Request; version: number }) =>
  shown({ ...rowOf(state), organization_id: organizationId, version });

async function list(db: Db, where: approval_requestsWhereInput, paged: Paging) {
  const { window, counts } = pageOf(paged);
  const orderBy = [{ submitted_at: 'desc' as const }, { request_id: 'desc' as const }];
  const rows = await db.approval_requests.findMany({ where, orderBy, ...window });
  return { approval_requests: rows.map(plain).map(shown), ...counts(await db.approval_requests.count({ where })) };
}

async function actorIn(work: Work, requestId: string, { userId, session }: Member): Promise<Actor> {
  const [state, { roles, siteRoles = [] }] = await Promise.all([
    work.load(request, requestId),
    work.load(knownMember, userId),
  ]);
  // Without a session it is a program that acts in someone's name.
  if (!session) throw refuse('NOT_AN_APPROVER');
  const here = siteRoles.filter(({ site_ids }) => state.siteId && site_ids.includes(state.siteId));
  const wanted = standingOf(state).step?.approvers.roles ?? [];
  return { userId, holdsRole: [...roles, ...here.map(({ role }) => role)].some((role) => wanted.includes(role)) };
}

async function checkActive(work: Work, field: string, userIds: readonly string[]): Promise<void> {
  await Promise.all(userIds.map((id) => work.load(knownMember, id)));
  if ((await activeAmong(work, userIds)).length < userIds.length) throw refuse('APPROVER_NOT_ELIGIBLE', { field });
}

export const requestRoutes = [
  route({
    method: 'POST',
    path: '/approval-requests',
    summary: 'Ask a chain for its approval',
    permission: 'fw.approval_requests.create',
    body: Shape({ chain_id: Id, title: Line(200), amount: Optional(Amount), priority: Optional(Choice(priorities)) }),
    status: 201,
    writes: requestEntity,
    response: requestEntity.Record,
    handle: ({ body: { chain_id, title, amount, priority = 'normal' } }, { transact, member }) =>
      transact(async (work) => {
        const id = work.newId();
        // It is its own source. If callers could name one, they could take a bill to a lenient chain.
        const source = { source_type: 'entity', source_id: id } as const;
        const amountCents = amount === undefined ? undefined : toCents(amount);
        const terms = { request_id: id, chain_id, submitted_by: member.userId, priority, amountCents, ...source };
        return responseOf(work, await submitRequest(work, terms, title));
      }),
  }),

  route({
    ...onRequest,
    path: '/approval-requests/:id/decide',
    summary: 'Approve or reject a request that waits for you',
    permission: 'fw.self.approve',
    body: Shape({ decision: Choice(['approved', 'rejected']), comment: Optional(Text(2000)) }),
    handle: ({ params: { id }, body }, { transact, member }) =>
      transact(async (work) => {
        const actor = await actorIn(work, id, member);
        return responseOf(work, await proceed(work, await work.execute(request, id, answer, { ...actor, ...body })));
      }),
  }),

  route({
    ...onRequest,
    path: '/approval-requests/:id/delegate',
    summary: 'Hand your part in a request to someone else',
    permission: 'fw.self.approve',
    body: Shape({ user_id: Id, comment: Optional(Text(2000)) }),
    handle: ({ params: { id }, body: { user_id: toUserId, comment } }, { transact, member }) =>
      transact(async (work) => {
        const actor = await actorIn(work, id, member);
        await checkActive(work, 'user_id', [toUserId]);
        return responseOf(work, await work.execute(request, id, delegate, { ...actor, toUserId, comment }));
      }),
  }),

  command({
    ...onRequest,
    path: '/approval-requests/:id/escalate',
    summary: "Let more people answer a request's open step",
    permission: 'fw.approval_requests.escalate',
    body: Shape({ user_ids: Type.Array(Id, { minItems: 1, maxItems: 20, uniqueItems: true }) }),
    async handle({ params: { id }, body: { user_ids: userIds } }, work) {
      await work.load(request, id);
      await checkActive(work, 'user_ids', userIds);
      return responseOf(work, await work.execute(request, id, escalate, { reason: 'manual', userIds }));
    },
  }),

  route({
    ...onRequest,
    path: '/approval-requests/:id/withdraw',
    summary: 'Withdraw a request of yours, which counts as a rejection',
    permission: 'fw.self.withdraw',
    handle: ({ params }, { transact, member }) =>
      transact(async (work) => responseOf(work, await work.execute(request, params.id, withdraw, member.userId))),
  }),

  query({
    path: '/approval-requests',
    summary: 'List approval requests, latest first',
    permission: 'fw.approval_requests.read',
    query: Shape({
      status: Optional(Choice(requestStatuses)),
      source_id: Optional(Id),
      ...requestEntity.filter,
      ...paging,
    }),
    response: Requests,
    handle: ({ query }, db) =>
      list(db, { status: query.status, source_id: query.source_id, ...customFilter(query) }, query),
  }),

  route({
    method: 'GET',
    path: '/my-approvals',
    summary: 'List the requests that wait for your answer',
    permission: 'fw.self.view',
    live: ['approval_requests'],
    requestsPerMinute: 3000,
    query: Shape(paging),
    response: Requests,
    handle: ({ query }, { read, member: { userId } }) =>
      read(async (db) => {
        const { holdings = [] } = (await db.role_holders.findFirst({ where: { user_id: userId } })) ?? {};
        const byRole = { open_to: { hasSome: holdings }, NOT: { closed_to: { has: userId } } };
        return list(db, { status: 'pending', OR: [{ waiting_for: { has: userId } }, byRole] }, query);
      }),
  }),
];
