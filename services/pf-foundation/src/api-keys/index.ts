import { ById, Id, Instant, Line, Page, paging, Shape, Version } from '@hearth/contracts';
import {
  API_KEY_PREFIX,
  type Feature,
  invalid,
  issueToken,
  knownSite,
  type Outcome,
  pageOf,
  plain,
} from '@hearth/platform';
import { Type } from 'typebox';
import { sessionOf } from '../credentials/proof.ts';
import { Grants } from '../roles/index.ts';
import { query, route, stateView } from '../toolkit.ts';
import { type ApiKey, apiKey, make, revoke, rotate } from './api-key.ts';

const rowOf = ({ name, createdBy, rotatedAt, access: { api_key_id, grants, site_ids = [], secrets } }: ApiKey) => ({
  api_key_id,
  name,
  grants: [...grants],
  site_ids: [...site_ids],
  is_active: secrets.length > 0,
  created_by: createdBy,
  rotated_at: rotatedAt,
  expires_at: secrets[0]?.expires_at,
});

const responseOf = ({ state, version }: Outcome<ApiKey>) => ({ ...rowOf(state), version });

const KeyResponse = Shape({
  api_key_id: Id,
  name: Line(200),
  grants: Type.Array(Type.String()),
  site_ids: Type.Array(Id),
  is_active: Type.Boolean(),
  created_by: Type.Optional(Id),
  rotated_at: Instant,
  expires_at: Type.Optional(Instant),
  version: Version,
});
const WithSecret = Shape({
  ...KeyResponse.properties,
  key: Type.String({ description: 'Shown this once. Send it as a bearer token.' }),
});

function inFuture(instant: string | undefined, now: string): string | undefined {
  if (instant && Date.parse(instant) <= Date.parse(now))
    throw invalid([{ field: 'expires_at', problem: 'must be in the future' }]);
  return instant && new Date(instant).toISOString();
}

const managing = { method: 'POST', permission: 'pf.api_keys.manage' } as const;

export const apiKeys: Feature = {
  aggregates: [apiKey],
  views: [stateView('api_keys', apiKey, (state) => [rowOf(state)])],
  routes: [
    route({
      ...managing,
      path: '/api-keys',
      summary: 'Make an API key, with grants that you hold yourself',
      body: Shape({
        name: Line(200),
        grants: Grants,
        site_ids: Type.Optional(Type.Array(Id, { minItems: 1, maxItems: 100, uniqueItems: true })),
        expires_at: Type.Optional(Instant),
      }),
      status: 201,
      response: WithSecret,
      handle: ({ body: { name, grants, site_ids, expires_at } }, { member, transact }) =>
        transact(async ({ load, start, newId, organizationId, now }) => {
          sessionOf(member);
          await Promise.all((site_ids ?? []).map((id) => load(knownSite, id)));
          const id = newId();
          const { token, digest } = issueToken(API_KEY_PREFIX, organizationId, id);
          const access = {
            api_key_id: id,
            access_version: 1,
            grants,
            site_ids,
            secrets: [{ digest, expires_at: inFuture(expires_at, now) }],
          };
          return { ...responseOf(await start(apiKey, id, make, { name, access, by: member })), key: token };
        }),
    }),

    route({
      ...managing,
      path: '/api-keys/:id/rotation',
      summary: 'Give a key a new secret. The old one works for the overlap',
      params: ById,
      target: apiKey,
      body: Shape({
        overlap_minutes: Type.Optional(Type.Integer({ minimum: 0, maximum: 10_080, default: 60 })),
        expires_at: Type.Optional(Instant),
      }),
      response: WithSecret,
      handle: ({ params: { id }, body: { overlap_minutes: overlapMinutes = 60, expires_at } }, { member, transact }) =>
        transact(async ({ execute, organizationId, now }) => {
          sessionOf(member);
          const { token, digest } = issueToken(API_KEY_PREFIX, organizationId, id);
          const rotation = { digest, overlapMinutes, expiresAt: inFuture(expires_at, now), by: member };
          return { ...responseOf(await execute(apiKey, id, rotate, rotation)), key: token };
        }),
    }),

    route({
      ...managing,
      method: 'DELETE',
      path: '/api-keys/:id',
      summary: 'Revoke a key for good',
      params: ById,
      target: apiKey,
      response: KeyResponse,
      handle: ({ params }, { member, transact }) =>
        transact(async ({ execute }) => responseOf(await execute(apiKey, params.id, revoke, member))),
    }),

    query({
      path: '/api-keys',
      summary: 'List API keys',
      permission: 'pf.api_keys.view',
      query: Shape(paging),
      response: Page({ api_keys: Type.Array(KeyResponse) }),
      async handle({ query }, db) {
        const { window, counts } = pageOf(query);
        const rows = await db.api_keys.findMany({ orderBy: [{ name: 'asc' }, { api_key_id: 'asc' }], ...window });
        return { api_keys: rows.map(plain), ...counts(await db.api_keys.count()) };
      },
    }),
  ],
};
