import { once } from 'node:events';
import type { Consumer as Client, EachBatchPayload } from 'kafkajs';
import { Bell, backoffMs, keepRunning, pause, type Running } from '../runtime/waiting.ts';
import { bySubscription } from './assigner.ts';
import { type Cluster, RETRY } from './cluster.ts';
import { type Message, type Position, rangesOf, toMessage } from './reader.ts';
import type { PartitionRange } from './topics.ts';

/** The work on one assignment of partitions. */
export interface Assignment {
  readonly start: readonly Position[];
  /** Gets one partition's messages in order, never two batches of a partition at once. It is retried if it rejects. */
  handle(messages: readonly Message[]): Promise<void>;
}

export interface Subscriber {
  /** Called after each rebalance or rewind, once the last assignment's work has ended. It is retried if it rejects. */
  assign(partitions: readonly PartitionRange[]): Promise<Assignment>;
  onError(error: unknown): void;
}

const SESSION_TIMEOUT_MS = 10_000;
const HEARTBEAT_MS = 1500;
/** A fetch returns as soon as there is a message; this bounds only how long an idle consumer takes to stop or rebalance. */
const FETCH_WAIT_MS = 2000;
const MESSAGES_PER_CALL = 500;

interface Term {
  readonly ended: AbortController;
  readonly assignment: Promise<Assignment | undefined>;
  readonly busy: Set<Promise<unknown>>;
}

/** Membership of a consumer group that outlives every crash of kafkajs's consumer. Offsets are the subscriber's to keep. */
export class Subscription implements Running {
  readonly #cluster: Cluster;
  readonly #group: string;
  readonly #topics: readonly string[];
  readonly #subscriber: Subscriber;
  readonly #loop: Running;
  #client: Client | undefined;
  #owned: Readonly<Record<string, readonly number[]>> = {};
  #term: Term | undefined;
  #isAssigned = false;
  #pausing = new AbortController();
  readonly #resumed = new Bell();
  #lastStepAt = Date.now();

  constructor(cluster: Cluster, group: string, topics: readonly string[], subscriber: Subscriber, isPaused = false) {
    if (isPaused) this.#pausing.abort();
    this.#cluster = cluster;
    this.#group = group;
    this.#topics = topics;
    this.#subscriber = subscriber;
    this.#loop = keepRunning(
      (signal) => this.#join(signal),
      (error) => subscriber.onError(error),
    );
  }

  /** Whether it has its partitions, or has been told to do without. */
  get isAssigned(): boolean {
    return this.#isAssigned || this.#pausing.signal.aborted;
  }

  /** Time since it last fetched, finished a call or tried again. An outage keeps this short; only a hang does not. */
  get stalledForMs(): number {
    return Date.now() - this.#lastStepAt;
  }

  /** Drops what has been fetched and asks the subscriber again where to start. */
  rewind(): void {
    const client = this.#client;
    if (!client) return;
    const previous = this.#endTerm();
    const ended = new AbortController();
    const assignment = previous.then(() => this.#persist(ended.signal, () => this.#position(client, ended.signal)));
    this.#term = { ended, assignment, busy: new Set() };
  }

  /** Tells Kafka how far we are, for its lag tools alone. */
  async report(positions: readonly Position[]): Promise<void> {
    const offsets = positions.map((at) => ({
      ...at,
      topic: this.#cluster.prefixed(at.topic),
      offset: String(at.offset),
    }));
    await this.#client?.commitOffsets(offsets).catch(() => {});
  }

  /** Paused, it leaves the group. */
  setPaused(isPaused: boolean): void {
    if (isPaused) return this.#pausing.abort();
    if (!this.#pausing.signal.aborted) return;
    this.#pausing = new AbortController();
    this.#resumed.ring();
  }

  stop(): Promise<void> {
    const stopped = this.#loop.stop();
    this.#resumed.ring();
    return stopped;
  }

  async #join(signal: AbortSignal): Promise<void> {
    this.#lastStepAt = Date.now();
    const paused = this.#pausing.signal;
    if (paused.aborted) return this.#resumed.wait(SESSION_TIMEOUT_MS);
    const client = this.#cluster.client.consumer({
      groupId: this.#cluster.prefixed(this.#group),
      partitionAssigners: [bySubscription],
      allowAutoTopicCreation: false,
      sessionTimeout: SESSION_TIMEOUT_MS,
      rebalanceTimeout: 30_000,
      heartbeatInterval: HEARTBEAT_MS,
      maxWaitTimeInMs: FETCH_WAIT_MS,
      maxBytes: 4 * 1024 * 1024,
      retry: { ...RETRY, restartOnFailure: async () => false },
    });
    const crashed = new AbortController();
    client.on(client.events.CRASH, ({ payload }) => crashed.abort(payload.error));
    client.on(client.events.FETCH, () => (this.#lastStepAt = Date.now()));
    client.on(client.events.GROUP_JOIN, ({ payload }) => {
      if (this.#client !== client) return;
      this.#owned = payload.memberAssignment;
      this.rewind();
    });
    this.#client = client;
    try {
      await client.connect();
      // Left at its default, kafkajs answers an offset that retention has passed by jumping to the end.
      await client.subscribe({
        topics: this.#topics.map((topic) => this.#cluster.prefixed(topic)),
        fromBeginning: true,
      });
      await client.run({
        autoCommit: false,
        eachBatchAutoResolve: false,
        partitionsConsumedConcurrently: 12,
        eachBatch: (payload) => this.#take(payload),
      });
      const over = AbortSignal.any([signal, paused, crashed.signal]);
      if (!over.aborted) await once(over, 'abort');
      crashed.signal.throwIfAborted();
    } finally {
      this.#client = undefined;
      await this.#endTerm();
      await client.disconnect().catch(() => {});
    }
  }

  async #endTerm(): Promise<void> {
    const term = this.#term;
    this.#isAssigned = false;
    term?.ended.abort();
    await term?.assignment;
    if (term) await Promise.all(term.busy);
  }

  async #position(client: Client, ended: AbortSignal): Promise<Assignment> {
    const owned = this.#owned;
    const topics = Object.keys(owned).map((topic) => this.#cluster.unprefixed(topic));
    const ranges = await rangesOf(this.#cluster, topics);
    const assignment = await this.#subscriber.assign(
      ranges.filter(({ topic, partition }) => owned[this.#cluster.prefixed(topic)]?.includes(partition)),
    );
    if (ended.aborted) return assignment;
    for (const { topic, partition, offset } of assignment.start) {
      client.seek({ topic: this.#cluster.prefixed(topic), partition, offset: String(offset) });
    }
    this.#isAssigned = true;
    return assignment;
  }

  async #take(payload: EachBatchPayload): Promise<void> {
    const term = this.#term;
    if (!term) return;
    // kafkajs sends heartbeats only between batches. One that fails means a rebalance, which it must get to hear of.
    let lost: unknown;
    const heart = setInterval(() => {
      payload.heartbeat().catch((error: unknown) => {
        lost = error;
        // It may fail after this batch is done, and kafkajs may recover without joining again: the term needs a successor.
        if (this.#term === term) this.rewind();
      });
    }, HEARTBEAT_MS);
    const working = this.#work(term, payload);
    term.busy.add(working);
    await working;
    term.busy.delete(working);
    clearInterval(heart);
    if (lost) throw lost;
  }

  async #work(term: Term, payload: EachBatchPayload): Promise<void> {
    const { batch } = payload;
    const { signal } = term.ended;
    const assignment = await term.assignment;
    const topic = this.#cluster.unprefixed(batch.topic);
    for (let from = 0; from < batch.messages.length; from += MESSAGES_PER_CALL) {
      if (!assignment || signal.aborted || payload.isStale()) return;
      const slice = batch.messages.slice(from, from + MESSAGES_PER_CALL);
      const messages = slice.map((message) => toMessage(topic, batch.partition, message));
      const isDone = await this.#persist(signal, () => assignment.handle(messages).then(() => true));
      const last = slice.at(-1);
      if (isDone && last) payload.resolveOffset(last.offset);
    }
  }

  /** Tries until it works, or resolves to nothing once the term has ended. */
  async #persist<Result>(ended: AbortSignal, attempt: () => Promise<Result>): Promise<Result | undefined> {
    for (let failures = 1; !ended.aborted; failures++) {
      try {
        return await attempt();
      } catch (error) {
        if (!ended.aborted) this.#subscriber.onError(error);
        await pause(backoffMs(failures), ended);
      } finally {
        this.#lastStepAt = Date.now();
      }
    }
    return undefined;
  }
}
