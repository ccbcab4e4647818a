import type { Aggregate } from '../domain/aggregate.ts';
import type { Decision, NewEvent } from '../domain/events.ts';
import { Fault, Refusal } from '../domain/refusal.ts';
import type { Outcome, Work } from '../domain/work.ts';
import { knownOrganization } from '../tenancy/directory.ts';
import { checkContract, NOW, stored, testId } from './given.ts';

interface Stream {
  readonly state: unknown;
  readonly version: number;
}

/**
 * One organization's streams, for testing rules that span several over many histories without a server.
 * It has no views, and runs no job.
 */
export class InMemory {
  readonly organizationId = testId(0);
  now = NOW;
  /** Every event that has been committed, in order. */
  readonly events: (NewEvent & { readonly id: string; readonly streamId: string })[] = [];
  #streams = new Map<string, Stream>([
    [`${knownOrganization.type} ${this.organizationId}`, { state: { timeZone: 'UTC' }, version: 1 }],
  ]);
  #ids = 1_000_000;

  /** The state of each stream of a kind. */
  all<State>({ type }: Aggregate<State>): State[] {
    // A stream's key begins with its aggregate's type, so the state is that aggregate's.
    return [...this.#streams].flatMap(([key, { state }]) => (key.startsWith(`${type} `) ? [state as State] : []));
  }

  /** A unit of work: all of it is kept or, if it throws, none. */
  async run<Result>(body: (work: Work) => Promise<Result>, userId?: string): Promise<Result> {
    const { organizationId, now } = this;
    const streams = new Map(this.#streams);
    const appended: InMemory['events'] = [];
    const newId = () => testId(++this.#ids);
    const stateOf = <State>({ type }: Aggregate<State>, id: string) =>
      streams.get(`${type} ${id}`)?.state as State | undefined;
    const existing = <State>(aggregate: Aggregate<State>, id: string): State => {
      const state = stateOf(aggregate, id);
      if (state === undefined) throw new Refusal(aggregate.options.notFound ?? 'NOT_FOUND');
      return state;
    };

    async function start<State, Event extends NewEvent, Command>(
      aggregate: Aggregate<State>,
      streamId: string,
      decide: (state: State | undefined, command: Command, now: string) => Decision<Event>,
      command: Command,
    ): Promise<Outcome<State, Event>> {
      const key = `${aggregate.type} ${streamId}`;
      const events = decide(stateOf(aggregate, streamId), command, now);
      if (events instanceof Refusal) throw events;
      let version = streams.get(key)?.version ?? 0;
      const eventIds = stored(events).map(({ type, data, personal }) => {
        checkContract(aggregate, { type, data });
        const id = newId();
        const event = {
          id,
          type,
          data,
          personal: personal?.details,
          streamId,
          version: ++version,
          recordedAt: now,
          userId,
        };
        streams.set(key, { state: stored(aggregate.evolve(stateOf(aggregate, streamId), event)), version });
        appended.push({ id, streamId, type, data });
        return id;
      });
      return { state: existing(aggregate, streamId), version, events, eventIds };
    }

    const work: Work = {
      organizationId,
      userId,
      now,
      newId,
      find: async (aggregate, id) => stateOf(aggregate, id),
      load: async (aggregate, id) => existing(aggregate, id),
      start,
      execute: (aggregate, id, decide, command) =>
        start(aggregate, id, () => decide(existing(aggregate, id), command, now), command),
      append: (aggregate, id, ...events) => start(aggregate, id, () => events, undefined),
      schedule() {},
      query: () => Promise.reject(new Fault('Work that reads views needs a stack test')),
      correlated: () => work,
    };
    const result = await body(work);
    this.#streams = streams;
    this.events.push(...appended);
    return result;
  }
}
