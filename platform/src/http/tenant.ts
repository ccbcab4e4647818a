import { canonicalJson, isRecord } from '@hearth/contracts';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ageOfIdMs } from '../domain/ids.ts';
import { Fault, MissingStream, Refusal } from '../domain/refusal.ts';
import type { Work } from '../domain/work.ts';
import type { Operations } from '../operations/context.ts';
import { digestOf } from '../privacy/secret-tokens.ts';
import { backoffMs, pause } from '../runtime/waiting.ts';
import type { Cause, Unit } from '../store/unit.ts';
import { SpanKind } from '../telemetry/tracing.ts';
import type { Route, Tenant } from './route.ts';
import { invalid } from './validation.ts';

/** A request about something that another core made less than this long ago waits for its event. */
const IN_TRANSIT_MS = 5000;

const sha256 = (value: unknown) => digestOf(canonicalJson(value));

/** Gives a route one organization's data, with the request's Idempotency-Key and If-Match applied to its writes. */
export function tenantFor(
  { store, telemetry }: Operations,
  route: Route,
  request: FastifyRequest,
  reply: FastifyReply,
  organizationId: string,
): Tenant {
  const cause = {
    correlationId: request.id,
    // In another organization, their id would mean nothing.
    userId: request.caller?.member?.organizationId === organizationId ? request.caller.member.userId : undefined,
    traceparent: request.span?.traceparent,
    sites: request.caller?.sites,
  };
  let writes = 0;
  let openReads = 0;

  /** A round may need a query connection, so reads that waited for rounds could take them all and wait for ever. */
  function run<Result>(body: (unit: Unit) => Promise<Result>): Promise<Result> {
    if (openReads > 0) throw new Fault('Call inspect and transact before or after a read, not during one');
    return store.run(organizationId, body);
  }

  return {
    read(body) {
      openReads++;
      return store.context.reader.read(organizationId, body, cause.sites).finally(() => openReads--);
    },

    inspect: (body) => awaitingEvents(() => run((unit) => unit.inspect(cause, body))),

    log: (body) => awaitingEvents(() => run((unit) => body(unit.work(cause)))),

    async transact(body) {
      if (!telemetry.tracing.isExporting) return write(body, cause);
      const span = telemetry.tracing.start('commit', SpanKind.INTERNAL, cause.traceparent);
      return write(body, { ...cause, traceparent: span.traceparent }).then(
        (result) => (span.end(), result),
        (error: unknown) => (span.end(error), Promise.reject(error)),
      );
    },
  };

  async function write<Result>(body: (work: Work) => Promise<Result>, cause: Cause): Promise<Result> {
    const givenKey = idempotencyKeyOf(request);
    const decide = async (unit: Unit) => {
      await checkVersion(unit, route, request);
      return body(unit.work(cause));
    };
    if (givenKey === undefined) return awaitingEvents(() => run(decide));

    const key = sha256([request.caller?.id, givenKey, writes++]);
    const sent = Buffer.isBuffer(request.body) ? digestOf(request.body) : request.body;
    const fingerprint = sha256([route.method, route.path, request.params, request.query, sent]);
    const once = () =>
      run(async (unit) => {
        const earlier = await unit.recall(key);
        if (!isRecord(earlier)) {
          const result = await decide(unit);
          unit.remember(key, { fingerprint, result });
          return { result, isReplay: false };
        }
        if (earlier.fingerprint !== fingerprint)
          throw new Refusal('IDEMPOTENCY_KEY_REUSED', { field: 'idempotency-key' });
        // The same request to the same route stored it.
        return { result: earlier.result as Result, isReplay: true };
      });
    // A refusal may come from this very request having committed on another replica just after we looked for its key.
    const { result, isReplay } = await awaitingEvents(once).catch((error: unknown) =>
      error instanceof Refusal ? once() : Promise.reject(error),
    );
    if (isReplay) void reply.header('idempotency-replayed', 'true');
    return result;
  }
}

async function awaitingEvents<Result>(run: () => Promise<Result>): Promise<Result> {
  const deadline = Date.now() + IN_TRANSIT_MS;
  for (let tries = 0; ; tries++) {
    try {
      return await run();
    } catch (error) {
      const isInTransit =
        error instanceof MissingStream && error.isOpenedByEvent && ageOfIdMs(error.streamId) < IN_TRANSIT_MS;
      if (!isInTransit || Date.now() > deadline) throw error;
      await pause(backoffMs(tries - 2, 250));
    }
  }
}

function idempotencyKeyOf({ headers }: FastifyRequest): string | undefined {
  const key = headers['idempotency-key'];
  if (key === undefined || (typeof key === 'string' && /^[ -~]{1,255}$/.test(key))) return key;
  throw invalid([{ field: 'idempotency-key', problem: 'must be 1 to 255 printable ASCII characters' }]);
}

async function checkVersion(unit: Unit, { target }: Route, { headers, params }: FastifyRequest): Promise<void> {
  const tags = headers['if-match']?.split(',').map((tag) => tag.trim().replace(/^(?:W\/)?"(.*)"$/, '$1'));
  if (!tags) return;
  if (!target || !isRecord(params) || typeof params.id !== 'string')
    throw new Refusal('VERSION_MISMATCH', { field: 'if-match' });
  const version = await unit.versionOf(target, params.id);
  // A missing stream is left to the route, which has the right 404.
  if (version > 0 && !tags.includes('*') && !tags.includes(String(version))) {
    throw new Refusal('VERSION_MISMATCH', { field: 'if-match', version });
  }
}
