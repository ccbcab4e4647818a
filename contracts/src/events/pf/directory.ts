import { eventsOf } from '../../define/event.ts';
import { boolean, code, int, list, optional, record, timestamp, uuid } from '../../define/fields.ts';
import { key } from '../../vocabulary/values.ts';

const event = eventsOf('pf', 'org_data_changes');

const time_zone = code(/^[A-Za-z][A-Za-z0-9_+/-]*$/, 64);

export const pfOrganizationCreated = event(
  'pf_organization_created',
  'A provider became a tenant. Its time zone serves whatever has no site.',
  { time_zone },
  { withheld: { name: 'text', slug: 'text' } },
);

export const pfRateLimitsChanged = event(
  'pf_rate_limits_changed',
  "The operator replaced an organization's request limits.",
  {
    requests_per_minute: optional(int),
    routes: list(record({ route: code(/^[A-Z]+ \/[A-Za-z0-9_{}$./-]+$/, 200), requests_per_minute: int }), 100),
  },
);

export const pfSiteCreated = event(
  'pf_site_created',
  'An organization added a site. Business dates there follow its time zone.',
  { site_id: uuid, time_zone },
  { withheld: { name: 'text' } },
);

export const pfUserAccessChanged = event(
  'pf_user_access_changed',
  'A user joined an organization, or their access changed. Holds all of it; the highest access_version counts.',
  {
    user_id: uuid,
    access_version: int,
    is_active: boolean,
    roles: list(key, 50),
    site_roles: optional(list(record({ role: key, site_ids: list(uuid, 100) }), 50)),
    tokens_from_version: optional(int),
    ended_sessions: optional(list(uuid, 100)),
  },
  { version: 2, withheld: { name: 'name', email: 'contact' } },
);

const grants = list(code(/^([a-z_]+|\*)(\.([a-z0-9_]+|\*)){2}$/, 100), 300);

export const pfRoleChanged = event(
  'pf_role_changed',
  "One of an organization's own roles was defined, changed or removed. A removed role grants nothing.",
  { role: key, grants },
  { withheld: { label: 'text', description: 'text' } },
);

export const pfApiKeyChanged = event(
  'pf_api_key_changed',
  'An API key was made, rotated or revoked. The digests are SHA-256 of random secrets, and let each service check the key itself.',
  {
    api_key_id: uuid,
    access_version: int,
    grants,
    site_ids: optional(list(uuid, 100)),
    secrets: list(record({ digest: code(/^[0-9a-f]{64}$/, 64), expires_at: optional(timestamp) }), 2),
  },
  { withheld: { name: 'text' } },
);

export const pfConfigurationChanged = event(
  'pf_configuration_changed',
  "Part of an organization's configuration changed. A service that keeps a copy fetches it.",
  { area: key, key: code(/^[a-z0-9][a-z0-9_.-]*$/, 100), revision: int },
  { withheld: { value: 'text' } },
);
