import { createHash } from 'node:crypto';
import type { ErrorCode } from '@hearth/contracts';
import type { EventDescription, EventType, NewEvent, RecordedEvent } from './events.ts';
import { Fault } from './refusal.ts';

export interface AggregateOptions<State> {
  /** The refusal for a stream that does not exist. */
  readonly notFound?: ErrorCode;
  /** A reaction opens the stream, so a route that gets ahead of the event waits a moment before its 404. */
  readonly isOpenedByEvent?: boolean;
  /** The site that the stream's events belong to. */
  siteOf?(state: State): string | undefined;
  /** A stream with no site is open to a caller who is limited to sites. */
  readonly isSharedWithoutSite?: boolean;
  /** Raise this when a function that the event handlers call changes the state it builds; old snapshots are then ignored. */
  readonly revision?: number;
}

/** A kind of stream: the events it may hold, and how they fold into state. State must survive JSON. */
export interface Aggregate<State = unknown, Event extends NewEvent = NewEvent> {
  readonly type: string;
  readonly options: AggregateOptions<State>;
  readonly events: ReadonlyMap<string, EventDescription<Event['type']>>;
  /** Changes whenever the handlers' code does, so that a snapshot never outlives the code that made it. */
  readonly shape: string;
  evolve(state: State | undefined, event: RecordedEvent): State;
}

export type EventOf<A> = A extends AggregateBuilder<infer _State, infer Event> ? Event : never;

export interface AggregateBuilder<State, Event extends NewEvent> extends Aggregate<State, Event> {
  /** An event that can be a stream's first. If it comes again later, it gets the state so far. */
  startsWith<T extends string, D, P>(
    event: EventType<T, D, P>,
    start: (event: RecordedEvent<T, D, P>, state: State | undefined) => State,
  ): AggregateBuilder<State, Event | NewEvent<T, D, P>>;

  /** An event on a stream that exists. Without `apply`, it leaves the state as it is. */
  on<T extends string, D, P>(
    event: EventType<T, D, P>,
    apply?: (state: State, event: RecordedEvent<T, D, P>) => State,
  ): AggregateBuilder<State, Event | NewEvent<T, D, P>>;
}

type Handler<State> = (state: State | undefined, event: RecordedEvent) => State | undefined;

interface Entry<State, Type extends string> {
  readonly event: EventDescription<Type>;
  readonly handle: Handler<State>;
  readonly source: string;
}

export function aggregate<State>(type: string, options: AggregateOptions<State> = {}): AggregateBuilder<State, never> {
  return build<State, never>(type, options, []);
}

function build<State, Event extends NewEvent>(
  type: string,
  options: AggregateOptions<State>,
  entries: readonly Entry<State, Event['type']>[],
): AggregateBuilder<State, Event> {
  const handlers = new Map<string, Handler<State>>(entries.map(({ event, handle }) => [event.type, handle]));
  if (handlers.size < entries.length) throw new Fault(`The ${type} aggregate lists an event twice`);
  const code = entries.map(({ event, source }) => [event.type, event.version, source]);

  return {
    type,
    options,
    events: new Map(entries.map(({ event }) => [event.type, event])),
    shape: createHash('sha256')
      .update(JSON.stringify([options.revision, code]))
      .digest('base64url')
      .slice(0, 12),
    evolve(state, event) {
      const next = handlers.get(event.type)?.(state, event);
      if (next === undefined) throw new Fault(`A ${type} stream cannot have ${event.type} at version ${event.version}`);
      return next;
    },
    startsWith(event, start) {
      const handle: Handler<State> = (state, recorded) => (event.is(recorded) ? start(recorded, state) : undefined);
      return build(type, options, [...entries, { event, handle, source: String(start) }]);
    },
    on(event, apply = (state) => state) {
      const handle: Handler<State> = (state, recorded) =>
        state !== undefined && event.is(recorded) ? apply(state, recorded) : undefined;
      return build(type, options, [...entries, { event, handle, source: String(apply) }]);
    },
  };
}
