import { Email, Id, Instant, Key, Line, Shape, Version } from '@hearth/contracts';
import { fromJson, plain } from '@hearth/platform';
import { Type } from 'typebox';
import type { usersModel } from '../../prisma/generated/models.ts';
import { type Db, entity } from '../toolkit.ts';

export const Password = Type.String({ minLength: 12, maxLength: 256 });

export const identityFields = { email: Email, name: Line(200) };

export const Roles = Type.Array(Key, { maxItems: 50, uniqueItems: true });

export const SiteRoles = Type.Array(
  Shape({ role: Key, site_ids: Type.Array(Id, { minItems: 1, maxItems: 100, uniqueItems: true }) }),
  {
    maxItems: 50,
    description: 'Roles that hold at these sites only',
  },
);

export const toUser = (row: usersModel) => ({ ...plain(row), site_roles: fromJson(SiteRoles, row.site_roles) });

export async function withSignInStatus(db: Db, rows: readonly usersModel[]) {
  const statuses = await db.sign_in_statuses.findMany({
    where: { user_id: { in: rows.map(({ user_id }) => user_id) } },
  });
  const statusOf = new Map(statuses.map((row) => [row.user_id, plain(row)]));
  return rows.map((row) => ({
    ...toUser(row),
    sign_in: statusOf.get(row.user_id) ?? { has_password: false, has_totp: false },
  }));
}

export const userEntity = entity(
  Shape({
    user_id: Id,
    organization_id: Id,
    email: Type.Optional(Email),
    name: Type.Optional(Line(200)),
    roles: Type.Array(Type.String()),
    site_roles: SiteRoles,
    is_active: Type.Boolean(),
    // Only in answers to a GET.
    sign_in: Type.Optional(
      Shape({ has_password: Type.Boolean(), has_totp: Type.Boolean(), unlocks_at: Type.Optional(Instant) }),
    ),
    version: Version,
  }),
  {
    type: 'pf_user',
    label: 'User',
    path: '/users',
    idField: 'user_id',
    notFound: 'USER_NOT_FOUND',
    permissions: { view: 'pf.users.view', update: 'pf.users.update' },
    find: (user_id, { read }) =>
      read(async (db) => (await withSignInStatus(db, await db.users.findMany({ where: { user_id } }))).at(0)),
  },
);
