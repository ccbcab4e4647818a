import { systemRoleNames } from '@hearth/contracts';
import { isNotAmong, knownMember, knownRoles, type Problem, type Work } from '@hearth/platform';
import type { People } from './shapes.ts';
import { type Db, stateView } from './toolkit.ts';

/** A role as the view lists it: held everywhere, or at the site. */
export const holdingsFor = (roles: readonly string[], siteId: string | undefined): string[] =>
  roles.flatMap((role) => (siteId ? [role, `${role} ${siteId}`] : [role]));

export const roleHolders = stateView('role_holders', knownMember, ({ isActive, roles, siteRoles = [] }, user_id) => {
  const atSites = siteRoles.flatMap(({ role, site_ids }) => site_ids.map((siteId) => `${role} ${siteId}`));
  return [{ user_id, holdings: isActive ? [...roles, ...atSites] : [] }];
});

export async function holdersOf(work: Work<Db>, roles: readonly string[], siteId?: string): Promise<string[]> {
  if (roles.length === 0) return [];
  const hasSome = holdingsFor(roles, siteId);
  const rows = await work.query(`holders ${hasSome.join()}`, (db) =>
    db.role_holders.findMany({ where: { holdings: { hasSome } }, orderBy: { user_id: 'asc' } }),
  );
  return rows.map(({ user_id }) => user_id);
}

/** Those who are active, and are people rather than API keys. */
export async function activeAmong({ find }: Work, userIds: readonly string[]): Promise<string[]> {
  const members = await Promise.all(userIds.map((id) => find(knownMember, id)));
  return userIds.filter((_, index) => members[index]?.isActive && !members[index].key);
}

/** Refuses a user who is not of this organization. */
export async function problemsWithPeople(work: Work, field: string, people: People): Promise<Problem[]> {
  const { roles = [], user_ids = [] } = people;
  if (roles.length + user_ids.length === 0) return [{ field, problem: 'must name roles or user_ids' }];
  await Promise.all(user_ids.map((id) => work.load(knownMember, id)));
  const known = [...systemRoleNames, ...Object.keys((await work.find(knownRoles, work.organizationId))?.grants ?? {})];
  return roles.flatMap((role, index) =>
    known.includes(role) ? [] : [{ field: `${field}.roles.${index}`, problem: isNotAmong(role, known, 'a role') }],
  );
}
