import { Fault } from '../domain/refusal.ts';
import { backoffMs, pause } from '../runtime/waiting.ts';
import type { Cluster } from './cluster.ts';

export interface TopicPlan {
  readonly name: string;
  readonly partitions: number;
  /** -1 leaves it to the broker. */
  readonly replicas: number;
  readonly config: Readonly<Record<string, string>>;
}

const DAY_MS = 86_400_000;

export const planTopic = (name: string, partitions: number, replicas: number): TopicPlan => ({
  name,
  partitions,
  replicas,
  // A new service learns who may do what by reading org_data_changes from its beginning.
  config: { 'retention.ms': String(name === 'org_data_changes' ? -1 : 30 * DAY_MS) },
});

/**
 * Creates the topics that are missing, and resolves once all can be used. On KRaft a new topic exists for a moment
 * before its partitions have leaders.
 */
export async function ensureTopics(cluster: Cluster, plans: readonly TopicPlan[], timeoutMs = 60_000): Promise<void> {
  const deadline = Date.now() + timeoutMs;
  const names = plans.map(({ name }) => cluster.prefixed(name));
  for (let failures = 0; ; failures++) {
    try {
      return await cluster.withAdmin(async (admin) => {
        const existing = new Set(await admin.listTopics());
        const topics = plans
          .filter(({ name }) => !existing.has(cluster.prefixed(name)))
          .map(({ name, partitions, replicas, config }) => ({
            topic: cluster.prefixed(name),
            numPartitions: partitions,
            replicationFactor: replicas,
            configEntries: Object.entries(config).map(([name, value]) => ({ name, value })),
          }));
        if (topics.length > 0) await admin.createTopics({ topics, waitForLeaders: false });
        const metadata = await admin.fetchTopicMetadata({ topics: names });
        if (metadata.topics.some(({ partitions }) => partitions.some(({ leader }) => leader < 0))) {
          throw new Fault('A partition has no leader');
        }
        // Only the leader itself knows when it has opened the log. An earlier try, or another caller, may have made the topic.
        for (const name of names) await admin.fetchTopicOffsets(name);
      });
    } catch (error) {
      if (Date.now() > deadline)
        throw new Fault('Kafka did not make the topics ready. Check KAFKA_BROKERS, and the TLS and SASL settings.', {
          cause: error,
        });
      await pause(backoffMs(failures, 500));
    }
  }
}

export interface PartitionRange {
  readonly topic: string;
  readonly partition: number;
  /** The oldest offset that the broker still has. */
  readonly low: number;
  /** The offset that the next message will get. */
  readonly high: number;
}
