import { isDeepStrictEqual } from 'node:util';
import { pfUserAccessChanged, type SiteRole } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, refuse } from '@hearth/platform';

export interface Identity {
  readonly email: string;
  readonly name: string;
}

export interface Access {
  readonly roles: readonly string[];
  readonly siteRoles: readonly SiteRole[];
  readonly isActive: boolean;
}

export interface User extends Access {
  readonly id: string;
  /** Missing once the person is erased. */
  readonly identity: Identity | undefined;
  readonly accessVersion: number;
  /** Sessions and tokens from before this access version are void. */
  readonly tokensFromVersion?: number;
  readonly endedSessions: readonly { readonly id: string; readonly at: string }[];
}

export const registered = internal('pf_user_registered').of<object>().withPersonal<Identity>();
export const renamed = internal('pf_user_renamed').of<object>().withPersonal<Identity>();
export const accessChanged = published(pfUserAccessChanged);

export const user = aggregate<User>('user', { notFound: 'USER_NOT_FOUND' })
  .startsWith(registered, ({ streamId, personal }) => ({
    id: streamId,
    identity: personal,
    roles: [],
    siteRoles: [],
    isActive: false,
    accessVersion: 0,
    endedSessions: [],
  }))
  .on(renamed, (state, { personal }) => ({ ...state, identity: personal }))
  .on(accessChanged, (state, { data, recordedAt }) => ({
    ...state,
    roles: data.roles,
    siteRoles: data.site_roles ?? [],
    isActive: data.is_active,
    accessVersion: data.access_version,
    tokensFromVersion: data.tokens_from_version,
    endedSessions: (data.ended_sessions ?? []).map(
      (id) => state.endedSessions.find((each) => each.id === id) ?? { id, at: recordedAt },
    ),
  }));

type UserDecision = Decision<EventOf<typeof user>>;

const unlessEmpty = <Item>(items: readonly Item[]) => (items.length > 0 ? items : undefined);

const asEvent = ({ id, accessVersion, isActive, roles, siteRoles, tokensFromVersion, endedSessions }: User) =>
  accessChanged({
    user_id: id,
    access_version: accessVersion + 1,
    is_active: isActive,
    roles,
    site_roles: unlessEmpty(siteRoles),
    tokens_from_version: tokensFromVersion,
    ended_sessions: unlessEmpty(endedSessions.map((each) => each.id)),
  });

const withNoSession = (state: User): User => ({
  ...state,
  tokensFromVersion: state.accessVersion + 1,
  endedSessions: [],
});

export function changeAccess(current: User, change: Partial<Access>): UserDecision {
  const { roles = current.roles, siteRoles = current.siteRoles, isActive = current.isActive } = change;
  if (isActive && !current.identity) return refuse('PERSON_ERASED');
  const next = { ...current, roles: roles.toSorted(), siteRoles, isActive };
  if (isDeepStrictEqual(next, current)) return [];
  // Someone who is let back in signs in anew.
  return [asEvent(isActive ? next : withNoSession(next))];
}

export function rename({ id, identity }: User, name: string): UserDecision {
  if (!identity) return refuse('PERSON_ERASED');
  return name === identity.name ? [] : [renamed({}, { subjectId: id, details: { ...identity, name } })];
}

export const signOutEverywhere = (current: User): UserDecision => [asEvent(withNoSession(current))];

const LONGEST_TOKEN_MS = 86_400_000;
const MAX_ENDED_SESSIONS = 100;

/** Services are told of an ended session for as long as one of its tokens could last. */
export function voidSession(current: User, id: string, now: string): UserDecision {
  const recent = current.endedSessions.filter(({ at }) => Date.parse(now) - Date.parse(at) <= LONGEST_TOKEN_MS);
  if (recent.length >= MAX_ENDED_SESSIONS) return signOutEverywhere(current);
  return [asEvent({ ...current, endedSessions: [...recent, { id, at: now }] })];
}
