import type { FastifyReply, FastifyRequest } from 'fastify';
import { openSession, type Session, type Sql } from '../database/connections.ts';
import { Fault } from '../domain/refusal.ts';
import { digestOf } from '../privacy/secret-tokens.ts';
import { Bell, keepRunning, pause, type Running } from '../runtime/waiting.ts';

const MAX_WAIT_SECONDS = 25;
const MAX_WAITING = 5000;
/** Changes are gathered for this long, which also bounds how often a waiting request is worked out again. */
const GATHER_MS = 200;
/** A notification holds 8,000 bytes. */
const NAMES_PER_NOTIFICATION = 70;
const PING_MS = 5000;

/** Tells requests that are waiting, on every replica, that rows of a view have changed. */
export class LiveViews implements Running {
  readonly #channel: string;
  readonly #databaseUrl: string;
  readonly #sql: Sql;
  readonly #tables: ReadonlySet<string>;
  readonly #changed = new Set<string>();
  readonly #waiting = new Map<Bell, readonly string[]>();
  #timer: NodeJS.Timeout | undefined;
  #listening: Running | undefined;
  #isStopped = false;

  constructor(core: string, databaseUrl: string, sql: Sql, tables: ReadonlySet<string>) {
    this.#channel = `${core}_views`;
    this.#databaseUrl = databaseUrl;
    this.#sql = sql;
    this.#tables = tables;
  }

  /** Called after a commit. If word is lost, a request finds the change when its wait is over. */
  readonly onCommit = (organizationId: string, tables: Iterable<string>): void => {
    for (const table of tables) if (this.#tables.has(table)) this.#changed.add(`${organizationId}/${table}`);
    if (this.#changed.size > 0 && !this.#isStopped) this.#timer ??= setTimeout(() => this.#announce(), GATHER_MS);
  };

  /**
   * Long polling, by RFC 7240: with `If-None-Match` and `Prefer: wait=N`, the answer comes once it differs.
   * Resolves to its JSON, or to nothing if it has not by then. `compute` is told whether it has run before.
   */
  async answer(
    request: FastifyRequest,
    reply: FastifyReply,
    names: readonly string[],
    compute: (isAgain: boolean) => Promise<unknown>,
  ) {
    const seconds = Math.min(MAX_WAIT_SECONDS, Number(/\bwait=(\d+)/.exec(String(request.headers.prefer))?.[1] ?? 0));
    let deadline = this.#waiting.size < MAX_WAITING ? Date.now() + seconds * 1000 : 0;
    const bell = new Bell();
    reply.raw.once('close', () => ((deadline = 0), bell.ring()));
    if (seconds > 0 && !this.#isStopped)
      this.#listening ??= keepRunning(
        (signal) => this.#listen(signal),
        () => {},
      );
    this.#waiting.set(bell, names);
    try {
      for (let isAgain = false; ; isAgain = true) {
        const json = reply.serialize(await compute(isAgain));
        if (typeof json !== 'string') throw new Fault('A live route must answer with JSON');
        const tag = `"${digestOf(json).slice(0, 32)}"`;
        void reply.header('etag', tag);
        if (!request.headers['if-none-match']?.includes(tag)) return json;
        if (!this.#isStopped && Date.now() < deadline) await bell.wait(deadline - Date.now());
        if (this.#isStopped || Date.now() >= deadline) return undefined;
      }
    } finally {
      this.#waiting.delete(bell);
    }
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    this.#ring(() => true);
    await this.#listening?.stop();
  }

  #ring(isChanged: (name: string) => boolean): void {
    for (const [bell, names] of this.#waiting) if (names.some(isChanged)) bell.ring();
  }

  #announce(): void {
    const names = [...this.#changed];
    this.#changed.clear();
    this.#timer = undefined;
    const payloads: string[] = [];
    while (names.length > 0) payloads.push(names.splice(0, NAMES_PER_NOTIFICATION).join(' '));
    this.#sql('select pg_notify($1, payload) from unnest($2::text[]) payload', [this.#channel, payloads]).catch(
      () => {},
    );
  }

  async #listen(signal: AbortSignal): Promise<void> {
    const session: Session = await openSession(this.#databaseUrl, `hearth ${this.#channel}`);
    try {
      session.onNotification(({ payload = '' }) => {
        const changed = new Set(payload.split(' '));
        this.#ring((name) => changed.has(name));
      });
      await session.sql(`listen ${this.#channel}`);
      // Whatever changed while nobody was listening.
      this.#ring(() => true);
      for (; !signal.aborted; await pause(PING_MS, signal)) await session.sql('select');
    } finally {
      await session.close();
    }
  }
}
