import { type PayloadOf, pfApiKeyChanged, type Rights } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, refuse } from '@hearth/platform';
import { minutesAfter } from '../credentials/credential.ts';
import { beyond, everywhere, unknownGrant } from '../roles/roles.ts';

type Access = PayloadOf<typeof pfApiKeyChanged>;

export interface ApiKey {
  readonly name: string;
  readonly createdBy?: string;
  readonly rotatedAt: string;
  readonly access: Access;
}

export const made = internal('pf_api_key_made').of<{ name: string; access: Access }>();
export const changed = published(pfApiKeyChanged);

export const apiKey = aggregate<ApiKey>('api_key', { notFound: 'API_KEY_NOT_FOUND' })
  .startsWith(made, ({ data, userId, recordedAt }) => ({ ...data, createdBy: userId, rotatedAt: recordedAt }))
  .on(changed, (state, { data, recordedAt }) => ({ ...state, access: data, rotatedAt: recordedAt }));

type KeyDecision = Decision<EventOf<typeof apiKey>>;

const beyondKey = (by: Rights, { grants, site_ids }: Access) =>
  beyond(by, 'grants', site_ids ? { grants: [], siteGrants: [{ grants, siteIds: site_ids }] } : everywhere(grants));

export function make(
  _: ApiKey | undefined,
  { name, access, by }: { name: string; access: Access; by: Rights },
): KeyDecision {
  return unknownGrant(access.grants) ?? beyondKey(by, access) ?? [made({ name, access }), changed(access)];
}

export interface Rotation {
  readonly digest: string;
  readonly overlapMinutes: number;
  readonly expiresAt?: string;
  readonly by: Rights;
}

/** The secret before goes on working for the overlap, though never past its own expiry. Any older one stops. */
export function rotate(
  { access }: ApiKey,
  { digest, overlapMinutes, expiresAt, by }: Rotation,
  now: string,
): KeyDecision {
  const [current] = access.secrets;
  if (!current) return refuse('API_KEY_REVOKED');
  const [until] = [minutesAfter(now, overlapMinutes), current.expires_at ?? []].flat().sort();
  const secrets = [
    { digest, expires_at: expiresAt ?? current.expires_at },
    ...(overlapMinutes > 0 ? [{ ...current, expires_at: until }] : []),
  ];
  return beyondKey(by, access) ?? [changed({ ...access, access_version: access.access_version + 1, secrets })];
}

export function revoke({ access }: ApiKey, by: Rights): KeyDecision {
  if (access.secrets.length === 0) return [];
  return beyondKey(by, access) ?? [changed({ ...access, access_version: access.access_version + 1, secrets: [] })];
}
