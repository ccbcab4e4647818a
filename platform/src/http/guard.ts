import { allows, isRecord, sitesAllowing } from '@hearth/contracts';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { ConfigurationCache } from '../configuration/cache.ts';
import type { CallMeter } from '../configuration/metering.ts';
import { derivedId } from '../domain/ids.ts';
import { Refusal } from '../domain/refusal.ts';
import { readToken } from '../privacy/secret-tokens.ts';
import type { Member, Members, Standing } from '../tenancy/members.ts';
import { DEFAULT_REQUESTS_PER_MINUTE, isMemberRoute, type Route } from './route.ts';
import { bearerOf, type Tokens } from './tokens.ts';

export const API_KEY_PREFIX = 'hk';

export interface Caller {
  readonly member?: Member;
  /** Set if the member holds the route's permission at these sites only. */
  readonly sites?: readonly string[];
  /** The name that an operator gave when signing in. */
  readonly operator?: string;
  readonly service?: { readonly core: string; readonly organizationId: string };
  /** Who idempotency keys belong to. */
  readonly id: string;
  readonly isAllowed: boolean;
  readonly isBulk?: boolean;
  readonly rateLimitKey?: string;
  readonly requestsPerMinute?: number;
}

declare module 'fastify' {
  interface FastifyRequest {
    caller: Caller | undefined;
  }
}

export interface Gate {
  readonly tokens: Tokens;
  readonly members: Members;
  readonly configuration: ConfigurationCache;
  readonly meter: CallMeter;
}

function asMember({ member, rateLimits }: Standing, route: Route, name: string): Caller {
  const isEverywhere = isMemberRoute(route) && allows(member.grants, route.permission);
  const sites = !isEverywhere && route.isSiteAware ? sitesAllowing(member, route.permission) : [];
  const isAllowed = isEverywhere || sites.length > 0;
  return {
    member,
    sites: isEverywhere ? undefined : sites,
    id: member.userId,
    isAllowed,
    // Refusals are counted apart, so that someone without the permission cannot use up the others' share.
    rateLimitKey: isAllowed && !route.isLimitedPerUser ? member.organizationId : member.userId,
    requestsPerMinute:
      rateLimits?.routes.find((limit) => limit.route === name)?.requests_per_minute ?? rateLimits?.requests_per_minute,
  };
}

const BULK_REQUESTS_PER_MINUTE = 120_000;

/** An import paces itself. It is counted apart, so that it neither crawls nor uses up the staff's share or quota. */
const inBulk = (caller: Caller): Caller => ({
  ...caller,
  isBulk: true,
  rateLimitKey: `bulk ${caller.rateLimitKey}`,
  requestsPerMinute: BULK_REQUESTS_PER_MINUTE,
});

export async function identify(
  { tokens, members }: Gate,
  route: Route,
  name: string,
  { headers }: FastifyRequest,
): Promise<Caller> {
  if (route.permission === 'public') return { id: 'public', isAllowed: true };
  const key = readToken(API_KEY_PREFIX, bearerOf(headers.authorization) ?? '');
  if (key) return asMember(await members.withKey(key), route, name);
  const claims = tokens.verify(headers.authorization);
  if (claims.kind === 'member') {
    const caller = asMember(await members.withToken(claims), route, name);
    return claims.is_bulk ? inBulk(caller) : caller;
  }
  if (claims.kind === 'operator')
    return {
      id: claims.sub,
      operator: claims.name,
      isAllowed: route.permission === 'operator',
      rateLimitKey: 'operator',
    };
  const service = { core: claims.service, organizationId: claims.organization_id };
  const isAllowed =
    route.permission === 'service' && (route.callers === 'any' || route.callers.some((core) => core === service.core));
  return {
    service,
    id: derivedId('service', service.core),
    isAllowed,
    rateLimitKey: `${service.core} ${service.organizationId}`,
  };
}

/** An organization that has used up its calls can still see who it is, and why it is refused. */
const UNMETERED = /^pf\.(self|quotas)\./;

/** Returns the hook that runs before the body is read: token, rate limit, permission, then quota. */
export function guardOf(app: FastifyInstance, gate: Gate, route: Route, name: string) {
  const { permission, requestsPerMinute = DEFAULT_REQUESTS_PER_MINUTE } = route;
  const count = app.createRateLimit({
    timeWindow: 60_000,
    max: (request) => request.caller?.requestsPerMinute ?? requestsPerMinute,
    ...(permission !== 'public' && { keyGenerator: (request: FastifyRequest) => request.caller?.rateLimitKey ?? '' }),
  });

  async function limitRate(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const limit = await count(request);
    if (limit.isAllowed) return;
    void reply.headers({
      'x-ratelimit-limit': limit.max,
      'x-ratelimit-remaining': limit.remaining,
      'x-ratelimit-reset': Math.ceil((Date.now() + limit.ttl) / 1000),
    });
    if (!limit.isExceeded) return;
    void reply.header('retry-after', limit.ttlInSeconds);
    throw new Refusal('RATE_LIMIT_EXCEEDED', { requests_per_minute: limit.max });
  }

  return async (request: FastifyRequest, reply: FastifyReply) => {
    const { member, isAllowed, isBulk } = (request.caller = await identify(gate, route, name, request));
    await limitRate(request, reply);
    if (!isAllowed) throw new Refusal(route.deniedAs ?? 'ACCESS_DENIED', { permission });
    if (member && !isBulk && !UNMETERED.test(permission))
      gate.meter.count(member.organizationId, await gate.configuration.get(member.organizationId, 'metering'));
  };
}

/** The organization comes from the token. A request may name it too, but not another. */
export function checkOrganization({ caller, query, body }: FastifyRequest): void {
  for (const part of [query, body]) {
    if (!caller?.member || !isRecord(part) || !('organization_id' in part)) continue;
    const named = part.organization_id;
    if (typeof named !== 'string' || named.toLowerCase() !== caller.member.organizationId) {
      throw new Refusal('ACCESS_DENIED', { field: 'organization_id' });
    }
    delete part.organization_id;
  }
}
