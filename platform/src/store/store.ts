import { type ErrorCode, isUuid } from '@hearth/contracts';
import { LRUCache } from 'lru-cache';
import type { Database, Sql } from '../database/connections.ts';
import {
  DatabaseUnavailable,
  isConflict,
  isLockTimeout,
  isTimeout,
  violatedUniqueIndex,
} from '../database/failures.ts';
import type { Reader } from '../database/reader.ts';
import type { Aggregate } from '../domain/aggregate.ts';
import type { Clock } from '../domain/clock.ts';
import { Fault, Refusal } from '../domain/refusal.ts';
import type { View } from '../domain/view.ts';
import type { Keyring, Sealer } from '../privacy/keyring.ts';
import type { Metrics } from '../telemetry/metrics.ts';
import { MAX_UNITS_PER_ROUND, MAX_WAITING_UNITS } from './limits.ts';
import { Round, type Task } from './round.ts';
import type { Unit } from './unit.ts';

/** What a service's features have declared. */
export interface Model {
  readonly aggregates: ReadonlyMap<string, Aggregate>;
  /** Throws for an aggregate that no feature lists. */
  viewsOf(aggregate: Aggregate): readonly View[];
  readonly viewTables: ReadonlySet<string>;
  hasJob(name: string): boolean;
  refusalFor(uniqueIndex: string): ErrorCode | undefined;
}

export interface StoreContext {
  readonly database: Database;
  readonly reader: Reader;
  readonly model: Model;
  readonly keyring: Keyring;
  readonly clock: Clock;
  readonly metrics: Metrics;
  /** Called after a commit that left rows in the outbox. */
  readonly onOutbox: () => void;
  /** Called after each commit, with the view tables that it wrote to. */
  readonly onViews: (organizationId: string, tables: Iterable<string>) => void;
}

interface Lane {
  readonly requests: Task[];
  readonly background: Task[];
}

/** After these, a round takes its organization's lock, under which it cannot lose again. */
const OPTIMISTIC_ATTEMPTS = 2;
const MAX_ATTEMPTS = 4;

/**
 * The write path. Each organization has one round in flight per process, and what arrives meanwhile forms its next.
 * So a lone command waits for nothing, a busy organization batches, and none can crowd out another.
 */
export class Store {
  readonly context: StoreContext;
  readonly #lanes = new Map<string, Lane>();
  readonly #sealers: LRUCache<string, Sealer>;

  constructor(context: StoreContext) {
    this.context = context;
    this.#sealers = new LRUCache({ max: 10_000, memoMethod: (id) => context.keyring.forOrganization(id) });
  }

  /** Resolves once all that `body` wrote has committed. `body` may be run more than once. */
  run<Result>(organizationId: string, body: (unit: Unit) => Promise<Result>): Promise<Result> {
    return this.#enqueue(organizationId, 'requests', body);
  }

  /** The same for consumers and jobs, which bound themselves, and whose backlog must not delay a user. */
  runInBackground<Result>(organizationId: string, body: (unit: Unit) => Promise<Result>): Promise<Result> {
    return this.#enqueue(organizationId, 'background', body);
  }

  /** Runs `body` in a transaction during which no replica commits anything else for this organization. */
  exclusively<Result>(organizationId: string, body: (sql: Sql) => Promise<Result>): Promise<Result> {
    return this.context.database.transaction(async (sql) => {
      await sql('select lock_tenant($1)', [organizationId]);
      return body(sql);
    });
  }

  sealerOf(organizationId: string): Sealer {
    return this.#sealers.memo(organizationId);
  }

  #enqueue<Result>(organizationId: string, queue: keyof Lane, body: (unit: Unit) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (!isUuid(organizationId)) throw new Fault('An organization id must be a UUID in lower case');
      let lane = this.#lanes.get(organizationId);
      if (!lane) void this.#drain(organizationId, (lane = { requests: [], background: [] }));
      if (queue === 'requests' && lane.requests.length >= MAX_WAITING_UNITS) throw new Refusal('OVERLOADED');
      lane[queue].push({ run: (unit) => body(unit).then((result) => () => resolve(result)), fail: reject });
    });
  }

  async #drain(organizationId: string, lane: Lane): Promise<void> {
    this.#lanes.set(organizationId, lane);
    for (;;) {
      // Lets callers that were answered in the same turn come back, and requests that arrived together stay together.
      await new Promise(setImmediate);
      const tasks = lane.requests.splice(
        0,
        MAX_UNITS_PER_ROUND - Math.min(lane.background.length, MAX_UNITS_PER_ROUND / 2),
      );
      tasks.push(...lane.background.splice(0, MAX_UNITS_PER_ROUND - tasks.length));
      if (tasks.length === 0) break;
      await this.#settle(organizationId, tasks, 1);
    }
    this.#lanes.delete(organizationId);
  }

  async #settle(organizationId: string, tasks: readonly Task[], attempt: number): Promise<void> {
    const { database, metrics, onOutbox } = this.context;
    const startedAt = performance.now();
    const runOn = async (sql: Sql) => {
      const round = new Round(this.context, organizationId, this.sealerOf(organizationId), sql);
      return { changes: round.changes, reports: await round.run(tasks) };
    };
    try {
      const { changes, reports } = await (attempt > OPTIMISTIC_ATTEMPTS
        ? this.exclusively(organizationId, runOn)
        : runOn(database.sql));
      if (changes.hasOutboxRows) onOutbox();
      this.context.onViews(organizationId, changes.viewTables);
      metrics.eventsStored.add(changes.eventCount);
      metrics.roundSeconds.record((performance.now() - startedAt) / 1000);
      for (const report of reports) report();
    } catch (error) {
      await this.#recover(organizationId, tasks, attempt, error);
    }
  }

  async #recover(organizationId: string, tasks: readonly Task[], attempt: number, error: unknown): Promise<void> {
    if (isConflict(error) && attempt < MAX_ATTEMPTS) {
      this.context.metrics.conflicts.add(1);
      return this.#settle(organizationId, tasks, attempt + 1);
    }
    // After a lost connection the commit may have happened, so nothing may be run again.
    if (tasks.length === 1 || error instanceof DatabaseUnavailable) {
      const code = this.context.model.refusalFor(violatedUniqueIndex(error) ?? '');
      for (const task of tasks) task.fail(code ? new Refusal(code) : error);
    } else if (isTimeout(error)) {
      // Halving would wait out the timeout again at every level.
      const blocked: Task[] = [];
      const alone = (task: Task): Task => ({
        run: (unit) => task.run(unit),
        fail: (failure) => (isLockTimeout(failure) ? blocked.push(task) : task.fail(failure)),
      });
      await Promise.all(tasks.map((task) => this.#settle(organizationId, [alone(task)], 1)));
      // If only some waited in vain for a lock, it was the slow one that held it, and that one is gone now.
      if (blocked.length === tasks.length) for (const task of tasks) task.fail(error);
      else if (blocked.length > 0) await this.#settle(organizationId, blocked, 1);
    } else {
      // Postgres refused some unit's rows. Halve until it stands alone, so that it fails no other.
      await this.#settle(organizationId, tasks.slice(0, tasks.length >> 1), 1);
      await this.#settle(organizationId, tasks.slice(tasks.length >> 1), 1);
    }
  }
}
