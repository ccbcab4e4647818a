import type { JobContext, Work } from '@hearth/platform';
import { adapters, manifestOf } from '../adapters/index.ts';
import type { Incoming } from '../adapters/manifest.ts';
import { itemsOf, STAGED_DAYS } from '../staging/batches.ts';
import { keepProblems } from '../staging/rejections.ts';
import { type Db, job } from '../toolkit.ts';
import { afterWaits, haltOn, type Pass, passOver, Rejection } from '../writing/attempts.ts';
import { fieldsFor } from './extras.ts';
import { link, linked } from './links.ts';
import { endEntity, goOn, type Step, seriesOf, WRITE } from './orchestrator.ts';
import { counted, type Run, run, sumOf } from './run.ts';
import { type Saved, Saver } from './saving.ts';

const AT_ONCE = 16;

async function passFor(
  state: Run,
  { entity, waits }: Step,
  records: readonly Incoming[],
  saver: Saver,
  context: JobContext<Db>,
): Promise<Pass<Saved>> {
  const { entityType, isSerial } = manifestOf(state.adapter, entity).target;
  try {
    const api = await context.api({ onBehalfOf: state.started_by });
    const fields = entityType ? await fieldsFor(api, entityType, adapters[state.adapter].source, records) : [];
    return await passOver(records, { atOnce: isSerial ? 1 : AT_ONCE, waits }, (record) =>
      saver.save(record, api, fields),
    );
  } catch (error) {
    return { settled: [], halt: haltOn(error, waits) };
  }
}

async function record(
  work: Work,
  { runId, entity }: Step,
  records: readonly Incoming[],
  pass: Pass<Saved>,
  saver: Saver,
) {
  await Promise.all(
    [...saver.links].map(([id, { facts, details }]) =>
      work.append(link, id, linked(facts, { subjectId: facts.subjectId, details })),
    ),
  );
  const problems = saver.problemsOf(records, pass);
  const troubled = new Set(problems.map(({ outside_id }) => outside_id));
  const subjectIds = [...saver.links.values()].flatMap(({ facts, details }) =>
    troubled.has(details.outside_id) ? facts.subjectId : [],
  );
  await keepProblems(work, runId, problems, subjectIds);
  const { settled } = pass;
  const counts = sumOf(
    settled.map((result) => ({ [`${result instanceof Rejection ? 'rejected' : result}_count`]: 1 })),
  );
  if (settled.length > 0) await work.append(run, runId, counted({ entity, ...counts }));
}

/** Writes one staged batch to the cores, or as much of it as a job has time for. */
export const writeRecords = job<Step>(WRITE.name, async (step, context) => {
  const [state, batch] = await context.inspect((work) =>
    Promise.all([work.load(run, step.runId), itemsOf<Incoming>(work, seriesOf(step.runId, step.entity), step.batch)]),
  );
  if (!batch)
    return context.finish((work) => endEntity(work, step, 'failed', `It did not end within ${STAGED_DAYS} days.`));
  const records = batch.slice(step.from);
  const saver = new Saver(state, step.entity, context);
  const pass = await passFor(state, step, records, saver, context);

  return context.finish(async (work) => {
    await record(work, step, records, pass, saver);
    const { settled, halt } = pass;
    const next =
      settled.length === records.length
        ? { ...step, batch: step.batch + 1, from: 0 }
        : { ...step, from: step.from + settled.length };
    if (!halt) return goOn(work, { ...next, waits: 0 });
    if (halt.failure) return endEntity(work, step, 'failed', halt.failure);
    // As in an import, not even a cancellation leaves a request in doubt.
    const waits = settled.length > 0 ? 1 : step.waits + 1;
    return work.schedule(WRITE, { ...next, waits }, afterWaits(work.now, waits));
  });
});
