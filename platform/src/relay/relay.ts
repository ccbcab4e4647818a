import type { SchemaSource } from '@hearth/contracts';
import { openSession, type Session, type Sql } from '../database/connections.ts';
import type { Cluster } from '../kafka/cluster.ts';
import { type OutgoingMessage, Producer, Rejected } from '../kafka/producer.ts';
import { allOf, Bell, keepRunning, pause, type Running } from '../runtime/waiting.ts';
import type { Telemetry } from '../telemetry/telemetry.ts';
import { SpanKind } from '../telemetry/tracing.ts';
import { MAX_ROWS, nextBatch, type OutboxRow, removeRows, toMessage } from './outbox.ts';

export interface RelayOptions {
  readonly core: string;
  /** Must reach Postgres directly: the lock and LISTEN belong to a session. */
  readonly databaseUrl: string;
  readonly cluster: Cluster;
  readonly schemas: SchemaSource;
  readonly telemetry: Telemetry;
  /** How often to look without being woken, for rows whose writer died before it could ring. */
  readonly sweepMs?: number;
}

const SWEEP_MS = 2000;
/** Postgres ends the session of a leader that misses this many sweeps, which frees the lock for another replica. */
const MISSED_SWEEPS = 5;
const HOLD_MS = 5000;
/** A first commit is passed on at once. Those that follow within this time go together, which spares their writers' CPU. */
const LINGER_MS = 10;

/**
 * Moves outbox rows to Kafka, and deletes them once it has them. One replica leads, by an advisory lock.
 * A deposed leader that wakes and sends what it had read only repeats events: both send in order from the same rows.
 */
export class Relay implements Running {
  readonly #options: RelayOptions;
  readonly #channel: string;
  readonly #bell = new Bell();
  readonly #producer: Producer;
  readonly #loop: Running;
  /** Streams whose next event the broker rejected, and when to try each again. */
  readonly #held = new Map<string, number>();
  #hasNews = false;

  constructor(options: RelayOptions) {
    this.#options = options;
    this.#channel = `${options.core}_outbox`;
    this.#producer = new Producer(options.cluster);
    this.#loop = keepRunning(
      (signal) => this.#serve(signal),
      (err) => options.telemetry.log.warn({ err }, 'The relay is paused, and will try again'),
    );
  }

  /** Called after a commit. Notifying inside the transaction instead would make all commits take turns. */
  readonly wake = (): void => {
    this.#hasNews = true;
    this.#bell.ring();
  };

  async stop(): Promise<void> {
    const stopped = this.#loop.stop();
    this.#bell.ring();
    await stopped;
    await this.#producer.close();
  }

  async #serve(signal: AbortSignal): Promise<void> {
    const { databaseUrl, core, sweepMs = SWEEP_MS } = this.#options;
    const session = await openSession(databaseUrl, `hearth ${core} relay`);
    try {
      await session.sql("select set_config('idle_session_timeout', $1, false)", [String(sweepMs * MISSED_SWEEPS)]);
      while (!signal.aborted && !(await this.#standForElection(session.sql))) {
        await pause(LINGER_MS);
        await this.#bell.wait(sweepMs);
      }
      if (!signal.aborted) await this.#lead(session, signal, sweepMs);
    } finally {
      await session.close();
    }
  }

  async #standForElection(sql: Sql): Promise<boolean> {
    const hasNews = this.#hasNews;
    this.#hasNews = false;
    const [row] = await sql<{ leads: boolean }>(
      "select pg_try_advisory_lock(hashtextextended($1, 0)) as leads, case when $2 then pg_notify($1, '') end",
      [this.#channel, hasNews],
    );
    return row?.leads ?? false;
  }

  async #lead(session: Session, signal: AbortSignal, sweepMs: number): Promise<void> {
    session.onNotification(this.#bell.ring);
    await session.sql(`listen ${this.#channel}`);
    // A delete that a crash undoes costs one repeat, which consumers ignore, so it need not wait for the disk.
    await session.sql('set synchronous_commit = off');
    this.#options.telemetry.log.info('This replica leads the relay');
    for (;;) {
      // Read first, so that what committed before the stop gets one more batch.
      const isLastTurn = signal.aborted;
      for (const [stream, until] of this.#held) if (until < Date.now()) this.#held.delete(stream);
      const startedAt = performance.now();
      const rows = await nextBatch(session.sql, [...this.#held.keys()]);
      if (rows.length > 0) await this.#drain(session.sql, rows, signal);
      if (isLastTurn) return;
      const lingerMs = LINGER_MS - (performance.now() - startedAt);
      if (rows.length === 0) await this.#bell.wait(sweepMs);
      else if (lingerMs > 0) await pause(lingerMs);
    }
  }

  /** In a backlog, Postgres finds the next batch while Kafka takes this one. That goes only once this one has gone whole. */
  async #drain(sql: Sql, first: readonly OutboxRow[], signal: AbortSignal): Promise<void> {
    let [sending, sent]: [readonly OutboxRow[], readonly OutboxRow[]] = [first, []];
    while (sending.length > MAX_ROWS / 2 && this.#held.size === 0 && !signal.aborted) {
      [sending, sent] = await allOf([nextBatch(sql, [], { sending, sent }), this.#deliver(sending)]);
    }
    await removeRows(sql, [...sent, ...(await this.#deliver(sending))]);
  }

  /** Resolves to the rows that Kafka now has: all but those of streams that are held back. */
  async #deliver(batch: readonly OutboxRow[]): Promise<readonly OutboxRow[]> {
    const { log, metrics } = this.#options.telemetry;
    const rows = batch.filter((row) => !this.#held.has(row.stream_id));
    const [first] = rows;
    if (!first) return [];
    try {
      await this.#send(rows);
    } catch (err) {
      metrics.relayFailures.add(1);
      if (!(err instanceof Rejected)) throw err;
      if (rows.length === 1) {
        log.error(
          { err, event_id: first.event_id, stream_id: first.stream_id },
          'Kafka rejects an event; its stream is held back',
        );
        this.#held.set(first.stream_id, Date.now() + HOLD_MS);
        return [];
      }
      const half = rows.length >> 1;
      return [...(await this.#deliver(rows.slice(0, half))), ...(await this.#deliver(rows.slice(half)))];
    }
    metrics.eventsRelayed.add(rows.length);
    return rows;
  }

  async #send(rows: readonly OutboxRow[]): Promise<void> {
    const {
      schemas,
      telemetry: { tracing },
    } = this.#options;
    const spans = tracing.isExporting
      ? rows.map((row) =>
          tracing.start(`send ${row.event}`, SpanKind.PRODUCER, row.traceparent ?? undefined, {
            'messaging.system': 'kafka',
            'messaging.destination.name': row.topic,
            'messaging.message.id': row.event_id,
          }),
        )
      : [];
    let failure: unknown;
    try {
      const messages: OutgoingMessage[] = [];
      for (const [index, row] of rows.entries()) {
        messages.push(await toMessage({ ...row, traceparent: spans[index]?.traceparent ?? row.traceparent }, schemas));
      }
      await this.#producer.send(messages);
    } catch (error) {
      throw (failure = error);
    } finally {
      for (const span of spans) span.end(failure);
    }
  }
}
