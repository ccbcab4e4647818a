import { consumersOf, encodeBody } from '@hearth/contracts';
import { newId } from '../domain/ids.ts';
import { Fault, Refusal } from '../domain/refusal.ts';
import { project, type ViewRow } from '../domain/view.ts';
import type { PersonKeys } from '../privacy/person-keys.ts';
import { MAX_EVENT_BYTES, SNAPSHOT_EVERY } from './limits.ts';
import type { Round } from './round.ts';
import { snapshotContext } from './round-reader.ts';
import { type Appended, type Cause, type OpenStream, type Receipt, replyContext, type Unit } from './unit.ts';

/** What a queued job carries. */
export interface JobEnvelope {
  readonly id: string;
  readonly organizationId: string;
  /** By the service's clock, which in a test is not the database's. */
  readonly dueAt: string;
  readonly cause: Cause;
  readonly payload: unknown;
}

/** The argument of `commit_round`, built up unit by unit. */
export class Changes {
  readonly replies: { key: string; subject_ids: string[]; sealed_reply: string }[] = [];
  hasOutboxRows = false;
  readonly #round: Round;
  /** Already JSON: an event is serialized once, both to measure and to send it. */
  readonly #events: string[] = [];
  readonly #views = new Map<string, string[]>();
  readonly #inbox: Receipt[] = [];
  readonly #jobs: string[] = [];
  readonly #streams = new Map<string, OpenStream>();
  readonly #subjects = new Set<string>();
  #opensStream = false;

  constructor(round: Round) {
    this.#round = round;
  }

  get viewTables(): Iterable<string> {
    return this.#views.keys();
  }

  get eventCount(): number {
    return this.#events.length;
  }

  /** Takes all of a unit's writes, or throws and takes none. */
  add(unit: Unit): void {
    const { organizationId, context, keys, sealer } = this.#round;
    const events = unit.appended.map((appended) => eventRow(organizationId, appended, keys));
    const byStream = Map.groupBy(unit.appended, ({ stream }) => stream);
    const rows: [table: string, rows: string[]][] = [];
    for (const [{ aggregate }, steps] of byStream) {
      for (const [table, some] of project(context.model.viewsOf(aggregate), steps))
        rows.push([table, some.map(rowJson)]);
    }
    const jobs = unit.jobs.map(({ name, payload, at, cause }) => {
      if (!context.model.hasJob(name)) throw new Fault(`No feature lists the job ${name}`);
      const { correlationId, causationId, traceparent } = cause;
      const envelope: JobEnvelope = {
        id: newId(),
        organizationId,
        dueAt: at,
        cause: { correlationId, causationId, traceparent },
        payload,
      };
      return JSON.stringify({ name, payload: envelope, delay_ms: Date.parse(at) - Date.parse(unit.now) });
    });
    const subjects = [...new Set([...unit.streams.values()].flatMap(({ head }) => head.subjectIds))];
    const { reply } = unit;
    const sealed_reply = reply && sealer.seal(Buffer.from(JSON.stringify(reply.value)), replyContext(reply.key));

    if (reply && sealed_reply) this.replies.push({ key: reply.key, subject_ids: subjects, sealed_reply });
    if (reply || events.length > 0) for (const subject of subjects) this.#subjects.add(subject);
    this.#events.push(...events);
    this.#inbox.push(...unit.receipts);
    this.#jobs.push(...jobs);
    for (const [table, more] of rows) {
      const all = this.#views.get(table) ?? [];
      for (const row of more) all.push(row);
      this.#views.set(table, all);
    }
    for (const stream of byStream.keys()) {
      this.#streams.set(stream.key, stream);
      this.#opensStream ||= stream.readVersion === 0;
    }
    this.hasOutboxRows ||= unit.appended.some(({ stream, event }) => stream.aggregate.events.get(event.type)?.contract);
  }

  /** Nothing, if there is nothing to write. */
  toJson(): string | undefined {
    const { keys, sealer } = this.#round;
    const snapshots = [...this.#streams.values()]
      .filter(({ head }) => head.version - head.snapshotVersion >= SNAPSHOT_EVERY)
      .map(({ aggregate, id, key, head }) => ({
        stream_type: aggregate.type,
        stream_id: id,
        version: head.version,
        shape: aggregate.shape,
        subject_ids: head.subjectIds,
        sealed_state: sealer.seal(Buffer.from(JSON.stringify(head.state)), snapshotContext(key, head.version)),
      }));
    const subjects = [...this.#subjects];
    const newKeys = subjects
      .map((id) => ({ subject_id: id, wrapped_key: keys.unsaved(id) }))
      .filter((key) => key.wrapped_key);

    const parts: string[] = [];
    for (const [name, rows] of Object.entries({
      subjects,
      keys: newKeys,
      replies: this.replies,
      inbox: this.#inbox,
      snapshots,
    })) {
      if (rows.length > 0) parts.push(`"${name}":${JSON.stringify(rows)}`);
    }
    if (this.#events.length > 0) parts.push(`"events":[${this.#events.join()}]`);
    if (this.#jobs.length > 0) parts.push(`"jobs":[${this.#jobs.join()}]`);
    if (this.#opensStream) parts.push('"opens_stream":true');
    if (this.#views.size > 0)
      parts.push(`"views":{${[...this.#views].map(([table, rows]) => `"${table}":[${rows.join()}]`).join()}}`);
    return parts.length > 0 ? `{${parts.join()}}` : undefined;
  }
}

const rowJson = (row: ViewRow) => JSON.stringify(row);

function eventRow(
  organizationId: string,
  { stream, event, state, cause, subjectId }: Appended,
  keys: PersonKeys,
): string {
  const { aggregate } = stream;
  const { contract, version: eventVersion = 1 } = aggregate.events.get(event.type) ?? {};
  const siteId = aggregate.options.siteOf?.(state);
  // Encoded now and not by the relay, so that an event which breaks its contract fails its command and nothing else.
  const body =
    contract &&
    encodeBody(contract, {
      event_id: event.id,
      event: contract.name,
      event_version: contract.version,
      publisher: contract.publisher,
      subscriber: consumersOf(contract.name),
      payload: event.data,
      metadata: {
        organization_id: organizationId,
        site_id: siteId,
        user_id: cause.userId,
        timestamp: event.recordedAt,
        correlation_id: cause.correlationId,
        causation_id: cause.causationId,
        stream_id: stream.id,
        stream_version: event.version,
      },
    });
  const row = JSON.stringify({
    stream_type: aggregate.type,
    stream_id: stream.id,
    version: event.version,
    event_id: event.id,
    event: event.type,
    event_version: eventVersion,
    recorded_at: event.recordedAt,
    correlation_id: cause.correlationId,
    causation_id: cause.causationId,
    user_id: cause.userId,
    site_id: siteId,
    data: event.data,
    subject_id: subjectId,
    personal: subjectId && keys.seal(subjectId, event.id, event.personal),
    topic: contract?.topic,
    traceparent: contract && cause.traceparent,
    body: body?.toString('base64'),
  });
  if (Buffer.byteLength(row) > MAX_EVENT_BYTES)
    throw new Refusal('EVENT_TOO_LARGE', { event: event.type, max_bytes: MAX_EVENT_BYTES });
  return row;
}
