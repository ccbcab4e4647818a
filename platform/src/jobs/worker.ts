import { once } from 'node:events';
import { type JobHelpers, Logger, run } from 'graphile-worker';
import { flagsOf } from '../configuration/cache.ts';
import { configured } from '../configuration/configuration.ts';
import type { Database } from '../database/connections.ts';
import { jobsSchema } from '../database/migrate.ts';
import { Fault } from '../domain/refusal.ts';
import type { Outside } from '../outside/client.ts';
import { erasePerson } from '../privacy/erase.ts';
import type { Environment } from '../runtime/settings.ts';
import { keepRunning, type Running } from '../runtime/waiting.ts';
import type { JobEnvelope } from '../store/changes.ts';
import type { Store } from '../store/store.ts';
import { describeError } from '../telemetry/errors.ts';
import type { Telemetry } from '../telemetry/telemetry.ts';
import { SpanKind } from '../telemetry/tracing.ts';
import type { ServiceCalls } from '../tenancy/service-calls.ts';
import type { Job } from './definition.ts';
import { Shares } from './shares.ts';

export interface WorkerContext {
  readonly core: string;
  readonly platformScope: Database;
  readonly store: Store;
  readonly telemetry: Telemetry;
  readonly environment: Environment;
  readonly outside: Outside;
  readonly calls: ServiceCalls;
}

export const JOB_TIMEOUT_MS = 25_000;
/** A worker holds no connection while its job runs. */
const WORKERS = 64;

/** Runs the service's jobs and timers with graphile-worker, and starts it again if it gives up. */
export function startWorker(context: WorkerContext, jobs: readonly Job[]): Running {
  const { log } = context.telemetry;
  const shares = new Shares();
  return keepRunning(
    async (signal) => {
      // If its first look at the queue fails, graphile-worker keeps that failure for ever. So any such failure ends the run.
      const failed = new AbortController();
      const runner = await run({
        pgPool: context.platformScope.pool,
        schema: jobsSchema(context.core),
        concurrency: WORKERS,
        // A job that is due at once is announced. Timers are looked for this often.
        pollInterval: 1000,
        // One query then fetches for all workers. What none has taken goes back well before it would count as abandoned.
        preset: { worker: { localQueue: { size: WORKERS, ttl: 2000 } } },
        noHandleSignals: true,
        parsedCronItems: [],
        logger: new Logger(() => (_level, message, details) => {
          if (message.startsWith('Error occurred fetching jobs')) failed.abort(details?.error);
          log.debug(message);
        }),
        taskList: Object.fromEntries(
          // Only Changes.add queues jobs, and it gives each an envelope.
          jobs.map((job) => [
            job.name,
            (payload: unknown, helpers: JobHelpers) =>
              runWhenDue(context, shares, job, payload as JobEnvelope, helpers),
          ]),
        ),
      });
      const over = AbortSignal.any([signal, failed.signal]);
      if (!over.aborted) await Promise.race([runner.promise.catch(() => {}), once(over, 'abort')]);
      await runner.stop().catch(() => {});
      if (!signal.aborted) throw new Fault('The job runner has stopped', { cause: failed.signal.reason });
    },
    (err) => log.warn({ err }, 'Jobs are paused, and will be tried again'),
  );
}

async function runWhenDue(
  context: WorkerContext,
  shares: Shares,
  job: Job,
  envelope: JobEnvelope,
  helpers: JobHelpers,
) {
  // The queue goes by the database's clock; business time goes by ours.
  const earlyMs = Date.parse(envelope.dueAt) - context.store.context.clock.now().getTime();
  const laterMs =
    earlyMs > 0
      ? earlyMs + 100
      : await shares.within(envelope.organizationId, () => runJob(context, job, envelope, helpers));
  if (laterMs !== undefined) await helpers.addJob(job.name, envelope, { runAt: new Date(Date.now() + laterMs) });
}

async function runJob(context: WorkerContext, job: Job, envelope: JobEnvelope, helpers: JobHelpers): Promise<void> {
  const { store, environment, outside, calls } = context;
  const { log, metrics, tracing } = context.telemetry;
  const { id, organizationId, cause } = envelope;
  const span = tracing.start(`job ${job.name}`, SpanKind.CONSUMER, cause.traceparent);
  const signal = AbortSignal.timeout(JOB_TIMEOUT_MS);
  try {
    await Promise.race([
      once(signal, 'abort').then(() => Promise.reject(new Fault(`The job took more than ${JOB_TIMEOUT_MS} ms`))),
      job.run(envelope.payload, {
        id,
        organizationId,
        core: context.core,
        attempt: helpers.job.attempts,
        signal,
        erasePerson: (subjectId) => erasePerson(store, organizationId, subjectId),
        setting: (setting) => setting.read(environment),
        read: (body) => store.context.reader.read(organizationId, body),
        inspect: (body) => store.runInBackground(organizationId, (unit) => unit.inspect(cause, body)),
        flags: () =>
          flagsOf((id) => store.runInBackground(id, (unit) => configured(unit.work(cause), 'flags')), organizationId),
        outside,
        api: ({ onBehalfOf, correlationId = cause.correlationId } = {}) =>
          calls.clientFor(organizationId, onBehalfOf, correlationId, signal),
        finish: (body) =>
          store.runInBackground(organizationId, async (unit) => {
            const isFirst = await unit.claim({ consumer: `job:${job.name}`, event_id: id, occurred_at: unit.now });
            if (isFirst) await body(unit.work({ ...cause, traceparent: span.traceparent }));
          }),
      }),
    ]);
    span.end();
    metrics.jobsRun.add(1, { job: job.name, outcome: 'done' });
  } catch (err) {
    span.end(err);
    metrics.jobsRun.add(1, { job: job.name, outcome: 'failed' });
    log.warn({ err, job: job.name, job_id: id, attempt: helpers.job.attempts, trace_id: span.traceId }, 'A job failed');
    // The queue stores this message.
    const { type, message } = describeError(err);
    throw new Fault(`${type}: ${message}`);
  }
}
