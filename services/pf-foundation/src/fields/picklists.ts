import {
  ById,
  declarations,
  Id,
  Line,
  Options,
  Page,
  paging,
  problemWithDefinition,
  Shape,
  Version,
} from '@hearth/contracts';
import { aggregate, configured, found, fromJson, internal, invalid, pageOf, plain, type Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { picklistsModel } from '../../prisma/generated/models.ts';
import { announce, share } from '../configuration/announce.ts';
import { command, query, stateView } from '../toolkit.ts';

const Picklist = Shape({ name: Line(100), description: Type.Optional(Line(500)), items: Options });
type Picklist = Static<typeof Picklist>;

const PicklistResponse = Shape({ picklist_id: Id, ...Picklist.properties, version: Version });

const saved = internal('pf_picklist_saved').of<Picklist>();

export const picklist = aggregate<Picklist>('picklist', { notFound: 'PICKLIST_NOT_FOUND' }).startsWith(
  saved,
  ({ data }) => data,
);

export const picklistView = stateView('picklists', picklist, (state, picklist_id) => [{ picklist_id, ...state }]);

const toPicklist = (row: picklistsModel) => ({ ...plain(row), items: fromJson(Options, row.items) });

/** A field holds a copy of its list, so that a service needs nothing else to check a value. */
async function passToFields(work: Work, id: string, options: Picklist['items']): Promise<void> {
  await Promise.all(
    declarations.entities.map(async ({ entity_type }) => {
      const old = await configured(work, 'entity', entity_type);
      if (!old?.custom_fields.some(({ picklist_id }) => picklist_id === id)) return;
      const custom_fields = old.custom_fields.map((field) =>
        field.picklist_id === id ? { ...field, options } : field,
      );
      const broken = custom_fields.find((field) => field.is_active !== false && problemWithDefinition(field));
      if (broken)
        throw invalid([{ field: 'items', problem: `must keep the default of ${broken.field_key} on ${entity_type}` }]);
      await share(work, 'entity', entity_type, { ...old, custom_fields });
    }),
  );
}

async function save(work: Work, id: string, list: Picklist) {
  const values = new Set(list.items.map(({ value }) => value));
  if (values.size === 0 || values.size < list.items.length)
    throw invalid([{ field: 'items', problem: 'must have at least one value, and none twice' }]);
  const { version } = await work.append(picklist, id, saved(list));
  await announce(work, 'picklist', id);
  return { picklist_id: id, ...list, version };
}

const saving = { permission: 'pf.fields.manage', body: Picklist, response: PicklistResponse } as const;

export const picklistRoutes = [
  command({
    ...saving,
    method: 'POST',
    path: '/picklists',
    summary: 'Make a list of choices that fields can share',
    status: 201,
    handle: ({ body }, work) => save(work, work.newId(), body),
  }),

  command({
    ...saving,
    method: 'PUT',
    path: '/picklists/:id',
    summary: 'Replace a picklist. Records keep values that it no longer offers',
    params: ById,
    target: picklist,
    async handle({ params: { id }, body }, work) {
      await work.load(picklist, id);
      const response = await save(work, id, body);
      await passToFields(work, id, body.items);
      return response;
    },
  }),

  query({
    path: '/picklists',
    summary: 'List picklists',
    permission: 'pf.fields.view',
    query: Shape(paging),
    response: Page({ picklists: Type.Array(PicklistResponse) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const rows = await db.picklists.findMany({ orderBy: { name: 'asc' }, ...window });
      return { picklists: rows.map(toPicklist), ...counts(await db.picklists.count()) };
    },
  }),

  query({
    path: '/picklists/:id',
    summary: 'Read a picklist',
    permission: 'pf.fields.view',
    params: ById,
    response: PicklistResponse,
    handle: async ({ params }, db) =>
      toPicklist(found(await db.picklists.findFirst({ where: { picklist_id: params.id } }), 'PICKLIST_NOT_FOUND')),
  }),
];
