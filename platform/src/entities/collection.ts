import { type FieldValues, Line, Page, paging, Shape } from '@hearth/contracts';
import { type TObject, type TProperties, type TSchema, Type } from 'typebox';
import type { Outcome, Work } from '../domain/work.ts';
import { containing, type Paging, pageOf } from '../http/lists.ts';
import type { MemberRoute, Route } from '../http/route.ts';
import { customFilter, type Entity, type EntitySpec, entity } from './entity.ts';

/** What a list needs of one of Prisma's models. */
export interface Table<Model> {
  readonly [types: symbol]: { types: { payload: { scalars: Model } } };
  findMany(args: { where: object; orderBy?: object[]; skip?: number; take?: number }): PromiseLike<NoInfer<Model>[]>;
  count(args: { where: object }): PromiseLike<number>;
}

/** An entity whose records come from the rows of one view, one for one. */
export interface CollectionSpec<Db, Model, Fields> extends Omit<EntitySpec<Db, Fields>, 'find'> {
  /** For a record that has more than its row, such as lines. */
  readonly find?: EntitySpec<Db, Fields>['find'];
  readonly table: (db: Db) => Table<Model>;
  readonly present: (rows: readonly NoInfer<Model>[], db: Db) => readonly Fields[] | Promise<readonly Fields[]>;
  readonly list: {
    readonly summary: string;
    /** The response's field. By default, the path in snake_case. */
    readonly name?: string;
    /** Query parameters that must equal the column of the same name. */
    readonly filters?: { readonly [Column in NoInfer<keyof Model>]?: TSchema };
    /** Text columns in which the parameter `search` is looked for. */
    readonly search?: readonly (unknown extends Model ? string : NoInfer<keyof Model>)[];
    /** The id breaks ties, in the direction of the first of these. */
    readonly orderBy: readonly { readonly [Column in NoInfer<keyof Model>]?: 'asc' | 'desc' }[];
  };
}

export type Collection<Properties extends TProperties> = Entity<Properties> & {
  readonly list: Route;
  /** The same list for any member, below `/my`, of the records that have their id in one of these columns. */
  own(summary: string, ...columns: readonly (keyof Properties & string)[]): Route;
};

export function collection<Properties extends TProperties, Db, Model>(
  shape: TObject<Properties>,
  { table, present, list, ...spec }: CollectionSpec<Db, Model, Readonly<Record<string, unknown>>>,
): Collection<Properties> {
  const findable: EntitySpec<Db> = {
    find: (id, { read }) =>
      read(async (db) => (await present(await table(db).findMany({ where: { [spec.idField]: id } }), db)).at(0)),
    ...spec,
  };
  const declared = entity(shape, findable);
  const name = list.name ?? spec.path.slice(1).replaceAll('-', '_');
  const filters = Object.entries<TSchema | undefined>(list.filters ?? {}).flatMap(([column, schema]) =>
    schema ? [[column, Type.Optional(schema)] as const] : [],
  );
  const orderBy = [...list.orderBy, { [spec.idField]: Object.values(list.orderBy[0] ?? {})[0] ?? 'asc' }];

  async function pageFor({ page, page_size, custom_fields, search, ...columns }: ListQuery, db: Db, AND?: object) {
    const OR = search ? list.search?.map((column) => ({ [column]: containing(search) })) : undefined;
    const where = { ...columns, OR, AND, ...customFilter({ custom_fields }) };
    const { window, counts } = pageOf({ page, page_size });
    const rows = await table(db).findMany({ where, orderBy, ...window });
    return { [name]: await present(rows, db), ...counts(await table(db).count({ where })) };
  }

  const route: MemberRoute<Db> = {
    method: 'GET',
    path: spec.path,
    summary: list.summary,
    permission: spec.permissions.view,
    isSiteAware: spec.isSiteAware,
    auditsReads: spec.auditsReads,
    query: Shape({
      ...Object.fromEntries(filters),
      ...(list.search && { search: Type.Optional(Line(100)) }),
      ...declared.filter,
      ...paging,
    }),
    response: Page({ [name]: Type.Array(declared.Record) }),
    handle: ({ query }, { read }) => read((db) => pageFor(query, db)),
  };
  const own = (summary: string, ...columns: readonly string[]): MemberRoute<Db> => ({
    ...route,
    path: `/my${spec.path}`,
    summary,
    permission: `${spec.type.split('_')[0]}.self.view`,
    handle: ({ query }, { read, member }) =>
      read((db) => pageFor(query, db, { OR: columns.map((column) => ({ [column]: member.userId })) })),
  });
  return { ...declared, list: route, own };
}

type ListQuery = Paging & { readonly custom_fields?: FieldValues; readonly search?: string };

/** A command's answer, for a stream whose state is its record. */
export const recordOf = <State>({ organizationId }: Work, { state, version }: Outcome<State>) => ({
  ...state,
  organization_id: organizationId,
  version,
});
