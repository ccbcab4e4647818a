import {
  type CustomRoles,
  type PayloadOf,
  pfApiKeyChanged,
  pfOrganizationCreated,
  pfRateLimitsChanged,
  pfRoleChanged,
  pfSiteCreated,
  pfUserAccessChanged,
  type SiteRole,
} from '@hearth/contracts';
import { configuration, fetchConfiguration, followConfiguration } from '../configuration/configuration.ts';
import { usageReport } from '../configuration/metering.ts';
import { consumer, react } from '../consumers/definition.ts';
import { aggregate } from '../domain/aggregate.ts';
import { dayIn } from '../domain/calendar.ts';
import { internal } from '../domain/events.ts';
import type { Work } from '../domain/work.ts';
import { eraseOnRequest } from '../operations/erasure.ts';
import { allowedRanges } from '../outside/addresses.ts';
import type { Feature } from '../runtime/definition.ts';
import { accessRecord } from './access-log.ts';
import { apiUrl, serviceKey } from './service-calls.ts';

// Each service's own copy of who exists and may do what, learned from events, so that it needs no other to answer.

export type RateLimits = PayloadOf<typeof pfRateLimitsChanged>;

export interface KnownOrganization {
  readonly timeZone: string;
  readonly rateLimits?: RateLimits;
}

export interface KnownMember {
  readonly accessVersion: number;
  readonly isActive: boolean;
  readonly roles: readonly string[];
  readonly siteRoles?: readonly SiteRole[];
  /** Tokens that were issued under an earlier access version are void. */
  readonly tokensFromVersion?: number;
  readonly endedSessions?: readonly string[];
  /** Set for an API key, which has grants of its own and no role. */
  readonly key?: Pick<PayloadOf<typeof pfApiKeyChanged>, 'grants' | 'secrets'> & {
    readonly siteIds?: readonly string[];
  };
}

const organizationLearned = internal('directory_organization_learned').of<{ timeZone: string }>();
const rateLimitsLearned = internal('directory_rate_limits_learned').of<RateLimits>();
const siteLearned = internal('directory_site_learned').of<{ timeZone: string }>();
const accessLearned = internal('directory_access_learned').of<KnownMember>();

export const knownOrganization = aggregate<KnownOrganization>('directory_organization', {
  notFound: 'ORGANIZATION_NOT_FOUND',
  isOpenedByEvent: true,
})
  .startsWith(organizationLearned, ({ data }, organization) => ({ ...organization, ...data }))
  .on(rateLimitsLearned, (organization, { data }) => ({ ...organization, rateLimits: data }));

export const knownSite = aggregate<{ timeZone: string }>('directory_site', {
  notFound: 'SITE_NOT_FOUND',
  isOpenedByEvent: true,
}).startsWith(siteLearned, ({ data }) => data);

export const knownMember = aggregate<KnownMember>('directory_member', {
  notFound: 'USER_NOT_FOUND',
  isOpenedByEvent: true,
}).startsWith(accessLearned, ({ data }) => data);

interface Roles {
  readonly grants: CustomRoles;
  /** The version of pf-foundation's stream at which each was last set, so that a replay cannot put an older one back. */
  readonly versions: Readonly<Record<string, number>>;
}

type RoleChange = PayloadOf<typeof pfRoleChanged> & { readonly version: number };

const roleLearned = internal('directory_role_learned').of<RoleChange>();

export const knownRoles = aggregate<Roles>('directory_roles').startsWith(roleLearned, ({ data }, roles) => ({
  grants: { ...roles?.grants, [data.role]: data.grants },
  versions: { ...roles?.versions, [data.role]: data.version },
}));

const learnRole = (roles: Roles | undefined, change: RoleChange) =>
  (roles?.versions[change.role] ?? 0) >= change.version ? [] : [roleLearned(change)];

const learnAccess = (member: KnownMember | undefined, access: KnownMember) =>
  member && member.accessVersion >= access.accessVersion ? [] : [accessLearned(access)];

export const directoryOf = (core: string): Feature => ({
  aggregates: [knownOrganization, knownSite, knownMember, knownRoles, configuration, accessRecord, usageReport],
  jobs: [fetchConfiguration],
  settings: [serviceKey, apiUrl, allowedRanges],
  consumers: [
    consumer('directory', [
      eraseOnRequest,
      followConfiguration(core),
      react(pfOrganizationCreated, ({ payload }, { append, organizationId }) =>
        append(knownOrganization, organizationId, organizationLearned({ timeZone: payload.time_zone })),
      ),
      react(pfRateLimitsChanged, ({ payload }, { execute, organizationId }) =>
        execute(knownOrganization, organizationId, (_, limits) => [rateLimitsLearned(limits)], payload),
      ),
      react(pfSiteCreated, ({ payload }, { append }) =>
        append(knownSite, payload.site_id, siteLearned({ timeZone: payload.time_zone })),
      ),
      react(pfUserAccessChanged, ({ payload }, { start }) =>
        start(knownMember, payload.user_id, learnAccess, {
          accessVersion: payload.access_version,
          isActive: payload.is_active,
          roles: payload.roles,
          siteRoles: payload.site_roles,
          tokensFromVersion: payload.tokens_from_version,
          endedSessions: payload.ended_sessions,
        }),
      ),
      react(pfApiKeyChanged, ({ payload: { api_key_id, access_version, grants, site_ids, secrets } }, { start }) =>
        start(knownMember, api_key_id, learnAccess, {
          accessVersion: access_version,
          isActive: secrets.length > 0,
          roles: [],
          key: { grants, siteIds: site_ids, secrets },
        }),
      ),
      react(pfRoleChanged, ({ payload, metadata }, { start, organizationId }) =>
        start(knownRoles, organizationId, learnRole, { ...payload, version: metadata.stream_version }),
      ),
    ]),
  ],
});

/** The site's time zone, or the organization's for what has no site. */
export async function timeZoneOf({ load, organizationId }: Work, siteId: string | undefined): Promise<string> {
  return (siteId ? await load(knownSite, siteId) : await load(knownOrganization, organizationId)).timeZone;
}

/** The business date there. */
export const todayAt = async (work: Work, siteId: string | undefined) =>
  dayIn(await timeZoneOf(work, siteId), work.now);
