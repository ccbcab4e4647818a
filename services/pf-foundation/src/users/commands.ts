import { type Rights, rightsOf } from '@hearth/contracts';
import { knownSite, type Member, type Work } from '@hearth/platform';
import { credential, passwordSet } from '../credentials/credential.ts';
import { consume } from '../quotas/usage.ts';
import { beyond, checkRolesExist, customRoles } from '../roles/roles.ts';
import { administrators, follow } from './administrators.ts';
import { type Access, changeAccess, type Identity, registered, user } from './user.ts';

type Assigned = Pick<Access, 'roles' | 'siteRoles'>;

export const rightsOfUser = async (work: Work, { roles, siteRoles }: Assigned): Promise<Rights> =>
  rightsOf(roles, siteRoles, await customRoles(work));

/** Refuses unless the caller holds all that these roles give. An API key is taken to hold what every user does. */
export async function checkHolds(work: Work, { grants, siteGrants }: Member, assigned: Assigned): Promise<void> {
  const refusal = beyond({ grants: [...grants, '*.self.*'], siteGrants }, 'roles', await rightsOfUser(work, assigned));
  if (refusal) throw refusal;
}

export async function checkAssignable(work: Work, member: Member, assigned: Assigned): Promise<void> {
  await checkRolesExist(work, 'roles', assigned.roles);
  await checkRolesExist(
    work,
    'site_roles',
    assigned.siteRoles.map(({ role }) => role),
  );
  await Promise.all(assigned.siteRoles.flatMap(({ site_ids }) => site_ids.map((id) => work.load(knownSite, id))));
  await checkHolds(work, member, assigned);
}

export async function setAccess(work: Work, userId: string, change: Partial<Access>) {
  const { isActive: wasActive } = await work.load(user, userId);
  const outcome = await work.execute(user, userId, changeAccess, change);
  await work.start(administrators, work.organizationId, follow, outcome.state);
  await consume(work, 'users', Number(outcome.state.isActive) - Number(wasActive));
  return outcome;
}

export async function addUser(
  work: Work,
  identity: Identity,
  assigned: Assigned,
  password?: { hash: string; isOwn: boolean },
  id = work.newId(),
) {
  await work.append(user, id, registered({}, { subjectId: id, details: identity }));
  if (password)
    await work.append(
      credential,
      id,
      passwordSet({ isOwn: password.isOwn }, { subjectId: id, details: { hash: password.hash } }),
    );
  return setAccess(work, id, { ...assigned, isActive: true });
}
