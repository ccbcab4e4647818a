import { Choice, cores, Id, Line, Shape } from '@hearth/contracts';
import {
  derivedId,
  digestOf,
  type Feature,
  knownMember,
  matching,
  refuse,
  SERVICE_TOKEN_SECONDS,
  serviceKeyOf,
  signingKey,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { openRoute } from '../toolkit.ts';
import { user } from '../users/user.ts';
import { sessionHours, tokenFields, tokenLifetime } from './issue.ts';
import { membershipRoutes } from './membership-routes.ts';
import { session } from './session.ts';
import { userRoutes } from './user-routes.ts';

const secret = (name: string) => matching(name, 'a secret of at least 32 characters', /^\S{32,256}$/);
const operatorKey = secret('HEARTH_OPERATOR_KEY');
const serviceKeySeed = secret('HEARTH_SERVICE_KEY_SEED');

const OPERATOR_TOKEN_SECONDS = 900;
const Secret = Type.String({ maxLength: 256 });

/** Digests are compared, so the time that it takes tells nothing of the secret. */
function checkSecret(given: string, expected: string): void {
  if (digestOf(given) !== digestOf(expected)) throw refuse('INVALID_CREDENTIALS');
}

const bearer = (access_token: string, expires_in: number) => ({
  access_token,
  token_type: 'Bearer' as const,
  expires_in,
});

/** An import may be an API key's, and then goes on only while one of the key's secrets is in force. */
async function accountActedFor({ find, now }: Work, service: string, id: string) {
  if (service !== 'fw' && service !== 'sync') return undefined;
  const account = await find(user, id);
  if (account || service === 'fw') return account;
  const known = await find(knownMember, id);
  return known?.key?.secrets.some(({ expires_at }) => !expires_at || expires_at > now) ? known : undefined;
}

export const sessions: Feature = {
  aggregates: [session],
  settings: [signingKey, operatorKey, serviceKeySeed, tokenLifetime],
  moduleSettings: [sessionHours],
  routes: [
    ...userRoutes,
    ...membershipRoutes,

    openRoute({
      method: 'POST',
      path: '/operator-sessions',
      summary: 'Sign in as the operator, who runs the installation and belongs to no organization',
      permission: 'public',
      body: Shape({ key: Secret, name: Type.Optional(Line(100)) }),
      status: 201,
      response: Shape(tokenFields),
      async handle({ body }, { tokens, setting }) {
        checkSecret(body.key, setting(operatorKey));
        const claims = { kind: 'operator', sub: derivedId('operator'), name: body.name ?? 'unnamed' } as const;
        return bearer(tokens.sign(claims, OPERATOR_TOKEN_SECONDS), OPERATOR_TOKEN_SECONDS);
      },
    }),

    openRoute({
      method: 'POST',
      path: '/service-sessions',
      summary: 'Sign in as a service, for one organization. fw-workflow and sync alone may act for a user',
      permission: 'public',
      requestsPerMinute: 60_000,
      body: Shape({
        service: Choice(Object.keys(cores)),
        key: Secret,
        organization: Id,
        on_behalf_of: Type.Optional(Id),
      }),
      status: 201,
      response: Shape(tokenFields),
      async handle(
        { body: { service, key, organization: organization_id, on_behalf_of: sub } },
        { tokens, setting, tenant },
      ) {
        checkSecret(key, serviceKeyOf(setting(serviceKeySeed), service));
        const sign = (claims: Parameters<typeof tokens.sign>[0]) =>
          bearer(tokens.sign(claims, SERVICE_TOKEN_SECONDS), SERVICE_TOKEN_SECONDS);
        if (!sub) return sign({ kind: 'service', sub: derivedId('service', service), service, organization_id });
        const account = await tenant(organization_id).inspect((work) => accountActedFor(work, service, sub));
        if (!account?.isActive) throw refuse('ACCESS_DENIED', { field: 'on_behalf_of' });
        return sign({
          kind: 'member',
          sub,
          organization_id,
          access_version: account.accessVersion,
          is_bulk: service === 'sync' || undefined,
        });
      },
    }),

    openRoute({
      method: 'GET',
      path: '/jwks',
      summary: 'Read the keys that verify tokens',
      permission: 'public',
      response: Shape({ keys: Type.Array(Type.Record(Type.String(), Type.Unknown())) }),
      handle: async (_, { tokens }) => tokens.jwks,
    }),
  ],
};
