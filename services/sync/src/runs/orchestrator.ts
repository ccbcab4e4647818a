import { addMinutes, derivedId, type JobRef, type Work } from '@hearth/platform';
import { adapters } from '../adapters/index.ts';
import { type Connection, connection, dequeued, enqueue, listed } from '../connections/connection.ts';
import { forget } from '../staging/batches.ts';
import { timer } from '../toolkit.ts';
import {
  type Ending,
  entityBegun,
  entityEnded,
  finished,
  proceed,
  type Request,
  type Run,
  requested,
  run,
} from './run.ts';

/** What to ask the source for next. */
export type Cursor =
  | { readonly is: 'page'; readonly address: string; readonly number: number }
  /** A linked record that a reconciliation's pages did not have. */
  | { readonly is: 'missing'; readonly afterLinkId?: string }
  /** A record that a webhook named. */
  | { readonly is: 'named'; readonly index: number };

/** All that one entity's sync needs to go on. Each job commits its result together with the next job, which has this. */
export interface Step {
  readonly runId: string;
  readonly entity: string;
  /** Batches from `batch` up to `staged` are waiting to be written, from the record `from` on. */
  readonly batch: number;
  readonly from: number;
  readonly staged: number;
  readonly cursor?: Cursor;
  /** Tries in a row that came to nothing. */
  readonly waits: number;
}

export const FETCH: JobRef<Step> = { name: 'fetch_records' };
export const WRITE: JobRef<Step> = { name: 'write_records' };

/** The source's clock is not ours, and a change may show there a little after its time. */
const OVERLAP_MINUTES = 10;

export const seriesOf = (runId: string, entity: string) => derivedId(runId, entity);

function firstCursor({ adapter, mode, changes }: Run, entity: string, { listedAt }: Connection): Cursor | undefined {
  const { remote } = adapters[adapter];
  if (changes) return changes.some((change) => change.entity === entity) ? { is: 'named', index: 0 } : undefined;
  const since = mode === 'delta' ? listedAt[entity] : undefined;
  return (
    remote && { is: 'page', number: 1, address: remote.listPath(entity, since && addMinutes(since, -OVERLAP_MINUTES)) }
  );
}

/** Begins each entity whose dependencies have ended, and ends the run after the last. */
async function advance(work: Work, runId: string): Promise<void> {
  for (;;) {
    const {
      state,
      events: [event],
    } = await work.execute(run, runId, proceed, undefined);
    if (!event) return;
    if (event.type === entityBegun.type) {
      const { entity } = event.data;
      const [staged, cursor] = [
        state.staged?.[entity]?.batches ?? 0,
        firstCursor(state, entity, await work.load(connection, state.connection_id)),
      ];
      if (staged === 0 && !cursor) await work.append(run, runId, entityEnded({ entity, status: 'completed' }));
      else await goOn(work, { runId, entity, batch: 0, from: 0, staged, cursor, waits: 0 });
    } else if (event.type === finished.type) {
      // One that failed counts too, or a connection that may not read one entity would never do anything else.
      const reconciledAt =
        state.mode === 'reconciliation' && state.status !== 'cancelled' ? state.requested_at : undefined;
      const [next] = (await work.append(connection, state.connection_id, dequeued({ runId, reconciledAt }))).state
        .runIds;
      if (next) work.schedule(beginRun, { runId: next });
    }
  }
}

export const beginRun = timer<{ runId: string }>('begin_run', ({ runId }, work) => advance(work, runId));

export async function requestRun(
  work: Work,
  runId: string,
  { connection_id, adapter }: Connection,
  request: Request,
): Promise<Run> {
  const {
    state: { runIds },
  } = await work.execute(connection, connection_id, enqueue, runId);
  if (runIds[0] === runId) work.schedule(beginRun, { runId });
  return (
    await work.append(run, runId, requested({ ...request, connection_id, adapter, order: adapters[adapter].order }))
  ).state;
}

export async function endEntity(
  work: Work,
  { runId, entity, staged }: Step,
  status: Ending,
  failure?: string,
): Promise<void> {
  const { state } = await work.append(run, runId, entityEnded({ entity, status, failure }));
  if (staged > 0) forget(work, seriesOf(runId, entity));
  if (status === 'completed' && !state.changes && !state.staged)
    await work.append(connection, state.connection_id, listed({ entity, at: state.requested_at }));
  await advance(work, runId);
}

/** Writes what has been fetched, then fetches more, and then ends. */
export async function goOn(work: Work, step: Step, at?: string): Promise<void> {
  const next = step.batch < step.staged ? WRITE : step.cursor && FETCH;
  if (!next) return endEntity(work, step, 'completed');
  if ((await work.load(run, step.runId)).status === 'cancelling') return endEntity(work, step, 'cancelled');
  return work.schedule(next, step, at);
}
