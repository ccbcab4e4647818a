import {
  allows,
  type CustomRoles,
  covers,
  declarations,
  isSystemRole,
  pfRoleChanged,
  type Rights,
  systemRoleNames,
} from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  type EventOf,
  internal,
  invalid,
  isNotAmong,
  published,
  type Refusal,
  refuse,
  type Work,
} from '@hearth/platform';

export interface Role {
  readonly role: string;
  readonly description: string;
  readonly grants: readonly string[];
}

const MAX_ROLES = 100;

export const defined = internal('pf_role_defined').of<Role>();
export const removed = internal('pf_role_removed').of<{ role: string }>();
export const changed = published(pfRoleChanged);

/** One stream for all of an organization's own roles, so that services hear of changes in order. */
export const roleBook = aggregate<readonly Role[]>('roles')
  .startsWith(defined, ({ data }, roles = []) => [...roles.filter(({ role }) => role !== data.role), data])
  .on(removed, (roles, { data }) => roles.filter(({ role }) => role !== data.role))
  .on(changed);

type RoleDecision = Decision<EventOf<typeof roleBook>>;

export const everywhere = (grants: readonly string[]): Rights => ({ grants, siteGrants: [] });

/** Nobody may give, or take from another, access that they do not hold. */
export const beyond = (held: Rights, field: string, ...wanted: Rights[]): Refusal | undefined =>
  wanted.every((each) => covers(held, each)) ? undefined : refuse('ROLE_NOT_GRANTABLE', { field });

/** A misspelled grant would silently give nothing. */
export function unknownGrant(grants: readonly string[]): Refusal | undefined {
  const { permissions } = declarations;
  const index = grants.findIndex((grant) => !permissions.some((permission) => allows([grant], permission)));
  return index < 0
    ? undefined
    : invalid([{ field: `grants.${index}`, problem: isNotAmong(grants[index] ?? '', permissions, 'a permission') }]);
}

export function define(roles: readonly Role[] = [], { by, ...role }: Role & { by: Rights }): RoleDecision {
  if (isSystemRole(role.role)) return refuse('SYSTEM_ROLE', { field: 'role' });
  const old = roles.find((each) => each.role === role.role);
  if (!old && roles.length >= MAX_ROLES) return refuse('LIMIT_REACHED', { max_roles: MAX_ROLES });
  const refusal =
    unknownGrant(role.grants) ?? beyond(by, 'grants', everywhere([...role.grants, ...(old?.grants ?? [])]));
  return refusal ?? [defined(role), changed({ role: role.role, grants: role.grants })];
}

export function remove(roles: readonly Role[] = [], { role, by }: { role: string; by: Rights }): RoleDecision {
  const old = roles.find((each) => each.role === role);
  if (!old) return refuse(isSystemRole(role) ? 'SYSTEM_ROLE' : 'ROLE_NOT_FOUND');
  return beyond(by, 'role', everywhere(old.grants)) ?? [removed({ role }), changed({ role, grants: [] })];
}

export async function customRoles({ find, organizationId }: Work): Promise<CustomRoles> {
  return Object.fromEntries((await find(roleBook, organizationId))?.map(({ role, grants }) => [role, grants]) ?? []);
}

export async function checkRolesExist(work: Work, field: string, roles: readonly string[]): Promise<void> {
  const known = [...systemRoleNames, ...Object.keys(await customRoles(work))];
  const unknown = roles.find((role) => !known.includes(role));
  if (unknown) throw invalid([{ field, problem: `has ${unknown}, which ${isNotAmong(unknown, known, 'a role')}` }]);
}
