import { type JobContext, type Work } from '@hearth/platform';
import { adapters } from '../adapters/index.ts';
import type { Incoming, Remote } from '../adapters/manifest.ts';
import { ask, heed, type Reply } from '../connections/access.ts';
import { type Connection, connection } from '../connections/connection.ts';
import { inBatches, stage } from '../staging/batches.ts';
import { type Db, job } from '../toolkit.ts';
import { afterWaits } from '../writing/attempts.ts';
import { isCurrent, link, linkIdOf, nextMissing, sighted, sighting } from './links.ts';
import { type Cursor, endEntity, FETCH, goOn, type Step, seriesOf } from './orchestrator.ts';
import { counted, type Run, run } from './run.ts';

/** About five minutes of trying. */
const MAX_WAITS = 10;
/** A million records. It ends a list whose pages lead round in a circle. */
const MAX_PAGES = 10_000;

interface Question {
  readonly address: string;
  /** Set if it is about one record, which is gone if the source does not have it. */
  readonly outsideId?: string;
  /** Given the address of the next page, if the answer has one. */
  cursorAfter(next: string | undefined): Cursor | undefined;
}

async function questionFor(
  state: Run,
  { entity, cursor }: Step,
  remote: Remote,
  { read }: JobContext<Db>,
): Promise<Question | undefined> {
  const about = (outsideId: string | undefined, after?: Cursor) =>
    outsideId === undefined
      ? undefined
      : { address: remote.recordPath(entity, outsideId), outsideId, cursorAfter: () => after };
  if (cursor?.is === 'page') {
    const last: Cursor | undefined = state.mode === 'reconciliation' ? { is: 'missing' } : undefined;
    return {
      address: cursor.address,
      cursorAfter: (address) => (address ? { is: 'page', address, number: cursor.number + 1 } : last),
    };
  }
  if (cursor?.is === 'named') {
    const named = state.changes?.filter((change) => change.entity === entity) ?? [];
    return about(
      named[cursor.index]?.outsideId,
      cursor.index + 1 < named.length ? { is: 'named', index: cursor.index + 1 } : undefined,
    );
  }
  // Pages shift when a record is deleted meanwhile, so one that they lack is asked for before it counts as gone.
  const missing = await read((db) => nextMissing(db, state.connection_id, state.run_id, entity, cursor?.afterLinkId));
  return about(missing?.outside_id, { is: 'missing', afterLinkId: missing?.link_id });
}

/** Stages the records that differ from what was last written. */
async function keep(
  work: Work,
  state: Run,
  step: Step,
  records: readonly Incoming[],
  total_count?: number,
): Promise<number> {
  const { runId, entity } = step;
  const byLink = new Map(records.map((record) => [linkIdOf(state.connection_id, entity, record.outsideId), record]));
  const compared = await Promise.all(
    [...byLink].map(async ([id, record]) => (isCurrent(await work.find(link, id), record) ? [] : [record])),
  );
  const changed = compared.flat();
  let { staged } = step;
  for await (const batch of inBatches(changed)) await stage(work, seriesOf(runId, entity), staged++, batch);
  if (state.mode === 'reconciliation' && step.cursor?.is === 'page')
    await work.append(sighting, work.newId(), sighted({ run_id: runId, entity, link_ids: [...byLink.keys()] }));
  await work.append(run, runId, counted({ entity, total_count, unchanged_count: byLink.size - changed.length }));
  return staged;
}

async function tryAgain(
  work: Work,
  step: Step,
  reply: Exclude<Reply, { is: 'answer' }>,
  source: Connection,
): Promise<void> {
  if (source.status !== 'active')
    return endEntity(
      work,
      step,
      'failed',
      source.status === 'removed'
        ? 'The connection was removed.'
        : "The source does not accept the connection's credentials.",
    );
  if (reply.is === 'rest') return goOn(work, step, source.quietUntil);
  const reason = 'reason' in reply ? reply.reason : 'No token could be had that the source accepts.';
  if (reply.is === 'failure' || step.waits >= MAX_WAITS) return endEntity(work, step, 'failed', reason);
  return goOn(work, { ...step, waits: step.waits + 1 }, afterWaits(work.now, step.waits + 1));
}

/** Makes one request to the source. */
export const fetchRecords = job<Step>(FETCH.name, async (step, context) => {
  const { state, source, now } = await context.inspect(async (work) => {
    const loaded = await work.load(run, step.runId);
    return { state: loaded, source: await work.load(connection, loaded.connection_id), now: work.now };
  });
  const { remote } = adapters[state.adapter];
  if (step.cursor?.is === 'page' && step.cursor.number > MAX_PAGES)
    return context.finish((work) => endEntity(work, step, 'failed', `The source has more than ${MAX_PAGES} pages.`));
  const question = remote && (await questionFor(state, step, remote, context));
  if (!question) return context.finish((work) => goOn(work, { ...step, cursor: undefined }));
  const reply = await ask(source, question.address, now, context);

  return context.finish(async (work) => {
    const present = await heed(work, source, reply);
    if (reply.is !== 'answer') return tryAgain(work, step, reply, present);
    const { outsideId } = question;
    if (!reply.isFound && !outsideId)
      return tryAgain(work, step, { is: 'failure', reason: 'The source answered 404.' }, present);
    const page =
      reply.isFound || !outsideId ? remote.read(step.entity, reply.body) : { records: [{ outsideId, isGone: true }] };
    if (!page)
      return tryAgain(work, step, { is: 'trouble', reason: "The source's answer is not a page of records." }, present);
    const staged = await keep(work, state, step, page.records, page.total);
    return goOn(work, { ...step, staged, cursor: question.cursorAfter(page.next), waits: 0 });
  });
});
