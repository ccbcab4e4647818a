import { stateView } from '../toolkit.ts';
import { type User, user } from './user.ts';

export const userRow = ({ id, identity, roles, siteRoles, isActive }: User) => ({
  user_id: id,
  ...identity,
  roles: [...roles],
  site_roles: siteRoles.map(({ role, site_ids }) => ({ role, site_ids: [...site_ids] })),
  is_active: isActive,
});

export const views = [stateView('users', user, (state) => [userRow(state)])];
