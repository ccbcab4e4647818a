import { Readable } from 'node:stream';
import {
  allows,
  ById,
  Choice,
  canonicalJson,
  Id,
  Instant,
  importKinds,
  Label,
  Page,
  paging,
  Shape,
} from '@hearth/contracts';
import {
  csvLines,
  Download,
  digestOf,
  FileResponse,
  type MemberContext,
  pageOf,
  plainRows,
  refuse,
} from '@hearth/platform';
import { newId } from '@hearth/platform/runtime';
import { Type } from 'typebox';
import { inBatches, stage } from '../staging/batches.ts';
import { ProblemPage, problemsOf } from '../staging/rejections.ts';
import { type Db, route } from '../toolkit.ts';
import { defineFields } from '../writing/custom-fields.ts';
import { asOurs, checkKind, examined, headingsOf, kindsOpenTo, takingFile } from './asking.ts';
import { PROBLEM_COLUMN } from './columns.ts';
import type { Examined } from './examine.ts';
import { cancel, fileImport, type Import, importStatuses, started } from './import.ts';
import { kinds } from './kinds/index.ts';
import { takeTurn, underWay } from './memory.ts';
import { writeImport } from './writing.ts';

const { Optional, Integer } = Type;

const ROWS_PER_READ = 2000;

const ImportRecord = Shape({
  import_id: Id,
  kind: Label(importKinds),
  file_name: Optional(Type.String()),
  status: Label(importStatuses),
  row_count: Integer(),
  created_count: Integer(),
  skipped_count: Integer({ description: 'Rows that had been imported before' }),
  rejected_count: Integer(),
  warnings: Type.Array(Type.String()),
  failure: Optional(Type.String()),
  started_by: Id,
  started_at: Instant,
  finished_at: Optional(Instant),
});

export const rowOf = ({
  headings: _headings,
  place: _place,
  batchCount: _count,
  allow_duplicates: _allows,
  ...state
}: Import) => ({
  ...state,
  warnings: [...state.warnings],
});

async function visible(id: string, { inspect, member }: MemberContext<Db>): Promise<Import> {
  const state = await inspect(({ load }) => load(fileImport, id));
  if (!kindsOpenTo(member).includes(state.kind)) throw refuse('IMPORT_NOT_FOUND');
  return state;
}

async function stageAll({ units }: Examined, importId: string, { log }: MemberContext<Db>) {
  const staged = { batchCount: 0, row_count: 0 };
  for await (const batch of inBatches(units)) {
    const index = staged.batchCount++;
    staged.row_count += batch.reduce((sum, { rows }) => sum + rows.length, 0);
    await log((work) => stage(work, importId, index, batch));
  }
  if (staged.batchCount === 0) throw refuse('IMPORT_INCOMPLETE');
  return staged;
}

/** Under the names of their fields, so that the mended file needs no mapping. */
async function* rejectedRows({ import_id, headings }: Import, { read }: MemberContext<Db>): AsyncGenerator<string> {
  yield csvLines([[PROBLEM_COLUMN, ...headings.map(({ header, field }) => field ?? header)]]);
  const where = { owner_id: import_id };
  const { _max } = await read((db) => db.problems.aggregate({ where, _max: { row_number: true } }));
  for (let from = 0; from <= (_max.row_number ?? -1); from += ROWS_PER_READ) {
    const problems = await read((db) =>
      db.problems.findMany({
        where: { ...where, row_number: { gte: from, lt: from + ROWS_PER_READ } },
        orderBy: [{ row_number: 'asc' }, { position: 'asc' }],
      }),
    );
    const lines = [...Map.groupBy(problems, ({ row_number }) => row_number)].map(([row, own]) => {
      const cells = own[0]?.cells ?? [];
      const missing = Array.from({ length: headings.length - cells.length }, () => '');
      return [`Row ${row}: ${own.map(({ message }) => message).join(' ')}`, ...cells, ...missing];
    });
    yield csvLines(lines, { isFirst: false });
  }
}

const reading = { method: 'GET', permission: 'sync.imports.read', params: ById } as const;

export const routes = [
  route({
    ...takingFile,
    path: '/imports',
    summary:
      'Import a file. Sound rows are written and the others kept to mend. Sent again meanwhile, it gives the same import',
    status: 202,
    response: ImportRecord,
    async handle({ query, body }, context) {
      checkKind(context, query);
      const { kind, file_name, allow_duplicates } = query;
      const fingerprint = digestOf(canonicalJson([digestOf(body), { ...query, file_name: '' }]));
      const running = await context.inspect((work) => underWay(work, kind, fingerprint));
      if (running) return rowOf(running);

      const file = await examined(context, query, body);
      const obstacle = file.refusal ?? file.lack;
      if (obstacle) throw obstacle;
      const importId = newId();
      const staged = await stageAll(file, importId, context).catch(asOurs);
      await defineFields(context.asCaller(), kinds[kind].entityType ?? '', file.newFields).catch(asOurs);
      const details = { file_name, headings: headingsOf(file), warnings: [...file.warnings] };
      return context.transact(async (work) => {
        const rival = await underWay(work, kind, fingerprint);
        if (rival) return rowOf(rival);
        await takeTurn(work, kind, { importId, fingerprint });
        work.schedule(writeImport, { importId, waits: 0 });
        const plan = { kind, ...staged, allow_duplicates, started_by: context.member.userId };
        return rowOf((await work.append(fileImport, importId, started(plan, { subjectId: importId, details }))).state);
      });
    },
  }),

  route({
    method: 'GET',
    path: '/imports',
    summary: 'List imports of the kinds that you may make, latest first',
    permission: 'sync.imports.read',
    query: Shape({ kind: Optional(Choice(importKinds)), ...paging }),
    response: Page({ imports: Type.Array(ImportRecord) }),
    handle: ({ query }, { read, member }) =>
      read(async (db) => {
        const { window, counts } = pageOf(query);
        const where = { kind: { in: kindsOpenTo(member).filter((kind) => kind === (query.kind ?? kind)) } };
        const rows = await db.imports.findMany({ where, orderBy: { import_id: 'desc' }, ...window });
        return { imports: plainRows(rows), ...counts(await db.imports.count({ where })) };
      }),
  }),

  route({
    ...reading,
    path: '/imports/:id',
    summary: "Read an import's progress",
    requestsPerMinute: 600,
    response: ImportRecord,
    handle: async ({ params }, context) => rowOf(await visible(params.id, context)),
  }),

  route({
    ...reading,
    path: '/imports/:id/problems',
    summary: "List an import's problems, by row and column",
    requestsPerMinute: 6000,
    query: Shape(paging),
    response: ProblemPage,
    async handle({ params: { id }, query }, context) {
      await visible(id, context);
      return context.read((db) => problemsOf(db, id, query));
    },
  }),

  route({
    ...reading,
    path: '/imports/:id/rejected-rows',
    summary:
      'Download the rows that were rejected, to mend and import again. Only for whoever sent the file, or an administrator',
    auditsReads: true,
    response: FileResponse,
    async handle({ params }, context) {
      const state = await visible(params.id, context);
      // The file may have columns that are hidden from another role.
      if (state.started_by !== context.member.userId && !allows(context.member.grants, '*.*.*'))
        throw refuse('ACCESS_DENIED');
      return new Download(
        `${state.kind}-rejected.csv`,
        'text/csv; charset=utf-8',
        Readable.from(rejectedRows(state, context), { objectMode: false }),
      );
    },
  }),

  route({
    method: 'POST',
    path: '/imports/:id/cancel',
    summary: 'Stop an import after the rows that are being written. What it has made stays',
    permission: 'sync.imports.create',
    params: ById,
    response: ImportRecord,
    async handle({ params: { id } }, context) {
      await visible(id, context);
      return context.transact(async ({ execute }) => rowOf((await execute(fileImport, id, cancel, undefined)).state));
    },
  }),
];
