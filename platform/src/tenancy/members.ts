import { type Rights, rightsOf } from '@hearth/contracts';
import { LRUCache } from 'lru-cache';
import { Refusal } from '../domain/refusal.ts';
import type { Work } from '../domain/work.ts';
import { type MemberClaims, type SignIn, unauthorized } from '../http/tokens.ts';
import type { SecretToken } from '../privacy/secret-tokens.ts';
import { backoffMs, pause } from '../runtime/waiting.ts';
import type { Store } from '../store/store.ts';
import { type KnownMember, knownMember, knownOrganization, knownRoles, type RateLimits } from './directory.ts';

/** A signed-in user or an API key, as this service knows them now. */
export interface Member extends Rights {
  readonly organizationId: string;
  readonly userId: string;
  /** With those that are limited to sites. */
  readonly roles: readonly string[];
  /** Missing for an API key, and for a service that acts for a user. */
  readonly session?: SignIn;
}

export interface Standing {
  readonly member: Member;
  readonly known: KnownMember;
  readonly rateLimits: RateLimits | undefined;
}

/** What a user or an API key may do, by this service's copy of the directory. Nothing, for one that it has not heard of. */
export async function standingIn({ find, organizationId }: Work, userId: string): Promise<Standing | undefined> {
  const [organization, known, custom] = await Promise.all([
    find(knownOrganization, organizationId),
    find(knownMember, userId),
    find(knownRoles, organizationId),
  ]);
  if (!organization || !known) return undefined;
  const { roles, siteRoles = [], key } = known;
  const rights = !key
    ? rightsOf(roles, siteRoles, custom?.grants ?? {})
    : {
        grants: key.siteIds ? [] : key.grants,
        siteGrants: key.siteIds ? [{ grants: key.grants, siteIds: key.siteIds }] : [],
      };
  const member = { organizationId, userId, roles: [...roles, ...siteRoles.map(({ role }) => role)], ...rights };
  return { member, known, rateLimits: organization.rateLimits };
}

/** How long a revocation that this service has learned of may still go unnoticed. */
const CACHE_MS = 1000;
const CATCH_UP_MS = 8000;

export class Members {
  readonly #store: Store;
  readonly #cache = new LRUCache<string, Standing>({ max: 20_000, ttl: CACHE_MS });

  constructor(store: Store) {
    this.#store = store;
  }

  /** A token can be newer than the events that we have read, so this waits until we know at least what its issuer did. */
  async withToken({ organization_id, sub, access_version, session }: MemberClaims): Promise<Standing> {
    const standing = await this.#awaiting(
      organization_id,
      sub,
      CATCH_UP_MS,
      ({ accessVersion }) => accessVersion >= access_version,
    );
    if (!standing)
      throw new Refusal('SERVICE_UNAVAILABLE', { reason: 'This service has not yet heard of your latest access.' });
    const { isActive, tokensFromVersion = 0, endedSessions = [] } = standing.known;
    if (!isActive || access_version < tokensFromVersion || (session && endedSessions.includes(session.id)))
      throw unauthorized('revoked');
    return { ...standing, member: { ...standing.member, session } };
  }

  /** Waits likewise for a key that was issued a moment ago. */
  async withKey({ organizationId, id, digest, issuedAtMs }: SecretToken): Promise<Standing> {
    const secretIn = ({ key }: KnownMember) => key?.secrets.find((secret) => secret.digest === digest);
    const waitMs = CATCH_UP_MS - Math.abs(Date.now() - issuedAtMs);
    const standing = await this.#awaiting(
      organizationId,
      id,
      waitMs,
      (known) => secretIn(known) !== undefined || !known.isActive,
    );
    const secret = standing && secretIn(standing.known);
    if (!standing || !secret) throw unauthorized('invalid');
    if (secret.expires_at && Date.parse(secret.expires_at) <= this.#store.context.clock.now().getTime())
      throw unauthorized('expired');
    return standing;
  }

  async #awaiting(organizationId: string, userId: string, waitMs: number, isCurrent: (known: KnownMember) => boolean) {
    const name = `${organizationId} ${userId}`;
    const cached = this.#cache.get(name);
    if (cached && isCurrent(cached.known)) return cached;
    const deadline = Date.now() + waitMs;
    for (let tries = 0; ; tries++) {
      const standing = await this.#store.run(organizationId, (unit) =>
        standingIn(unit.work({ correlationId: userId }), userId),
      );
      if (standing && isCurrent(standing.known)) {
        this.#cache.set(name, standing);
        return standing;
      }
      if (Date.now() >= deadline) return undefined;
      await pause(backoffMs(tries - 2, 250));
    }
  }
}
