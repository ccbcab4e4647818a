import { Name, parkedStatuses, ServiceStatus, Shape } from '@hearth/contracts';
import { Type } from 'typebox';
import { savedPositions } from '../consumers/positions.ts';
import type { Sql } from '../database/connections.ts';
import { at, rangesOf } from '../kafka/reader.ts';
import { pause } from '../runtime/waiting.ts';
import { consumerNamed, type Operations, opsRoute } from './context.ts';

/** Status must come when Kafka does not, which is when it is most wanted. */
const KAFKA_PATIENCE_MS = 3000;

export const pausedConsumers = async (sql: Sql) =>
  new Set((await sql<{ consumer: string }>('select consumer from paused_consumers')).map(({ consumer }) => consumer));

export async function statusOf({ service, platformScope: sql, cluster }: Operations): Promise<ServiceStatus> {
  const patience = new AbortController();
  const topics = [...new Set(service.consumers.flatMap((consumer) => consumer.topics))];
  const ranges = await Promise.race([
    rangesOf(cluster, topics).catch(() => {}),
    pause(KAFKA_PATIENCE_MS, patience.signal),
  ]);
  patience.abort();

  const [totals] = await sql<Record<string, number>>(`select
    (select count(*)::int from outbox) as depth,
    (select extract(epoch from now() - created_at)::float8 from outbox order by id limit 1) as age,
    (select count(*)::int from _private_jobs where attempts = 0 and run_at < now() - interval '1 minute') as overdue,
    (select count(*)::int from _private_jobs where last_error is not null) as failed,
    (select count(*)::int from tasks where status = 'running') as tasks`);
  const parked = await sql<{ consumer: string; status: string; count: number }>(
    'select consumer, status, count(*)::int from parked_events group by 1, 2',
  );
  const paused = await pausedConsumers(sql);

  const consumers = [];
  for (const { name, topics: own } of service.consumers) {
    const positions = await savedPositions(sql, name);
    const count = (status: string) => parked.find((row) => row.consumer === name && row.status === status)?.count ?? 0;
    const lag = ranges
      ?.filter(({ topic }) => own.includes(topic))
      .reduce(
        (sum, { topic, partition, low, high }) =>
          sum + Math.max(0, high - (at(positions, topic, partition)?.offset ?? low)),
        0,
      );
    consumers.push({
      name,
      topics: [...own],
      is_paused: paused.has(name),
      lag,
      queued: count('queued'),
      retrying: count('retrying'),
      waiting: count('waiting'),
      dead: count('dead'),
    });
  }
  return {
    service: service.name,
    outbox: { depth: totals?.depth ?? 0, oldest_age_seconds: totals?.age ?? 0 },
    consumers,
    jobs: { overdue: totals?.overdue ?? 0, failed: totals?.failed ?? 0 },
    running_tasks: totals?.tasks ?? 0,
    views: [...service.model.viewTables],
    publishes_to: [...new Set(service.publishes.map(({ topic }) => topic))].sort(),
    topics: [...Map.groupBy(ranges ?? [], ({ topic }) => topic)].map(([name, partitions]) => ({
      name,
      messages: partitions.reduce((sum, { high }) => sum + high, 0),
    })),
  };
}

/** The same figures as gauges, read when Prometheus asks. Every replica reports the whole service's. */
export function observeStatus(operations: Operations): void {
  const { meter } = operations.telemetry.metrics;
  const gauge = (name: string, description: string) => meter.createObservableGauge(`hearth_${name}`, { description });
  const gauges = {
    depth: gauge('outbox_depth', 'Events that Kafka does not have yet'),
    age: gauge('outbox_age_seconds', 'Age of the oldest of them'),
    lag: gauge('consumer_lag', 'Messages that a consumer has not read'),
    parked: gauge('parked_events', 'Events that a consumer has set aside, by status'),
    overdue: gauge('jobs_overdue', 'Jobs that were due more than a minute ago and have not run'),
    failed: gauge('jobs_failed', 'Jobs whose last try failed'),
  };
  meter.addBatchObservableCallback(async (result) => {
    const { outbox, consumers, jobs } = await statusOf(operations);
    result.observe(gauges.depth, outbox.depth);
    result.observe(gauges.age, outbox.oldest_age_seconds);
    result.observe(gauges.overdue, jobs.overdue);
    result.observe(gauges.failed, jobs.failed);
    for (const each of consumers) {
      if (each.lag !== undefined) result.observe(gauges.lag, each.lag, { consumer: each.name });
      for (const status of parkedStatuses) result.observe(gauges.parked, each[status], { consumer: each.name, status });
    }
  }, Object.values(gauges));
}

const Paused = Shape({ is_paused: Type.Boolean() });

export const statusRoutes = [
  opsRoute({
    method: 'GET',
    path: '/status',
    summary: 'Outbox, consumer lag, parked events and overdue jobs',
    response: ServiceStatus,
    handle: (_, operations) => statusOf(operations),
  }),

  opsRoute({
    method: 'PATCH',
    path: '/consumers/:name',
    summary: 'Pause or resume a consumer on every replica',
    params: Shape({ name: Name }),
    body: Paused,
    response: Paused,
    async handle({ params, body }, operations) {
      await operations.platformScope(
        body.is_paused
          ? 'insert into paused_consumers values ($1) on conflict do nothing'
          : 'delete from paused_consumers where consumer = $1',
        [consumerNamed(operations, params.name).name],
      );
      operations.wake();
      return body;
    },
  }),
];
