import { ById, Id, Line, Page, paging, Shape } from '@hearth/contracts';
import { containing, customFilter, found, type Outcome, pageOf, plain, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { mailPasswordLink } from '../credentials/password-links.ts';
import { hashPassword } from '../credentials/passwords.ts';
import { requireMail } from '../mail/settings.ts';
import { withinQuota } from '../quotas/usage.ts';
import { query, route } from '../toolkit.ts';
import { addUser, checkAssignable, checkHolds, setAccess } from './commands.ts';
import { idOfEmployee } from './employment.ts';
import { identityFields, Password, Roles, SiteRoles, userEntity, withSignInStatus } from './shapes.ts';
import { rename, type User, user } from './user.ts';
import { userRow } from './views.ts';

const newUserFields = {
  ...identityFields,
  roles: Roles,
  site_roles: Type.Optional(SiteRoles),
  employee_id: Type.Optional(Id),
};
const search = Type.Optional(Type.String({ maxLength: 200 }));
const creation = {
  method: 'POST',
  permission: 'pf.users.create',
  status: 201,
  writes: userEntity,
  response: userEntity.Record,
} as const;

const responseOf = ({ organizationId }: Work, { state, version }: Outcome<User>) => ({
  ...userRow(state),
  organization_id: organizationId,
  version,
});

export const routes = [
  route({
    ...creation,
    path: '/users',
    summary: 'Add a user, with a first password or for single sign-on',
    body: Shape({ ...newUserFields, password: Type.Optional(Password) }),
    async handle({ body: { email, name, password, roles, site_roles: siteRoles = [], employee_id } }, context) {
      const given = password === undefined ? undefined : { hash: await hashPassword(password), isOwn: false };
      return withinQuota(context, async (work) => {
        await checkAssignable(work, context.member, { roles, siteRoles });
        const id = employee_id && (await idOfEmployee(work, employee_id));
        return responseOf(work, await addUser(work, { email, name }, { roles, siteRoles }, given, id));
      });
    },
  }),

  route({
    ...creation,
    path: '/invitations',
    summary: 'Add a user, and mail them a link with which to choose their password',
    body: Shape(newUserFields),
    handle({ body: { email, name, roles, site_roles: siteRoles = [], employee_id } }, context) {
      requireMail(context);
      return withinQuota(context, async (work) => {
        await checkAssignable(work, context.member, { roles, siteRoles });
        const id = employee_id && (await idOfEmployee(work, employee_id));
        const added = await addUser(work, { email, name }, { roles, siteRoles }, undefined, id);
        await mailPasswordLink(work, added.state, 'invitation');
        return responseOf(work, added);
      });
    },
  }),

  route({
    method: 'PATCH',
    path: '/users/:id',
    summary: "Change a user's name or roles, or end their access",
    permission: 'pf.users.update',
    params: ById,
    target: user,
    writes: userEntity,
    body: Shape({
      name: Type.Optional(Line(200)),
      roles: Type.Optional(Roles),
      site_roles: Type.Optional(SiteRoles),
      is_active: Type.Optional(Type.Boolean()),
    }),
    response: userEntity.Record,
    handle: ({ params: { id }, body: { name, roles, site_roles: siteRoles, is_active: isActive } }, context) =>
      withinQuota(context, async (work) => {
        await checkHolds(work, context.member, await work.load(user, id));
        await checkAssignable(work, context.member, { roles: roles ?? [], siteRoles: siteRoles ?? [] });
        if (name) await work.execute(user, id, rename, name);
        return responseOf(work, await setAccess(work, id, { roles, siteRoles, isActive }));
      }),
  }),

  query({
    path: '/users',
    summary: 'List users, or find them by name or address',
    permission: 'pf.users.view',
    query: Shape({ search, is_active: Type.Optional(Type.Boolean()), ...userEntity.filter, ...paging }),
    response: Page({ users: Type.Array(userEntity.Record) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const OR = query.search ? [{ name: containing(query.search) }, { email: containing(query.search) }] : undefined;
      const where = { OR, is_active: query.is_active, ...customFilter(query) };
      const rows = await db.users.findMany({ where, orderBy: [{ name: 'asc' }, { user_id: 'asc' }], ...window });
      return { users: await withSignInStatus(db, rows), ...counts(await db.users.count({ where })) };
    },
  }),

  query({
    path: '/colleagues',
    summary: "Find other users' names, to show or to pick",
    permission: 'pf.self.view',
    requestsPerMinute: 3000,
    query: Shape({ search, user_id: Type.Optional(Id), ...paging }),
    response: Page({
      colleagues: Type.Array(Shape({ user_id: Id, name: Type.Optional(Line(200)), is_active: Type.Boolean() })),
    }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const where = { user_id: query.user_id, name: query.search ? containing(query.search) : undefined };
      const rows = await db.users.findMany({ where, orderBy: [{ name: 'asc' }, { user_id: 'asc' }], ...window });
      return { colleagues: rows.map(plain), ...counts(await db.users.count({ where })) };
    },
  }),

  route({
    method: 'GET',
    path: '/me',
    summary: 'Read who you are and what you may do',
    permission: 'pf.self.view',
    requestsPerMinute: 3000,
    response: userEntity.with({
      grants: Type.Array(Type.String()),
      site_grants: Type.Array(Shape({ grants: Type.Array(Type.String()), site_ids: Type.Array(Id) })),
    }),
    async handle(_, { member, read }) {
      const [me] = await read(async (db) =>
        withSignInStatus(db, await db.users.findMany({ where: { user_id: member.userId } })),
      );
      const site_grants = member.siteGrants.map(({ grants, siteIds }) => ({
        grants: [...grants],
        site_ids: [...siteIds],
      }));
      return { ...found(me, 'USER_NOT_FOUND'), grants: [...member.grants], site_grants };
    },
  }),
];
