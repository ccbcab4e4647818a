import { send } from '../../api/client.ts';
import type { Body, Output } from '../../blocks/index.ts';

type Search = Body<'POST /{core}/ops/event-searches'>;
export type Found = Output<'POST /{core}/ops/event-searches'>;
export type Entry = Found['entries'][number];

/** pf-foundation audits every topic, so it may read them all. */
export const search = (body: Search, signal?: AbortSignal) =>
  send<Found>('POST /{core}/ops/event-searches', { path: { core: 'pf' }, body, signal });

export const timeOf = ({ envelope }: Entry) =>
  typeof envelope?.metadata.timestamp === 'string' ? envelope.metadata.timestamp : undefined;

export const LATEST = 50;

export const newestFirst = (entries: readonly Entry[]) =>
  entries.toSorted((a, b) => (timeOf(b) ?? '').localeCompare(timeOf(a) ?? '') || b.offset - a.offset);

/** The last events of the topics, and where to follow them from. A search only reads forwards, so it is given each partition's tail. */
export async function latest(topics: string[] | undefined): Promise<Found> {
  const filter = { topics };
  const { cursor: ends } = await search({ filter, follow: true });
  const first = await search({ filter, limit: 1 });
  const entries = [...first.entries];
  let cursor = first.cursor.map(({ offset, end = offset, ...place }) => ({
    ...place,
    end,
    offset: Math.max(offset, end - LATEST),
  }));
  while (cursor.length > 0) {
    const found = await search({ filter, cursor, limit: 1000 });
    entries.push(...found.entries);
    cursor = found.cursor.map(({ end = 0, ...span }) => ({ ...span, end }));
  }
  return { entries: newestFirst(entries).slice(0, LATEST), cursor: ends };
}

/** Hands over events as they are published, until stopped. */
export async function tail(
  filter: Search['filter'],
  from: Found['cursor'],
  onEntries: (entries: Entry[]) => void,
  stopped: AbortSignal,
): Promise<void> {
  for (let cursor = from; !stopped.aborted; ) {
    const found = await search({ filter, cursor, follow: true, limit: 1000 }, stopped);
    ({ cursor } = found);
    if (found.entries.length > 0) onEntries(found.entries);
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}
