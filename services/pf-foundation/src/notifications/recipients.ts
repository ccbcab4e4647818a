import { can, type Notice, rightsOf } from '@hearth/contracts';
import type { Work } from '@hearth/platform';
import { customRoles } from '../roles/roles.ts';
import type { Db } from '../toolkit.ts';
import { toUser } from '../users/shapes.ts';
import type { Recipient } from './notification.ts';

export interface Audience extends Omit<Notice['to'], 'users'> {
  readonly userIds?: readonly unknown[];
  /** A role that is limited to sites counts only there. */
  readonly siteId?: string;
}

export async function recipientsOf(
  work: Work<Db>,
  { roles = [], permission, userIds = [], siteId }: Audience,
): Promise<Recipient[]> {
  const [users, custom] = await Promise.all([
    work.query('active users', async (db) => (await db.users.findMany({ where: { is_active: true } })).map(toUser)),
    customRoles(work),
  ]);
  return users.filter((each) => {
    const here = [
      ...each.roles,
      ...each.site_roles.flatMap(({ role, site_ids }) => (siteId && site_ids.includes(siteId) ? role : [])),
    ];
    return (
      userIds.includes(each.user_id) ||
      here.some((role) => roles.includes(role)) ||
      (permission && can(rightsOf(here, [], custom), permission))
    );
  });
}
