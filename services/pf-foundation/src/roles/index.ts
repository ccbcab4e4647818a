import { can, declarations, Id, Key, Line, PermissionName, Shape, systemRoles } from '@hearth/contracts';
import { type Feature, knownSite, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { route } from '../toolkit.ts';
import { rightsOfUser } from '../users/commands.ts';
import { user } from '../users/user.ts';
import { define, type Role, remove, roleBook } from './roles.ts';

export const Grants = Type.Array(
  Type.String({ pattern: '^([a-z_]+|\\*)(\\.([a-z0-9_]+|\\*)){2}$', maxLength: 100, examples: ['rh.*.view'] }),
  {
    minItems: 1,
    maxItems: 300,
    uniqueItems: true,
  },
);

const RoleResponse = Shape({
  role: Key,
  description: Type.String(),
  grants: Type.Array(Type.String()),
  is_system: Type.Boolean(),
});
const ByRole = Shape({ role: Key });

const responseOf = (role: Role, is_system = false) => ({ ...role, grants: [...role.grants], is_system });

export const roles: Feature = {
  aggregates: [roleBook],
  routes: [
    route({
      method: 'GET',
      path: '/roles',
      summary: 'List the roles and what each grants',
      permission: 'pf.roles.view',
      response: Shape({ roles: Type.Array(RoleResponse) }),
      async handle(_, { inspect }) {
        const own = await inspect(({ find, organizationId }) => find(roleBook, organizationId));
        const system = Object.entries(systemRoles).map(([role, rest]) => responseOf({ role, ...rest }, true));
        return { roles: [...system, ...(own ?? []).map((role) => responseOf(role))] };
      },
    }),

    route({
      method: 'PUT',
      path: '/roles/:role',
      summary: 'Define a role of your own, or replace what it grants',
      permission: 'pf.roles.manage',
      params: ByRole,
      body: Shape({ description: Line(200), grants: Grants }),
      response: RoleResponse,
      handle: ({ params, body }, { member, transact }) =>
        transact(async ({ start, organizationId }) => {
          await start(roleBook, organizationId, define, { ...params, ...body, by: member });
          return responseOf({ ...params, ...body });
        }),
    }),

    route({
      method: 'DELETE',
      path: '/roles/:role',
      summary: 'Remove a role that nobody has',
      permission: 'pf.roles.manage',
      params: ByRole,
      response: ByRole,
      async handle({ params: { role } }, { member, read, transact }) {
        const where = { OR: [{ roles: { has: role } }, { site_roles: { array_contains: [{ role }] } }] };
        const holders = await read((db) => db.users.count({ where }));
        return transact(async ({ start, organizationId }) => {
          await start(roleBook, organizationId, remove, { role, by: member });
          if (holders > 0) throw refuse('ROLE_IN_USE', { user_count: holders });
          return { role };
        });
      },
    }),

    route({
      method: 'GET',
      path: '/permissions',
      summary: 'List every permission',
      permission: 'pf.roles.view',
      response: Shape({ permissions: Type.Array(Type.String()) }),
      handle: async () => ({ permissions: [...declarations.permissions] }),
    }),

    route({
      method: 'POST',
      path: '/permission-checks',
      summary: 'Ask whether you, or another user, hold a permission: throughout the organization, or at a site',
      permission: 'pf.self.view',
      requestsPerMinute: 6000,
      body: Shape({ permission_key: PermissionName, user_id: Type.Optional(Id), site_id: Type.Optional(Id) }),
      response: Shape({ allowed: Type.Boolean() }),
      handle: ({ body: { permission_key, user_id, site_id } }, { member, inspect }) =>
        inspect(async (work) => {
          const isOther = user_id !== undefined && user_id !== member.userId;
          if (isOther && !can(member, 'pf.users.view')) throw refuse('ACCESS_DENIED', { permission: 'pf.users.view' });
          if (site_id) await work.load(knownSite, site_id);
          const other = isOther ? await work.load(user, user_id) : undefined;
          const rights = other ? await rightsOfUser(work, other) : member;
          return { allowed: (other?.isActive ?? true) && can(rights, permission_key, site_id) };
        }),
    }),
  ],
};
