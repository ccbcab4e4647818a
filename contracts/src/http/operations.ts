import { type Static, Type } from 'typebox';
import { Choice, Id, Instant, Shape } from './shapes.ts';

// What every service serves under /ops, for the operator and for the hearth command.

const { Optional } = Type;
const Count = Type.Integer();
const Offset = Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER });
const Partition = Type.Integer({ minimum: 0, maximum: 100_000 });
const Anything = Type.Unknown();

/** Of a consumer, view, topic or event. */
export const Name = Type.String({ pattern: '^[a-z][a-z0-9_.]*$', maxLength: 100 });

export const parkedStatuses = ['queued', 'retrying', 'waiting', 'dead'] as const;

export const ServiceStatus = Shape({
  service: Type.String(),
  outbox: Shape({ depth: Count, oldest_age_seconds: Type.Number() }),
  consumers: Type.Array(
    Shape({
      name: Type.String(),
      topics: Type.Array(Type.String()),
      is_paused: Type.Boolean(),
      lag: Optional(Type.Integer({ description: 'Missing while Kafka cannot be reached' })),
      queued: Count,
      retrying: Count,
      waiting: Count,
      dead: Count,
    }),
  ),
  jobs: Shape({ overdue: Count, failed: Count }),
  running_tasks: Count,
  views: Type.Array(Type.String()),
  publishes_to: Type.Array(Type.String()),
  topics: Type.Array(Shape({ name: Type.String(), messages: Count }), {
    description: 'Those it consumes, with how many messages each has ever had. Empty while Kafka cannot be reached',
  }),
});
export type ServiceStatus = Static<typeof ServiceStatus>;

export const EventFilter = Shape({
  events: Optional(Type.Array(Name, { maxItems: 100, description: 'Names or aliases' })),
  topics: Optional(Type.Array(Name, { maxItems: 100 })),
  event_id: Optional(Id),
  organization_id: Optional(Id),
  stream_id: Optional(Id),
  from: Optional(Instant),
  until: Optional(Instant),
  partition: Optional(Partition),
  from_offset: Optional(Offset),
  to_offset: Optional(Offset),
});
export type EventFilter = Static<typeof EventFilter>;

/** What is left to read of a partition. With no end, it is followed. */
export const Span = Shape({ topic: Name, partition: Partition, offset: Offset, end: Optional(Offset) });
export type Span = Static<typeof Span>;

export const TopicEntry = Shape({
  topic: Type.String(),
  partition: Partition,
  offset: Offset,
  envelope: Optional(
    Type.Object(
      { event_id: Id, event: Type.String(), payload: Anything, metadata: Type.Record(Type.String(), Anything) },
      { additionalProperties: true },
    ),
  ),
  undecodable: Optional(Type.String()),
});
export type TopicEntry = Static<typeof TopicEntry>;

export const SearchResult = Shape({
  entries: Type.Array(TopicEntry),
  cursor: Type.Array(Span, { description: 'Send it back to go on. Empty at the end.' }),
});
export type SearchResult = Static<typeof SearchResult>;

export const ParkedFilter = Shape({
  ids: Optional(Type.Array(Offset, { maxItems: 1000 })),
  consumer: Optional(Name),
  organization_id: Optional(Id),
  event: Optional(Name),
  error_code: Optional(Type.String({ pattern: '^\\w+$', maxLength: 64 })),
});
export type ParkedFilter = Static<typeof ParkedFilter>;

export const ParkedEvent = Shape({
  id: Count,
  consumer: Type.String(),
  status: Choice(parkedStatuses),
  topic: Type.String(),
  partition: Partition,
  offset: Offset,
  organization_id: Optional(Id),
  event_id: Optional(Id),
  event: Optional(Type.String()),
  attempts: Count,
  error_code: Optional(Type.String()),
  error_message: Optional(Type.String()),
  parked_at: Instant,
  queued_behind: Count,
});
export type ParkedEvent = Static<typeof ParkedEvent>;

export const TraceStep = Shape({
  service: Type.String(),
  organization_id: Id,
  correlation_id: Id,
  event_id: Id,
  causation_id: Optional(Id),
  event: Type.String(),
  is_published: Type.Boolean(),
  is_in_outbox: Type.Boolean(),
  stream_type: Type.String(),
  stream_id: Id,
  stream_version: Count,
  recorded_at: Instant,
});
export type TraceStep = Static<typeof TraceStep>;

export const StreamAt = Shape({
  organization_id: Id,
  stream_type: Type.String(),
  version: Count,
  state: Optional(Type.Unknown({ description: 'Without personal details. Money is in cents.' })),
  last_events: Type.Array(
    Shape({ version: Count, event_id: Id, event: Type.String(), recorded_at: Instant, data: Anything }),
  ),
});
export type StreamAt = Static<typeof StreamAt>;

export const Task = Shape({
  task_id: Id,
  kind: Type.String(),
  status: Choice(['running', 'cancelling', 'cancelled', 'failed', 'done']),
  request: Anything,
  done: Count,
  total: Count,
  counts: Type.Record(Type.String(), Count),
  findings: Type.Array(Type.Record(Type.String(), Anything)),
  error: Optional(Type.String()),
  created_at: Instant,
});
export type Task = Static<typeof Task>;

export const OperatorAction = Shape({
  at: Instant,
  operator: Type.String(),
  route: Type.String(),
  input: Anything,
  correlation_id: Id,
});
export type OperatorAction = Static<typeof OperatorAction>;

export const ErasureReceipt = Shape({
  organization_id: Id,
  subject_id: Id,
  status: Choice(['pending', 'complete']),
  requested_at: Instant,
  services: Type.Array(Shape({ service: Type.String(), erased_at: Optional(Instant), stream_count: Optional(Count) })),
});
export type ErasureReceipt = Static<typeof ErasureReceipt>;
