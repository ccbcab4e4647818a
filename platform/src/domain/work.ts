import type { Aggregate, AggregateBuilder } from './aggregate.ts';
import type { Decision, NewEvent } from './events.ts';
import { Fault } from './refusal.ts';

export interface Outcome<State, Event extends NewEvent = NewEvent> {
  readonly state: State;
  readonly version: number;
  /** What this decision appended. */
  readonly events: readonly Event[];
  /** The ids under which those events are stored, in the same order. */
  readonly eventIds: readonly string[];
}

/** The name of a job or timer, and the type of its payload. */
export interface JobRef<Payload> {
  readonly name: string;
  readonly payload?: Payload;
}

/**
 * One unit of work in one organization. All that it appends and schedules commits together, or none of it.
 *
 * The function that gets a `Work` may be run again if another writer was first, so it must have no other effect.
 * A rule that spans streams holds across replicas only if the unit appends to each of them.
 */
export interface Work<Db = unknown> {
  readonly organizationId: string;
  /** Missing in a reaction or a timer. */
  readonly userId: string | undefined;
  /** The time of the whole unit, in ISO 8601. */
  readonly now: string;

  /** A fresh id. The store need not look for a stream with it, which saves a round trip. */
  readonly newId: () => string;

  readonly find: <State>(aggregate: Aggregate<State>, id: string) => Promise<State | undefined>;
  /** Like `find`, but refuses with the aggregate's `notFound` code. */
  readonly load: <State>(aggregate: Aggregate<State>, id: string) => Promise<State>;

  /** Runs a decision on a stream that must exist. A refusal is thrown. */
  readonly execute: <State, Event extends NewEvent, Command>(
    aggregate: AggregateBuilder<State, Event>,
    id: string,
    decide: (state: NoInfer<State>, command: Command, now: string) => Decision<NoInfer<Event>>,
    command: Command,
  ) => Promise<Outcome<State, Event>>;

  /** Runs a decision on a stream that may not exist yet. */
  readonly start: <State, Event extends NewEvent, Command>(
    aggregate: AggregateBuilder<State, Event>,
    id: string,
    decide: (state: NoInfer<State> | undefined, command: Command, now: string) => Decision<NoInfer<Event>>,
    command: Command,
  ) => Promise<Outcome<State, Event>>;

  /** Records facts that need no decision. */
  readonly append: <State, Event extends NewEvent>(
    aggregate: AggregateBuilder<State, Event>,
    id: string,
    ...events: readonly NoInfer<Event>[]
  ) => Promise<Outcome<State, Event>>;

  /** Runs the job after the commit, at `at` or at once. Its payload is stored in the clear: ids, codes and dates only. */
  readonly schedule: <Payload>(job: JobRef<Payload>, payload: NoInfer<Payload>, at?: string) => void;

  /** The same unit, with what it appends and schedules under another correlation id. */
  readonly correlated: (correlationId: string) => Work<Db>;

  /** Reads committed view rows. Units in one round that pass the same `key` share one read. */
  readonly query: <Result>(key: string, read: (db: Db) => Promise<Result>) => Promise<Result>;
}

/** The user whose request this is. */
export function actorOf({ userId }: Work): string {
  if (!userId) throw new Fault('This work needs a user');
  return userId;
}
