import { isUuid } from '@hearth/contracts';
import type { Aggregate } from '../domain/aggregate.ts';
import type { Decision, NewEvent } from '../domain/events.ts';
import { newId } from '../domain/ids.ts';
import { Fault, MissingStream, Refusal } from '../domain/refusal.ts';
import type { Step } from '../domain/view.ts';
import type { Outcome, Work } from '../domain/work.ts';
import { MAX_EVENTS_PER_UNIT } from './limits.ts';
import type { Round } from './round.ts';
import { EMPTY, type Head, streamKey, withSubject } from './round-reader.ts';

/** Why events are being written. */
export interface Cause {
  readonly correlationId: string;
  readonly causationId?: string;
  readonly userId?: string;
  readonly traceparent?: string;
  /** Set for a caller who may act at these sites only. */
  readonly sites?: readonly string[];
}

export interface Appended extends Step {
  readonly stream: OpenStream;
  readonly cause: Cause;
  readonly subjectId: string | undefined;
}

export interface OpenStream {
  readonly aggregate: Aggregate;
  readonly id: string;
  readonly key: string;
  readonly readVersion: number;
  head: Head;
}

export interface ScheduledJob {
  readonly name: string;
  readonly payload: unknown;
  readonly at: string;
  readonly cause: Cause;
}

export interface Receipt {
  readonly consumer: string;
  readonly event_id: string;
  readonly occurred_at: string;
}

export const replyContext = (key: string) => `reply ${key}`;

/** One attempt at a unit of work: what it read, and what it would write. It touches nothing until its round takes it. */
export class Unit {
  readonly now: string;
  readonly streams = new Map<string, OpenStream>();
  readonly appended: Appended[] = [];
  readonly jobs: ScheduledJob[] = [];
  readonly receipts: Receipt[] = [];
  readonly freshIds = new Set<string>();
  /** Inbox and idempotency keys that were free when this unit looked. */
  readonly claims = new Set<string>();
  reply: { readonly key: string; readonly value: unknown } | undefined;
  readonly #round: Round;

  constructor(round: Round) {
    this.#round = round;
    this.now = round.context.clock.now().toISOString();
  }

  /** True if this consumer has not handled the event; the inbox then records it with this unit's commit. */
  async claim(receipt: Receipt): Promise<boolean> {
    const claim = `${receipt.consumer} ${receipt.event_id}`;
    const isHandled = await this.#round.reader.isHandled(receipt.consumer, receipt.event_id);
    if (isHandled || this.#round.claims.has(claim) || this.claims.has(claim)) return false;
    this.claims.add(claim);
    this.receipts.push(receipt);
    return true;
  }

  /** What `remember` stored under this idempotency key, or nothing if the key is new. */
  async recall(key: string): Promise<unknown> {
    const stored = await this.#round.reader.reply(key);
    if (stored === null) throw new Refusal('PERSON_ERASED');
    const sealed = stored ?? this.#round.changes.replies.find((reply) => reply.key === key)?.sealed_reply;
    if (sealed) return JSON.parse(this.#round.sealer.open(sealed, replyContext(key)).toString());
    this.claims.add(key);
    return undefined;
  }

  remember(key: string, value: unknown): void {
    this.reply = { key, value };
  }

  async versionOf(aggregate: Aggregate, id: string): Promise<number> {
    return (await this.#open(aggregate, id)).head.version;
  }

  async inspect<Result>(cause: Cause, body: (work: Work) => Promise<Result>): Promise<Result> {
    const result = await body(this.work(cause));
    if (this.appended.length > 0 || this.jobs.length > 0) throw new Fault('A unit that inspects must not write');
    return result;
  }

  work(cause: Cause): Work {
    const start = async <State, Event extends NewEvent, Command>(
      aggregate: Aggregate<State>,
      id: string,
      decide: (state: State | undefined, command: Command, now: string) => Decision<Event>,
      command: Command,
    ): Promise<Outcome<State, Event>> => {
      const stream = await this.#open(aggregate, id);
      if (!isInReach(aggregate, stream, cause)) existing(aggregate, id, undefined);
      const events = decide(stateOf(aggregate, stream), command, this.now);
      if (events instanceof Refusal) throw events;
      const eventIds = events.map((event) => this.#append(stream, event, cause));
      if (!isInReach(aggregate, stream, cause)) throw new Refusal('ACCESS_DENIED', { field: 'site_id' });
      return {
        state: existing(aggregate, id, stateOf(aggregate, stream)),
        version: stream.head.version,
        events,
        eventIds,
      };
    };
    const find: Work['find'] = async (aggregate, id) => {
      const stream = await this.#open(aggregate, id);
      return isInReach(aggregate, stream, cause) ? stateOf(aggregate, stream) : undefined;
    };

    return {
      organizationId: this.#round.organizationId,
      userId: cause.userId,
      now: this.now,
      newId: () => {
        const id = newId();
        this.freshIds.add(id);
        return id;
      },
      find,
      load: async (aggregate, id) => existing(aggregate, id, await find(aggregate, id)),
      start,
      execute: (aggregate, id, decide, command) =>
        start(aggregate, id, (state) => decide(existing(aggregate, id, state), command, this.now), command),
      append: (aggregate, id, ...events) => start(aggregate, id, () => events, undefined),
      schedule: ({ name }, payload, at = this.now) => {
        this.jobs.push({ name, payload, at, cause });
      },
      correlated: (correlationId) => this.work({ ...cause, correlationId }),
      query: (key, read) => this.#round.query(key, read),
    };
  }

  async #open(aggregate: Aggregate, id: string): Promise<OpenStream> {
    // Checked here, as one malformed id would fail the read that the whole round shares.
    if (!isUuid(id)) throw new Fault(`The id of a ${aggregate.type} stream must be a UUID in lower case`);
    const key = streamKey(aggregate, id);
    const head = this.streams.has(key) || this.freshIds.has(id) ? EMPTY : await this.#round.head(aggregate, id);
    let stream = this.streams.get(key);
    if (!stream) this.streams.set(key, (stream = { aggregate, id, key, readVersion: head.version, head }));
    return stream;
  }

  #append(stream: OpenStream, { type, data, personal }: NewEvent, cause: Cause): string {
    if (this.appended.length >= MAX_EVENTS_PER_UNIT)
      throw new Refusal('EVENT_TOO_LARGE', { max_events: MAX_EVENTS_PER_UNIT });
    if (personal && !isUuid(personal.subjectId)) throw new Fault(`The subject of ${type} must be a UUID in lower case`);
    const { head } = stream;
    const version = head.version + 1;
    const event = {
      id: newId(),
      type,
      data,
      personal: personal?.details,
      streamId: stream.id,
      version,
      recordedAt: this.now,
      userId: cause.userId,
    };
    const state = stream.aggregate.evolve(head.state, {
      ...event,
      data: asStored(data),
      personal: asStored(event.personal),
    });
    const subjectIds = personal ? withSubject(head.subjectIds, personal.subjectId) : head.subjectIds;
    stream.head = { state, version, snapshotVersion: head.snapshotVersion, subjectIds };
    this.appended.push({ stream, event, state, previous: head.state, cause, subjectId: personal?.subjectId });
    return event.id;
  }
}

/** Without its undefined fields, as it will be read back. Or spreading it would wipe values that a replay keeps. */
const asStored = (value: unknown): unknown => value && JSON.parse(JSON.stringify(value));

// A stream's key includes its aggregate's type, which is unique in a service, so the state is that aggregate's.
const stateOf = <State>(_: Aggregate<State>, stream: OpenStream) => stream.head.state as State | undefined;

function isInReach({ options }: Aggregate, { head: { state } }: OpenStream, { sites }: Cause): boolean {
  if (!sites || !options.siteOf || state === undefined) return true;
  const siteId = options.siteOf(state);
  return siteId ? sites.includes(siteId) : (options.isSharedWithoutSite ?? false);
}

function existing<State>({ options }: Aggregate<State>, id: string, state: State | undefined): State {
  if (state === undefined)
    throw new MissingStream(options.notFound ?? 'NOT_FOUND', id, options.isOpenedByEvent ?? false);
  return state;
}
