import { addMinutes, aggregate, derivedId, internal, type Work } from '@hearth/platform';
import { job } from '../toolkit.ts';
import { type Packed, pack, unpack } from './packing.ts';

// What is to be written to the cores waits here, sealed, so that after a crash the very same requests are made again.
// A series is the numbered batches of one import, or of one entity in a run. Its keys are destroyed when it ends.

const MAX_ITEMS = 200;
const MAX_LENGTH = 100_000;
/** Destroying a key reads every stream under it. */
const BATCHES_PER_KEY = 50;
/** For a series that never ends, as when its upload was cut off. */
export const STAGED_DAYS = 7;

const staged = internal('sync_batch_staged').of<object>().withPersonal<{ packed: string }>();

export const batch = aggregate<{ packed?: string }>('batch').startsWith(staged, ({ personal }) => ({ ...personal }));

const keyOf = (seriesId: string, index: number) => derivedId(seriesId, 'key', Math.floor(index / BATCHES_PER_KEY));

export const forgetBatches = job<{ seriesId: string; from: number }>(
  'forget_batches',
  async ({ seriesId, from }, { inspect, erasePerson, finish }) => {
    const first = await inspect(({ find }) => find(batch, derivedId(seriesId, from)));
    if (!first) return;
    if (first.packed) await erasePerson(keyOf(seriesId, from));
    await finish(async ({ schedule }) => schedule(forgetBatches, { seriesId, from: from + BATCHES_PER_KEY }));
  },
);

export const forget = ({ schedule }: Work, seriesId: string, at?: string) =>
  schedule(forgetBatches, { seriesId, from: 0 }, at);

export async function stage<Item>(work: Work, seriesId: string, index: number, items: readonly Item[]): Promise<void> {
  const details = { packed: pack(items) };
  await work.append(batch, derivedId(seriesId, index), staged({}, { subjectId: keyOf(seriesId, index), details }));
  if (index === 0) forget(work, seriesId, addMinutes(work.now, STAGED_DAYS * 24 * 60));
}

/** Nothing, once it has been forgotten. */
export async function itemsOf<Item>({ find }: Work, seriesId: string, index: number): Promise<Item[] | undefined> {
  const packed: Packed<Item> | undefined = (await find(batch, derivedId(seriesId, index)))?.packed;
  return packed === undefined ? undefined : unpack(packed);
}

/** Cuts items into batches that each fit an event and a job. */
export async function* inBatches<Item>(items: AsyncIterable<Item> | Iterable<Item>): AsyncGenerator<Item[]> {
  let gathered: Item[] = [];
  let length = 0;
  for await (const item of items) {
    const more = Buffer.byteLength(JSON.stringify(item));
    if (gathered.length === MAX_ITEMS || (gathered.length > 0 && length + more > MAX_LENGTH)) {
      yield gathered;
      [gathered, length] = [[], 0];
    }
    gathered.push(item);
    length += more;
  }
  if (gathered.length > 0) yield gathered;
}
