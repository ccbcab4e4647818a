import type { Sql } from '../database/connections.ts';
import type { Aggregate } from '../domain/aggregate.ts';
import { Fault } from '../domain/refusal.ts';
import type { Sealer } from '../privacy/keyring.ts';
import type { PersonKeys } from '../privacy/person-keys.ts';
import { revive, type StoredEvent } from './stored-events.ts';

/** A stream, folded. */
export interface Head {
  readonly state: unknown;
  readonly version: number;
  readonly snapshotVersion: number;
  /** The people whose details the state may hold. */
  readonly subjectIds: readonly string[];
}

export const EMPTY: Head = { state: undefined, version: 0, snapshotVersion: 0, subjectIds: [] };

export const streamKey = (aggregate: Aggregate, id: string) => `${aggregate.type} ${id}`;

export const snapshotContext = (key: string, version: number) => `snapshot ${key} ${version}`;

export const withSubject = (ids: readonly string[], id: string) => (ids.includes(id) ? ids : [...ids, id]);

type StoredStream = readonly [
  index: number,
  snapshotVersion: number | null,
  subjectIds: string[] | null,
  sealedState: string | null,
  events: StoredEvent[] | null,
];

interface Answer {
  readonly streams: StoredStream[] | null;
  readonly handled: number[] | null;
  readonly replies: Record<string, string | null> | null;
  readonly keys?: Record<string, string | null> | null;
}

class Question {
  readonly types: string[] = [];
  readonly ids: string[] = [];
  readonly shapes: string[] = [];
  readonly consumers: string[] = [];
  readonly eventIds: string[] = [];
  readonly subjectIds: string[] = [];
  readonly requestKeys: string[] = [];
}

interface IndexedAnswer extends Omit<Answer, 'streams' | 'handled'> {
  readonly streams: ReadonlyMap<number, StoredStream>;
  readonly handled: ReadonlySet<number>;
}

/** Gathers all that a round's units ask for in one turn of the event loop, and reads it in one round trip. */
export class RoundReader {
  readonly #sql: Sql;
  readonly #organizationId: string;
  readonly #sealer: Sealer;
  readonly #keys: PersonKeys;
  readonly #handled = new Map<string, Promise<boolean>>();
  #open: { question: Question; answer: Promise<IndexedAnswer> } | undefined;

  constructor(sql: Sql, organizationId: string, sealer: Sealer, keys: PersonKeys) {
    this.#sql = sql;
    this.#organizationId = organizationId;
    this.#sealer = sealer;
    this.#keys = keys;
  }

  async stream(aggregate: Aggregate, id: string, shape = aggregate.shape): Promise<Head> {
    const { question, answer } = this.#next();
    const index = question.ids.push(id) - 1;
    question.types.push(aggregate.type);
    question.shapes.push(shape);
    const stored = (await answer).streams.get(index);
    if (!stored) throw new Fault('read_round left out a stream');
    const [, snapshotVersion, snapshotSubjects, sealedState, events] = stored;

    let { state, version, subjectIds } = EMPTY;
    if (snapshotVersion && sealedState) {
      try {
        state = JSON.parse(
          this.#sealer.open(sealedState, snapshotContext(streamKey(aggregate, id), snapshotVersion)).toString(),
        );
      } catch {
        // Sealed under a master key that has since been retired. The events are the record.
        return this.stream(aggregate, id, '');
      }
      version = snapshotVersion;
      subjectIds = snapshotSubjects ?? [];
    }
    for (const row of events ?? []) {
      const event = revive(aggregate, id, row, this.#keys);
      if (event.version !== ++version) throw new Fault(`The ${aggregate.type} stream ${id} lacks version ${version}`);
      state = aggregate.evolve(state, event);
      if (event.personal !== undefined && row[7]) subjectIds = withSubject(subjectIds, row[7]);
    }
    return { state, version, snapshotVersion: snapshotVersion ?? 0, subjectIds };
  }

  /** Asked again by each unit that runs again, which then costs no round trip. */
  isHandled(consumer: string, eventId: string): Promise<boolean> {
    let isHandled = this.#handled.get(`${consumer} ${eventId}`);
    if (!isHandled) {
      const { question, answer } = this.#next();
      const index = question.eventIds.push(eventId) - 1;
      question.consumers.push(consumer);
      this.#handled.set(`${consumer} ${eventId}`, (isHandled = answer.then(({ handled }) => handled.has(index))));
    }
    return isHandled;
  }

  /** Nothing for a new key; null for a reply that an erasure has cleared. */
  async reply(key: string): Promise<string | null | undefined> {
    const { question, answer } = this.#next();
    question.requestKeys.push(key);
    return (await answer).replies?.[key];
  }

  async personKey(subjectId: string): Promise<void> {
    const { question, answer } = this.#next();
    question.subjectIds.push(subjectId);
    const wrapped = (await answer).keys?.[subjectId];
    if (wrapped !== undefined) this.#keys.learn(subjectId, wrapped);
  }

  #next() {
    if (!this.#open) {
      const question = new Question();
      // A tick queued from a microtask runs once all microtasks have: by then every unit has asked.
      const asked = new Promise<void>((resolve) => queueMicrotask(() => process.nextTick(resolve)));
      this.#open = { question, answer: asked.then(() => this.#ask(question)) };
    }
    return this.#open;
  }

  async #ask({ types, ids, shapes, consumers, eventIds, subjectIds, requestKeys }: Question): Promise<IndexedAnswer> {
    this.#open = undefined;
    const [row] = await this.#sql<{ answer: Answer }>('select read_round($1, $2, $3, $4, $5, $6, $7, $8) as answer', [
      this.#organizationId,
      types,
      ids,
      shapes,
      consumers,
      eventIds,
      subjectIds,
      requestKeys,
    ]);
    if (!row) throw new Fault('read_round gave no answer');
    const { streams, handled } = row.answer;
    return {
      ...row.answer,
      streams: new Map(streams?.map((stream) => [stream[0], stream])),
      handled: new Set(handled),
    };
  }
}
