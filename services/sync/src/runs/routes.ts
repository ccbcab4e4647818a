import {
  ById,
  Choice,
  Id,
  Instant,
  Key,
  Label,
  MAX_IMPORT_BYTES,
  Page,
  paging,
  Shape,
  syncModes,
} from '@hearth/contracts';
import { actorOf, found, fromJson, pageOf, plain, plainRows, refuse, Upload } from '@hearth/platform';
import { newId } from '@hearth/platform/runtime';
import { Type } from 'typebox';
import type { runsModel } from '../../prisma/generated/models.ts';
import { adapters } from '../adapters/index.ts';
import { connection } from '../connections/connection.ts';
import { inBatches, stage } from '../staging/batches.ts';
import { ProblemPage, problemsOf } from '../staging/rejections.ts';
import { command, type Db, query, route } from '../toolkit.ts';
import { linkStatuses } from './links.ts';
import { requestRun, seriesOf } from './orchestrator.ts';
import { Counts, cancel, Progress, type Run, run, runStatuses, sumOf } from './run.ts';

const { Optional } = Type;

const Entities = Type.Array(Progress, { description: 'In the order in which they are synced' });

const RunRecord = Shape({
  run_id: Id,
  connection_id: Id,
  mode: Label(syncModes),
  status: Label(runStatuses),
  ...Counts.properties,
  entities: Entities,
  warnings: Type.Array(Type.String()),
  started_by: Id,
  requested_at: Instant,
  finished_at: Optional(Instant),
});

export const rowOf = ({
  run_id,
  connection_id,
  mode,
  status,
  entities,
  warnings = [],
  started_by,
  requested_at,
  finished_at,
}: Run) => ({
  run_id,
  connection_id,
  mode,
  status,
  entities,
  warnings,
  started_by,
  requested_at,
  finished_at,
});

const answer = (state: Run) => ({ ...rowOf(state), ...sumOf(state.entities) });

function shown(row: runsModel) {
  const entities = fromJson(Entities, row.entities);
  return { ...plain(row), entities, ...sumOf(entities) };
}

const runAt = async (db: Db, run_id: string) =>
  found(await db.runs.findFirst({ where: { run_id } }), 'SYNC_RUN_NOT_FOUND');

const starting = {
  method: 'POST',
  permission: 'sync.runs.create',
  params: ById,
  status: 202,
  response: RunRecord,
} as const;

export const routes = [
  command({
    ...starting,
    path: '/connections/:id/runs',
    summary:
      "Sync from a connection's system, with your own rights: everything, what has changed, or everything and what was deleted",
    body: Shape({ mode: Choice(['full', 'delta', 'reconciliation']) }),
    async handle({ params, body: { mode } }, work) {
      const source = await work.load(connection, params.id);
      if (!adapters[source.adapter].remote) throw refuse('SYNC_MODE_NOT_SUPPORTED');
      return answer(await requestRun(work, work.newId(), source, { mode, started_by: actorOf(work) }));
    },
  }),

  route({
    ...starting,
    path: '/connections/:id/files',
    summary: 'Sync from a file, with your own rights: a FHIR bundle, or NDJSON of a bulk export',
    query: Shape({
      allow_duplicates: Optional(Type.Boolean({ description: 'Registers patients even if they seem to exist' })),
    }),
    body: Upload(MAX_IMPORT_BYTES),
    async handle({ params, query, body }, { inspect, log, transact, member }) {
      const source = await inspect(({ load }) => load(connection, params.id));
      const file = await adapters[source.adapter].readFile?.(body);
      if (!file) throw refuse('SYNC_MODE_NOT_SUPPORTED');
      const runId = newId();
      const staged: Record<string, { batches: number; records: number }> = {};
      for (const [entity, records] of file.records) {
        const size = (staged[entity] = { batches: 0, records: 0 });
        for await (const batch of inBatches(records)) {
          const index = size.batches++;
          size.records += batch.length;
          await log((work) => stage(work, seriesOf(runId, entity), index, batch));
        }
      }
      const request = {
        mode: 'full',
        started_by: member.userId,
        staged,
        warnings: file.warnings,
        allow_duplicates: query.allow_duplicates,
      } as const;
      return transact(async (work) => answer(await requestRun(work, runId, source, request)));
    },
  }),

  query({
    path: '/runs',
    summary: 'List runs, latest first',
    permission: 'sync.runs.view',
    query: Shape({
      connection_id: Optional(Id),
      mode: Optional(Choice(syncModes)),
      status: Optional(Choice(runStatuses)),
      ...paging,
    }),
    requestsPerMinute: 600,
    response: Page({ runs: Type.Array(RunRecord) }),
    async handle({ query: { page, page_size, ...where } }, db) {
      const { window, counts } = pageOf({ page, page_size });
      const rows = await db.runs.findMany({
        where,
        orderBy: [{ requested_at: 'desc' }, { run_id: 'desc' }],
        ...window,
      });
      return { runs: rows.map(shown), ...counts(await db.runs.count({ where })) };
    },
  }),

  query({
    path: '/runs/:id',
    summary: "Read a run's progress, entity by entity",
    permission: 'sync.runs.view',
    params: ById,
    requestsPerMinute: 600,
    response: RunRecord,
    handle: async ({ params }, db) => shown(await runAt(db, params.id)),
  }),

  query({
    path: '/runs/:id/problems',
    summary: 'List the records that a run rejected, and the values that it left out',
    permission: 'sync.runs.read',
    params: ById,
    query: Shape(paging),
    response: ProblemPage,
    handle: async ({ params, query }, db) => problemsOf(db, (await runAt(db, params.id)).run_id, query),
  }),

  command({
    method: 'POST',
    path: '/runs/:id/cancel',
    summary: 'Stop a run after the pages that are being written',
    permission: 'sync.runs.create',
    params: ById,
    response: RunRecord,
    handle: async ({ params }, { execute }) => answer((await execute(run, params.id, cancel, undefined)).state),
  }),

  query({
    path: '/connections/:id/links',
    summary: "List which of our records is which of the source's",
    permission: 'sync.runs.read',
    params: ById,
    query: Shape({
      entity: Optional(Key),
      outside_id: Optional(Type.String({ maxLength: 100 })),
      record_id: Optional(Id),
      status: Optional(Choice(linkStatuses)),
      ...paging,
    }),
    response: Page({
      links: Type.Array(
        Shape({
          entity: Type.String(),
          outside_id: Optional(Type.String()),
          record_id: Id,
          status: Label(linkStatuses),
        }),
      ),
    }),
    async handle({ params: { id: connection_id }, query: { page, page_size, ...wanted } }, db) {
      found(await db.connections.findFirst({ where: { connection_id } }), 'SYNC_CONNECTION_NOT_FOUND');
      const { window, counts } = pageOf({ page, page_size });
      const where = { ...wanted, connection_id };
      const rows = await db.links.findMany({ where, orderBy: [{ entity: 'asc' }, { link_id: 'asc' }], ...window });
      return { links: plainRows(rows), ...counts(await db.links.count({ where })) };
    },
  }),
];
