import { Id, Line, Page, paging, Shape, Text } from '@hearth/contracts';
import {
  aggregate,
  checkStorable,
  derivedId,
  idsIn,
  internal,
  invalid,
  mention,
  pageOf,
  plain,
  Refusal,
  refuse,
  Upload,
  type Work,
} from '@hearth/platform';
import { tableOptions } from '@hearth/platform/tables';
import { Type } from 'typebox';
import type { Values } from '../shapes.ts';
import { query, route, stateView } from '../toolkit.ts';
import { readDataset } from './read-dataset.ts';

const { Optional } = Type;

const MAX_FILE_BYTES = 10 * 1024 * 1024;
/** With one more row, and once sealed, it still fits in an event. */
const PART_BYTES = 100 * 1024;
const MAX_PARTS = 300;
const IDS_PER_MENTION = 4000;

interface Summary {
  readonly name: string;
  readonly description?: string;
  readonly row_count: number;
  readonly columns: string[];
}

const imported = internal('fw_dataset_imported').of<Summary & { parts: number }>();
const partStored = internal('fw_dataset_part_stored').of<object>().withPersonal<{ rows: Values[] }>();

export const dataset = aggregate<Summary & { parts: number }>('dataset', { notFound: 'DATASET_NOT_FOUND' }).startsWith(
  imported,
  ({ data }) => data,
);
export const datasetPart = aggregate<{ rows?: Values[] }>('dataset_part').startsWith(partStored, ({ personal }) => ({
  ...personal,
}));

export const datasetView = stateView('test_datasets', dataset, ({ parts: _parts, ...summary }, dataset_id) => [
  { dataset_id, ...summary },
]);

export async function rowsOf({ load }: Work, id: string): Promise<Values[]> {
  const { parts } = await load(dataset, id);
  const stored = await Promise.all(
    Array.from({ length: parts }, (_, index) => load(datasetPart, derivedId(id, index))),
  );
  if (stored.some(({ rows }) => !rows)) throw refuse('PERSON_ERASED');
  return stored.flatMap(({ rows = [] }) => rows);
}

function partsOf(rows: readonly Values[]): Values[][] {
  const parts: Values[][] = [];
  let bytes = Infinity;
  for (const row of rows) {
    if (bytes >= PART_BYTES) {
      parts.push([]);
      bytes = 0;
    }
    parts.at(-1)?.push(row);
    bytes += Buffer.byteLength(JSON.stringify(row));
  }
  if (parts.length > MAX_PARTS) throw refuse('BODY_TOO_LARGE', { field: 'file' });
  return parts;
}

/** A form with a file, or the file alone. */
async function unpack(
  body: Buffer,
  contentType = '',
): Promise<{ file: Buffer; fields: Record<string, string | undefined> }> {
  if (!contentType.startsWith('multipart/form-data')) return { file: body, fields: {} };
  const form = await new Response(new Uint8Array(body), { headers: { 'content-type': contentType } })
    .formData()
    .catch(() => Promise.reject(new Refusal('MALFORMED_REQUEST', { field: 'body' }, 'The body is not a valid form.')));
  const file = form.get('file');
  if (!(file instanceof Blob)) throw invalid([{ field: 'file', problem: 'is required' }]);
  const fields = Object.fromEntries(
    [...form].flatMap(([name, value]) => (typeof value === 'string' ? [[name, value]] : [])),
  );
  checkStorable(fields, 'body');
  return { file: Buffer.from(await file.arrayBuffer()), fields };
}

const Counts = { dataset_id: Id, row_count: Type.Integer(), columns: Type.Array(Type.String()) };

export const datasetRoutes = [
  route({
    method: 'POST',
    path: '/test-datasets-import',
    summary: 'Import rows to try workflows on, from CSV, xlsx or JSON: as the part "file" of a form, or as the body',
    permission: 'fw.workflows.update',
    deniedAs: 'PERMISSION_DENIED',
    requestsPerMinute: 10,
    query: Shape({
      name: Optional(Line(200)),
      file_name: Optional(Line(200)),
      description: Optional(Text(2000)),
      ...tableOptions,
    }),
    body: Upload(MAX_FILE_BYTES + 16 * 1024),
    response: Shape({
      ...Counts,
      validation_warnings: Type.Array(
        Shape({ row: Optional(Type.Integer()), column: Optional(Type.String()), message: Type.String() }),
      ),
    }),
    async handle({ query, body }, { transact, headers, member }) {
      const { file, fields } = await unpack(body, headers['content-type']);
      const {
        name = query.file_name ?? '',
        description,
        organization_id = member.organizationId,
      } = { organization_id: undefined, ...query, ...fields };
      if (organization_id.toLowerCase() !== member.organizationId)
        throw refuse('ACCESS_DENIED', { field: 'organization_id' });
      if (!/^\P{Cc}{1,200}$/u.test(name.trim()))
        throw invalid([{ field: 'name', problem: 'must be one line of up to 200 characters' }]);
      if (description && description.length > 2000)
        throw invalid([{ field: 'description', problem: 'must have at most 2000 characters' }]);
      if (file.length > MAX_FILE_BYTES) throw refuse('BODY_TOO_LARGE', { field: 'file' });
      const { rows, columns, warnings } = await readDataset(file, query);
      const [parts, ids] = [partsOf(rows), idsIn(rows)];
      return transact(async (work) => {
        const id = work.newId();
        await Promise.all(
          parts.map((part, index) =>
            work.append(datasetPart, derivedId(id, index), partStored({}, { subjectId: id, details: { rows: part } })),
          ),
        );
        for (let from = 0; from < ids.length; from += IDS_PER_MENTION)
          await mention(work, id, ids.slice(from, from + IDS_PER_MENTION));
        await work.append(
          dataset,
          id,
          imported({ name: name.trim(), description, row_count: rows.length, columns, parts: parts.length }),
        );
        return { dataset_id: id, row_count: rows.length, columns, validation_warnings: warnings };
      });
    },
  }),

  query({
    path: '/test-datasets',
    summary: 'List test datasets',
    permission: 'fw.workflows.view',
    query: Shape(paging),
    response: Page({
      test_datasets: Type.Array(Shape({ ...Counts, name: Line(200), description: Optional(Text(2000)) })),
    }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const rows = await db.test_datasets.findMany({ orderBy: [{ name: 'asc' }, { dataset_id: 'asc' }], ...window });
      return { test_datasets: rows.map(plain), ...counts(await db.test_datasets.count()) };
    },
  }),
];
