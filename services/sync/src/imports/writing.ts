import { type ApiClient, derivedId, type JobContext, type Work } from '@hearth/platform';
import { forget, itemsOf, STAGED_DAYS } from '../staging/batches.ts';
import { keepProblems } from '../staging/rejections.ts';
import { type Db, job } from '../toolkit.ts';
import { afterWaits, haltOn, type Pass, passOver, Rejection } from '../writing/attempts.ts';
import { idIn } from '../writing/values.ts';
import { advanced, end, fileImport, type Import } from './import.ts';
import type { Unit, Writer } from './kind.ts';
import { kinds } from './kinds/index.ts';
import { importedRecord, type Made, noted, saltOf } from './memory.ts';
import { isSound, problemsIn } from './problems.ts';

type Outcome = 'created' | 'skipped' | 'rejected';

/** One job's calls to the cores, and the records that came of them. */
class Writing {
  /** By the id of the note that is to be kept of each. */
  readonly made = new Map<string, Made>();
  /** The records that each unit touched, whether or not it was rejected in the end. */
  readonly touched = new Map<Unit, Made[]>();
  readonly #asked = new Map<string, Promise<Made>>();
  readonly #state: Import;
  readonly #salt: string;
  readonly #inspect: JobContext<Db>['inspect'];

  constructor(state: Import, salt: string, { inspect }: JobContext<Db>) {
    this.#state = state;
    this.#salt = salt;
    this.#inspect = inspect;
  }

  async write(unit: Unit, api: ApiClient): Promise<Outcome> {
    if (!isSound(unit)) return 'rejected';
    const touched: Made[] = [];
    this.touched.set(unit, touched);
    const once: Writer['once'] = async (identity, create) => {
      const id = derivedId(this.#salt, identity);
      const asked = this.#asked.get(id) ?? this.#find(id, create);
      this.#asked.set(id, asked);
      touched.push(await asked);
      return (await asked).recordId;
    };
    const post: Writer['post'] = (identity, path, body, idField) =>
      once(identity, async (headers) => idIn(await api.post(path, body, headers), idField));
    await kinds[this.#state.kind].write(unit, unit.rows[0]?.values ?? {}, { api, options: this.#state, once, post });
    return touched.some(({ importId }) => importId === this.#state.import_id) ? 'created' : 'skipped';
  }

  async #find(id: string, create: Parameters<Writer['once']>[1]): Promise<Made> {
    const known = await this.#inspect(({ find }) => find(importedRecord, id));
    if (known) return known;
    // If we die before the note is kept, the core knows the key and answers with the same record.
    const made = { recordId: await create({ 'idempotency-key': id }), importId: this.#state.import_id };
    this.made.set(id, made);
    return made;
  }
}

function withRejection(unit: Unit, { code, message, field }: Rejection): Unit {
  const problems = [{ code, field, message }];
  return { ...unit, rows: unit.rows.map((row, index) => (index === 0 ? { ...row, problems } : row)) };
}

async function record(work: Work, state: Import, units: readonly Unit[], { settled }: Pass<Outcome>, writing: Writing) {
  await Promise.all([...writing.made].map(([id, made]) => work.append(importedRecord, id, noted(made))));
  const done = units.slice(0, settled.length).map((unit, index) => ({ unit, result: settled[index] }));
  const rejected = done.filter(({ result }) => result !== 'created' && result !== 'skipped');
  const problems = rejected
    .flatMap(({ unit, result }) =>
      problemsIn(result instanceof Rejection ? withRejection(unit, result) : unit, state.headings),
    )
    .flatMap(({ row, problems: [first, ...others] }) => (first ? [{ ...first, cells: row.cells }, ...others] : []));
  const aboutIds = rejected.flatMap(({ unit }) => writing.touched.get(unit) ?? []).map(({ recordId }) => recordId);
  await keepProblems(work, state.import_id, problems, aboutIds);

  const rowsIn = (some: typeof done) => some.reduce((sum, { unit }) => sum + unit.rows.length, 0);
  const { batch, unit } = state.place;
  const progress = advanced({
    place: settled.length === units.length ? { batch: batch + 1, unit: 0 } : { batch, unit: unit + settled.length },
    created_count: rowsIn(done.filter(({ result }) => result === 'created')),
    skipped_count: rowsIn(done.filter(({ result }) => result === 'skipped')),
    rejected_count: rowsIn(rejected),
  });
  return (await work.append(fileImport, state.import_id, ...(settled.length > 0 ? [progress] : []))).state;
}

async function conclude(work: Work, importId: string, failure?: string): Promise<void> {
  await work.execute(fileImport, importId, end, failure);
  forget(work, importId);
}

/** Writes one batch, or as much of it as a job has time for, and schedules itself for the rest. */
export const writeImport = job<{ importId: string; waits: number }>(
  'write_import',
  async ({ importId, waits }, context) => {
    const { state, salt, batch } = await context.inspect(async (work) => {
      const loaded = await work.load(fileImport, importId);
      return {
        state: loaded,
        salt: await saltOf(work, loaded.kind),
        batch: await itemsOf<Unit>(work, importId, loaded.place.batch),
      };
    });
    if (state.finished_at) return;
    if (!batch)
      return context.finish((work) =>
        conclude(work, importId, `It did not end within ${STAGED_DAYS} days. Import the file again.`),
      );

    const units = batch.slice(state.place.unit);
    const writing = new Writing(state, salt, context);
    const pass = await context.api({ onBehalfOf: state.started_by }).then(
      (api) => passOver(units, { atOnce: kinds[state.kind].atOnce, waits }, (unit) => writing.write(unit, api)),
      (error: unknown) => ({ settled: [], halt: haltOn(error, waits) }),
    );

    await context.finish(async (work) => {
      const { place, batchCount, status } = await record(work, state, units, pass, writing);
      // While a core is away, a request may have taken effect unheard. Not even a cancellation leaves that in doubt.
      if (pass.halt && !pass.halt.failure) {
        const next = pass.settled.length > 0 ? 1 : waits + 1;
        work.schedule(writeImport, { importId, waits: next }, afterWaits(work.now, next));
      } else if (pass.halt || status === 'cancelling' || place.batch === batchCount)
        await conclude(work, importId, pass.halt?.failure);
      else work.schedule(writeImport, { importId, waits: 0 });
    });
  },
);
