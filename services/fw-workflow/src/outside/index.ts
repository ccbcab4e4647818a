import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { ById, Id, Label, Line, Page, paging, Shape, Version } from '@hearth/contracts';
import { type Feature, invalid, type Outside, pageOf, plain, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { Json, JsonObject, Whole } from '../shapes.ts';
import { command, query, route, stateView } from '../toolkit.ts';
import { Auth } from './auth.ts';
import { attemptCall, delaySecondsOf } from './call.ts';
import {
  type ApiConnection,
  apiConnection,
  connectionRemoved,
  connectionSaved,
  credentialsFor,
} from './connections.ts';
import { fillRequest, HttpRequest, problemsWithRequest } from './request.ts';

const { Optional } = Type;

/** A caller is waiting, so a step's waits are shortened to a fortieth, and none begins after this long. */
const PATIENCE_MS = 20_000;

const Settings = Shape({ name: Line(200), origin: Line(300), auth: Auth });
const Connection = Shape({
  api_connection_id: Id,
  name: Line(200),
  origin: Line(300),
  auth_type: Label(['none', 'api_key', 'bearer', 'basic', 'oauth2']),
  is_active: Type.Boolean(),
  version: Version,
});

const rowOf = ({ name, origin, authType, isActive }: ApiConnection, api_connection_id: string) => ({
  api_connection_id,
  name,
  origin,
  auth_type: authType,
  is_active: isActive,
});

/** The credentials must be given with every change, so that nobody can point saved ones at an origin of their own. */
async function save(
  work: Work,
  outside: Outside,
  id: string,
  { name, origin: given, auth }: Type.Static<typeof Settings>,
) {
  outside.check('origin', given);
  if (auth.type === 'oauth2') outside.check('auth.config.token_url', auth.config.token_url);
  const { origin, href } = new URL(given);
  if (href !== `${origin}/`) throw invalid([{ field: 'origin', problem: 'must be a scheme and a host, with no path' }]);
  const saved = connectionSaved({ name, origin, authType: auth.type }, { subjectId: id, details: { auth } });
  const { state, version } = await work.append(apiConnection, id, saved);
  return { ...rowOf(state, id), version };
}

const routes = [
  route({
    method: 'POST',
    path: '/api-connections',
    summary: 'Save credentials for one origin. They are never shown again',
    permission: 'fw.api_connections.create',
    body: Settings,
    status: 201,
    response: Connection,
    handle: ({ body }, { transact, outside }) => transact((work) => save(work, outside, work.newId(), body)),
  }),

  route({
    method: 'PUT',
    path: '/api-connections/:id',
    summary: 'Replace a connection and its credentials',
    permission: 'fw.api_connections.update',
    params: ById,
    target: apiConnection,
    body: Settings,
    response: Connection,
    handle: ({ params, body }, { transact, outside }) =>
      transact(async (work) => {
        await work.load(apiConnection, params.id);
        return save(work, outside, params.id, body);
      }),
  }),

  command({
    method: 'DELETE',
    path: '/api-connections/:id',
    summary: 'Stop a connection from being used',
    permission: 'fw.api_connections.update',
    params: ById,
    response: Connection,
    async handle({ params }, { execute }) {
      const { state, version } = await execute(apiConnection, params.id, () => [connectionRemoved({})], undefined);
      return { ...rowOf(state, params.id), version };
    },
  }),

  query({
    path: '/api-connections',
    summary: 'List saved connections',
    permission: 'fw.api_connections.view',
    query: Shape(paging),
    response: Page({ api_connections: Type.Array(Connection) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const rows = await db.api_connections.findMany({
        orderBy: [{ name: 'asc' }, { api_connection_id: 'asc' }],
        ...window,
      });
      return { api_connections: rows.map(plain), ...counts(await db.api_connections.count()) };
    },
  }),

  route({
    method: 'POST',
    path: '/workflow-api-action',
    summary: 'Make the call of an HTTP step now',
    permission: 'fw.api_connections.call',
    requestsPerMinute: 50,
    auditsReads: true,
    body: Shape({
      config: Shape({ ...HttpRequest.properties, auth: Optional(Auth), timeout_ms: Optional(Whole(100, 30_000)) }),
      variables: Optional(JsonObject),
      execution_id: Optional(Id),
    }),
    response: Shape({
      status: Type.Integer(),
      data: Json,
      headers: JsonObject,
      duration_ms: Type.Integer(),
      retries_attempted: Type.Integer(),
      execution_id: Optional(Id),
    }),
    async handle({ body: { config, variables = {}, execution_id } }, { inspect, outside, headers }) {
      const problems = problemsWithRequest(config);
      if (problems.length > 0) throw invalid(problems.map((each) => ({ ...each, field: `config.${each.field}` })));
      const key = String(headers['idempotency-key'] ?? randomUUID());
      const request = fillRequest({ ...config, headers: { 'idempotency-key': key, ...config.headers } }, variables);
      const auth =
        config.connection_id || !config.auth ? await inspect((work) => credentialsFor(work, request)) : config.auth;
      const startedAt = Date.now();
      for (let attempts = 1; ; attempts++) {
        const call = await attemptCall(outside, request, auth);
        const tally = { duration_ms: Date.now() - startedAt, retries_attempted: attempts - 1 };
        if (call.answer) return { ...call.answer, ...tally, execution_id };
        const seconds =
          call.isPassing && tally.duration_ms < PATIENCE_MS ? delaySecondsOf(config.retry, attempts) : undefined;
        if (seconds !== undefined) await pause((seconds * 1000) / 40);
        else if (!call.isPassing || attempts === 1) throw call.refusal;
        else
          throw refuse('MAX_RETRIES_EXCEEDED', {
            ...call.refusal.details,
            external_error: call.refusal.code,
            retries_attempted: attempts - 1,
          });
      }
    },
  }),
];

export const outsideCalls: Feature = {
  aggregates: [apiConnection],
  views: [stateView('api_connections', apiConnection, (state, id) => [rowOf(state, id)])],
  routes,
};
