import type { Sql } from '../database/connections.ts';
import { readViewTables, type ViewTable } from '../database/view-writer.ts';
import { Fault } from '../domain/refusal.ts';
import { project } from '../domain/view.ts';
import { PersonKeys } from '../privacy/person-keys.ts';
import { allOf } from '../runtime/waiting.ts';
import { History } from '../store/history.ts';
import { asOrganization, type Operations, organizationIds } from './context.ts';
import { clearDrafts, differences, switchToDrafts } from './drafts.ts';
import type { TaskKind, TaskRun } from './tasks.ts';

// A view is folded into its draft table, organization by organization, while live writes go to both. Only view functions
// run, so nothing is published or scheduled. No query spans organizations, so switching each in one commit is atomic.

export interface RebuildRequest {
  readonly views: readonly string[];
  readonly organization_id?: string;
  /** Compare, and change nothing. */
  readonly verify_only: boolean;
}

interface Place {
  readonly streamType?: string;
  /** The last stream of that type that is whole in the draft. */
  readonly streamId?: string;
}

/** Organizations are taken in order. Those up to `lastTaken` are finished, save the ones under way. */
interface Cursor {
  lastTaken: string;
  readonly underWay: Record<string, Place>;
}

type Run = TaskRun<RebuildRequest, Cursor> & Pick<Cursor, 'underWay'>;

/** While Postgres reads one's page, another's is being folded. */
export const ORGANIZATIONS_AT_ONCE = 3;

const MAX_FINDINGS = 50;

export const rebuild: TaskKind<RebuildRequest, Cursor> = {
  name: 'rebuild',
  async run(task, operations) {
    const { request, progress } = task;
    const tables = (await readViewTables(operations.platformScope)).filter(({ name }) => request.views.includes(name));
    const organizations = await organizationIds(operations.platformScope, request.organization_id);
    progress.total = organizations.length;
    for (const name of ['events', 'wrong_rows']) task.count(name, 0);
    const cursor = (progress.cursor ??= { lastTaken: '', underWay: {} });
    const run = { ...task, underWay: cursor.underWay };
    const queue = organizations.filter((id) => id in cursor.underWay || id > cursor.lastTaken);

    async function work(): Promise<void> {
      for (let id = queue.shift(); id; id = queue.shift()) {
        if (id > cursor.lastTaken) cursor.lastTaken = id;
        await begin(run, operations, id);
        await fold(run, operations, id);
        await (request.verify_only ? compare : replace)(run, operations, id, tables);
        await end(operations, id);
        delete cursor.underWay[id];
        progress.done++;
        await task.checkpoint();
      }
    }
    // All must have stopped before a failure is reported, as the drafts are then cleared.
    await allOf(Array.from({ length: ORGANIZATIONS_AT_ONCE }, () => work().finally(() => queue.splice(0))));
  },
  async cleanUp(operations) {
    for (const row of await operations.platformScope<{ organization_id: string }>(
      'select organization_id from view_rebuilds',
    )) {
      await end(operations, row.organization_id);
    }
  },
};

/** Goes on with a draft only if live writes have gone to it ever since it was begun. */
async function begin(
  { underWay, holder, checkpoint }: Run,
  operations: Operations,
  organizationId: string,
): Promise<void> {
  const { store, service } = operations;
  if (organizationId in underWay) {
    const taken = await store.exclusively(organizationId, (sql) =>
      sql('update view_rebuilds set holder = $1 returning 1', [holder]),
    );
    if (taken.length > 0) return;
  }
  underWay[organizationId] = {};
  await checkpoint();
  await asOrganization(operations, organizationId, async (sql) => {
    await sql('delete from view_rebuilds');
    await clearDrafts(sql, service.model.viewTables);
  });
  await store.exclusively(organizationId, (sql) =>
    sql('insert into view_rebuilds values ($1, $2)', [organizationId, holder]),
  );
}

async function checkHolder(sql: Sql, holder: string): Promise<void> {
  const [mine] = await sql('select from view_rebuilds where holder = $1', [holder]);
  if (!mine) throw new Fault('A migration or another replica has taken over the drafts. Resume the task');
}

/** Each page is read and written under the organization's lock, so it never overwrites a row with an older one. */
async function fold(
  { request, underWay, holder, count, checkpoint }: Run,
  { store, service }: Operations,
  organizationId: string,
) {
  for (const aggregate of [...service.model.aggregates.values()].sort((a, b) => (a.type < b.type ? -1 : 1))) {
    const views = service.model.viewsOf(aggregate).filter(({ table }) => request.views.includes(table));
    const { streamType = '', streamId } = underWay[organizationId] ?? {};
    if (views.length === 0 || aggregate.type < streamType) continue;
    let after = aggregate.type === streamType ? streamId : undefined;
    const history = new History(aggregate, { after });

    for (let isLast = false; !isLast; ) {
      const page = await store.exclusively(organizationId, async (sql) => {
        await checkHolder(sql, holder);
        const next = await history.next(sql, new PersonKeys(store.sealerOf(organizationId)));
        for (const [table, rows] of project(views, ...next.runs)) {
          await sql('select write_draft($1, $2, $3)', [organizationId, table, JSON.stringify(rows)]);
        }
        return next;
      });
      ({ isLast } = page);
      after = page.runs.at(-2)?.at(0)?.event.streamId ?? after;
      underWay[organizationId] = { streamType: aggregate.type, streamId: after };
      count('events', page.eventCount);
      if (page.eventCount > 0) await checkpoint();
    }
  }
}

function compare(
  { progress, holder, count }: Run,
  operations: Operations,
  organizationId: string,
  tables: readonly ViewTable[],
) {
  return asOrganization(operations, organizationId, async (sql) => {
    for (const table of tables) {
      const found = await differences(sql, table, MAX_FINDINGS);
      await checkHolder(sql, holder);
      progress.findings = [...progress.findings, ...found.examples].slice(0, MAX_FINDINGS);
      count('wrong_rows', found.count);
    }
  });
}

async function replace(
  { holder, count }: Run,
  operations: Operations,
  organizationId: string,
  tables: readonly ViewTable[],
) {
  const changed = await asOrganization(operations, organizationId, (sql) =>
    switchToDrafts(sql, tables, async () => {
      await sql('select lock_tenant($1)', [organizationId]);
      await checkHolder(sql, holder);
    }),
  );
  for (const rows of changed) count('wrong_rows', rows);
}

/** Drafts hold personal data, so they go as soon as live writes have stopped reaching them. */
async function end(operations: Operations, organizationId: string): Promise<void> {
  await operations.store.exclusively(organizationId, (sql) => sql('delete from view_rebuilds'));
  await asOrganization(operations, organizationId, (sql) => clearDrafts(sql, operations.service.model.viewTables));
}
