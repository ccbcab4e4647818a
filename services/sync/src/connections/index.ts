import { ById, Choice, Id, Label, Line, OrNull, Page, paging, Shape, Version } from '@hearth/contracts';
import {
  actorOf,
  type Feature,
  invalid,
  issueToken,
  type Outcome,
  pageOf,
  plainRows,
  refuse,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { adapterNames, adapters } from '../adapters/index.ts';
import { command, job, query, route, stateView } from '../toolkit.ts';
import { refreshToken } from './access.ts';
import {
  accessGiven,
  type Connection,
  Credentials,
  connection,
  connectionStatuses,
  hookSet,
  made,
  removed,
  revised,
  WebhookSecrets,
} from './connection.ts';
import { HOOK_PREFIX, hookRoute } from './hooks.ts';
import { scheduleNext, syncOnSchedule } from './schedule.ts';

const { Optional } = Type;

const Minutes = Type.Integer({ minimum: 15, maximum: 7 * 24 * 60 });

const listed = {
  connection_id: Id,
  name: Line(200),
  adapter: Label(adapterNames),
  base_url: Optional(Type.String()),
  status: Label(connectionStatuses),
  sync_every_minutes: Optional(Minutes),
  owner_id: Id,
  version: Version,
};
const ConnectionRecord = Shape({
  ...listed,
  webhook_path: Optional(Type.String()),
  webhook_secret_count: Type.Integer(),
});

const rowOf = ({ connection_id, name, adapter, base_url, status, sync_every_minutes, owner_id }: Connection) => ({
  connection_id,
  name,
  adapter,
  base_url,
  status,
  sync_every_minutes,
  owner_id,
});

const answer = ({ state, version }: Outcome<Connection>) => ({
  ...rowOf(state),
  version,
  webhook_path: state.hookToken && `/api/v1/sync/hooks/${state.hookToken}`,
  webhook_secret_count: state.webhookSecrets?.length ?? 0,
});

const forgetSecrets = job<{ connectionId: string }>('forget_secrets', ({ connectionId }, { erasePerson }) =>
  erasePerson(connectionId),
);

interface Given {
  readonly credentials?: Credentials;
  readonly webhook_secrets?: string[];
  readonly sync_every_minutes?: number | null;
  readonly base_url?: string;
}

/** Keeps whichever secrets were given, and sets the next timer. */
async function complete(work: Work, id: string, given: Given) {
  const { adapter, hookToken } = await work.load(connection, id);
  const { credentials, webhook_secrets: webhookSecrets, sync_every_minutes, base_url } = given;
  const [field] =
    Object.entries({ credentials, webhook_secrets: webhookSecrets?.[0], sync_every_minutes, base_url }).find(
      ([, value]) => value,
    ) ?? [];
  if (field && !adapters[adapter].remote)
    throw invalid([{ field, problem: 'is not for a connection that takes files' }]);
  if (credentials) await work.append(connection, id, accessGiven({}, { subjectId: id, details: { credentials } }));
  if (adapters[adapter].remote && (webhookSecrets || !hookToken)) {
    const details = { webhookSecrets, hookToken: hookToken ?? issueToken(HOOK_PREFIX, work.organizationId, id).token };
    await work.append(connection, id, hookSet({}, { subjectId: id, details }));
  }
  const outcome = await work.append(connection, id);
  scheduleNext(work, outcome.state);
  return answer(outcome);
}

async function inUse({ load }: Work, id: string): Promise<Connection> {
  const state = await load(connection, id);
  if (state.status === 'removed') throw refuse('SYNC_CONNECTION_NOT_FOUND');
  return state;
}

const secrets = { credentials: Optional(Credentials), webhook_secrets: Optional(WebhookSecrets) };
const changing = {
  permission: 'sync.connections.manage',
  params: ById,
  target: connection,
  response: ConnectionRecord,
} as const;

const routes = [
  route({
    method: 'GET',
    path: '/adapters',
    summary: 'List the kinds of connection, each with its entities in the order in which they are synced',
    permission: 'sync.connections.view',
    response: Shape({
      adapters: Type.Array(
        Shape({
          adapter: Label(adapterNames),
          label: Type.String(),
          takes_files: Type.Boolean(),
          entities: Type.Array(
            Shape({ entity: Type.String(), needs: Type.Array(Type.String()), prefers: Type.Array(Type.String()) }),
          ),
        }),
      ),
    }),
    handle: async () => ({
      adapters: Object.entries(adapters).map(([adapter, { label, remote, order }]) => ({
        adapter,
        label,
        takes_files: !remote,
        entities: order,
      })),
    }),
  }),

  route({
    method: 'POST',
    path: '/connections',
    summary: 'Connect another system. Its secrets are never shown again',
    permission: 'sync.connections.manage',
    body: Shape({
      name: Line(200),
      adapter: Choice(adapterNames),
      ...secrets,
      sync_every_minutes: Optional(Minutes),
      base_url: Optional(Type.String({ maxLength: 200, description: "An origin, in place of the system's usual one" })),
    }),
    status: 201,
    response: ConnectionRecord,
    async handle({ body }, { transact, outside, member }) {
      const { name, adapter, sync_every_minutes } = body;
      const { remote } = adapters[adapter];
      if (remote && !body.credentials) throw invalid([{ field: 'credentials', problem: 'is required' }]);
      if (body.base_url) outside.check('base_url', body.base_url);
      const base_url = remote && new URL(body.base_url || remote.defaultUrl).origin;
      return transact(async (work) => {
        const id = work.newId();
        await work.append(
          connection,
          id,
          made({ name, adapter, base_url, sync_every_minutes, owner_id: member.userId }),
        );
        return complete(work, id, body);
      });
    },
  }),

  query({
    path: '/connections',
    summary: 'List connections to other systems',
    permission: 'sync.connections.view',
    query: Shape(paging),
    response: Page({ connections: Type.Array(Shape(listed)) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const where = { status: { not: 'removed' } };
      const rows = await db.connections.findMany({
        where,
        orderBy: [{ name: 'asc' }, { connection_id: 'asc' }],
        ...window,
      });
      return { connections: plainRows(rows), ...counts(await db.connections.count({ where })) };
    },
  }),

  route({
    method: 'GET',
    path: '/connections/:id',
    summary: 'Read a connection',
    permission: 'sync.connections.view',
    params: ById,
    response: ConnectionRecord,
    handle: ({ params }, { inspect }) => inspect(async ({ append }) => answer(await append(connection, params.id))),
  }),

  command({
    ...changing,
    method: 'PATCH',
    path: '/connections/:id',
    summary: 'Change a connection. Its scheduled and webhook runs then have your rights',
    body: Shape({ name: Optional(Line(200)), ...secrets, sync_every_minutes: Optional(OrNull(Minutes)) }),
    async handle({ params: { id }, body }, work) {
      const { name, sync_every_minutes } = { ...(await inUse(work, id)), ...body };
      await work.append(
        connection,
        id,
        revised({ name, sync_every_minutes: sync_every_minutes ?? undefined, owner_id: actorOf(work) }),
      );
      return complete(work, id, body);
    },
  }),

  command({
    ...changing,
    method: 'POST',
    path: '/connections/:id/remove',
    summary:
      'Remove a connection and destroy its secrets. Its records stay, and a new connection would bring them in again',
    async handle({ params: { id } }, work) {
      await inUse(work, id);
      work.schedule(forgetSecrets, { connectionId: id });
      return answer(await work.append(connection, id, removed({})));
    },
  }),

  hookRoute,
];

export const connections: Feature = {
  aggregates: [connection],
  views: [stateView('connections', connection, (state) => [rowOf(state)])],
  routes,
  jobs: [refreshToken, syncOnSchedule, forgetSecrets],
};
