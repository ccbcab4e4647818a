import type { Flag } from '@hearth/contracts';
import type { JobRef, Work } from '../domain/work.ts';
import type { ApiClient } from '../http/client.ts';
import type { Outside } from '../outside/client.ts';
import type { Setting } from '../runtime/settings.ts';

export interface JobContext<Db = unknown> {
  /** The same on every try: pass it to the outside as an idempotency key. */
  readonly id: string;
  readonly core: string;
  readonly organizationId: string;
  readonly attempt: number;
  /** Aborts when the job's time is up. */
  readonly signal: AbortSignal;
  readonly setting: <Value>(setting: Setting<Value>) => Value;
  readonly read: <Result>(body: (db: Db) => Promise<Result>) => Promise<Result>;
  /** Looks at streams, and appends to none. */
  readonly inspect: <Result>(body: (work: Work<Db>) => Promise<Result>) => Promise<Result>;
  /** The installation's flags, under the organization's own. */
  readonly flags: () => Promise<Readonly<Record<string, Flag>>>;
  /** For an address that a user gave. */
  readonly outside: Outside;
  /** For calling other services: as this one, or as a user, which only fw-workflow and sync may do. */
  readonly api: (options?: { readonly onBehalfOf?: string; readonly correlationId?: string }) => Promise<ApiClient>;
  /** Destroys a person's key in this service. Resolves to the number of streams that held their details. */
  readonly erasePerson: (subjectId: string) => Promise<number>;
  /** Records the job's outcome. Of all tries of one job, only one call of this ever commits. */
  readonly finish: (body: (work: Work<Db>) => Promise<unknown>) => Promise<void>;
}

/** Its name is stored with each queued run, so it must never change. */
export interface Job<Payload = unknown, Db = unknown> extends JobRef<Payload> {
  run(payload: Payload, context: JobContext<Db>): Promise<unknown>;
}

/** A call to the outside. It runs after the commit that scheduled it, at least once, and again after a failure. */
export const job = <Payload, Db = unknown>(name: string, run: Job<Payload, Db>['run']): Job<Payload, Db> => ({
  name,
  run,
});

/** A unit of work at a later time. It takes effect once, late if the service was down. */
export const timer = <Payload, Db = unknown>(
  name: string,
  fire: (payload: Payload, work: Work<Db>) => Promise<unknown>,
) => job<Payload, Db>(name, (payload, { finish }) => finish((work) => fire(payload, work)));
