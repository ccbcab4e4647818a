import {
  ById,
  type ErrorCode,
  Id,
  Instant,
  Line,
  Page,
  type Permission,
  paging,
  Shape,
  Version,
} from '@hearth/contracts';
import { containing, found, type Paging, pageOf, plain, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { Json } from '../shapes.ts';
import { type Db, query } from '../toolkit.ts';
import { type Head, type Kind, rowOf } from './versioned.ts';

/** What every versioned thing is shown with, after its own id. */
export const headFields = {
  organization_id: Id,
  name: Line(200),
  /** The latest version, as it was sent. */
  definition: Json,
  latest_version: Type.Integer(),
  live_version: Type.Optional(Type.Integer()),
  author_id: Id,
  saved_at: Instant,
  version: Version,
};

export const Searching = Shape({ search: Type.Optional(Type.String({ maxLength: 200 })), ...paging });

export const savedRow = <Definition extends { readonly name: string }>(
  { organizationId }: Work,
  { state, version }: { readonly state: Head<Definition>; readonly version: number },
) => ({ ...rowOf(state), organization_id: organizationId, version });

export async function listDefinitions(
  db: Db,
  only: { kind: Kind; variant?: string; live_version?: { not: null } },
  given: Paging & { readonly search?: string },
) {
  const { window, counts } = pageOf(given);
  const where = { ...only, name: given.search ? containing(given.search) : undefined };
  const rows = await db.definitions.findMany({
    where,
    orderBy: [{ name: 'asc' }, { definition_id: 'asc' }],
    ...window,
  });
  return { rows: rows.map(plain), counts: counts(await db.definitions.count({ where })) };
}

export const findDefinition = async (db: Db, kind: Kind, definition_id: string, notFound: ErrorCode) =>
  plain(found(await db.definitions.findFirst({ where: { kind, definition_id } }), notFound));

const Revision = Shape({ version_id: Id, number: Type.Integer(), definition: Json, author_id: Id, saved_at: Instant });

export const versionsRoute = (kind: Kind, collection: string, permission: Permission, notFound: ErrorCode) =>
  query({
    path: `${collection}/:id/versions`,
    summary: `List the versions of a ${kind.replace('_', ' ')}, latest first`,
    permission,
    params: ById,
    query: Shape(paging),
    response: Page({ versions: Type.Array(Revision) }),
    async handle({ params, query }, db) {
      const { latest_version } = await findDefinition(db, kind, params.id, notFound);
      const { window, counts } = pageOf(query);
      const where = { definition_id: params.id };
      const rows = await db.definition_versions.findMany({ where, orderBy: { number: 'desc' }, ...window });
      return { versions: rows.map(plain), ...counts(latest_version) };
    },
  });
