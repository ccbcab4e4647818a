import kafkajs, { type Producer as Client } from 'kafkajs';
import { Fault } from '../domain/refusal.ts';
import { type Cluster, RETRY } from './cluster.ts';
import { hashOfKey } from './encoding.ts';

export interface OutgoingMessage {
  readonly topic: string;
  readonly key: string | Buffer | null;
  readonly value: Buffer | null;
  readonly headers: Readonly<Record<string, string | undefined>>;
}

/** The broker is up and will not take some message of the batch. Sending the same batch again cannot help. */
export class Rejected extends Fault {
  override readonly name = 'Rejected';
}

const REJECTIONS = new Set([
  'MESSAGE_TOO_LARGE',
  'RECORD_LIST_TOO_LARGE',
  'INVALID_RECORD',
  'CORRUPT_MESSAGE',
  'INVALID_TIMESTAMP',
  'TOPIC_AUTHORIZATION_FAILED',
  'INVALID_TOPIC_EXCEPTION',
]);

function rejectionOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  return 'type' in error && REJECTIONS.has(String(error.type)) ? String(error.type) : rejectionOf(error.cause);
}

/**
 * Sends one batch at a time with acks=all. kafkajs's idempotent mode reuses sequence numbers after an error, and the
 * broker then drops new messages as repeats, so it is off; after any failure the connection is replaced.
 */
export class Producer {
  readonly #cluster: Cluster;
  #client: Client | undefined;
  /** The partitions of the send in flight that the broker has not answered for. */
  #unanswered: Set<string> | undefined;

  constructor(cluster: Cluster) {
    this.#cluster = cluster;
  }

  async send(messages: readonly OutgoingMessage[]): Promise<void> {
    if (this.#unanswered) throw new Fault('A send is already in flight');
    const unanswered = (this.#unanswered = new Set());
    try {
      const client = this.#client ?? (await this.#connect());
      const topicMessages = [...Map.groupBy(messages, ({ topic }) => this.#cluster.prefixed(topic))].map(
        ([topic, group]) => ({
          topic,
          messages: group.map(({ key, value, headers }) => ({ key, value, headers: withoutGaps(headers) })),
        }),
      );
      const answers = await client.sendBatch({ acks: -1, timeout: 10_000, topicMessages });
      // kafkajs can leave out a partition whose leader is moving, and still resolve.
      for (const { topicName, partition, errorCode } of answers)
        if (!errorCode) unanswered.delete(`${topicName}/${partition}`);
      if (unanswered.size > 0) throw new Fault(`Kafka did not acknowledge ${[...unanswered].join(', ')}`);
    } catch (error) {
      await this.close();
      const rejection = rejectionOf(error);
      throw rejection ? new Rejected(`Kafka rejected the batch: ${rejection}`) : error;
    } finally {
      this.#unanswered = undefined;
    }
  }

  async close(): Promise<void> {
    const client = this.#client;
    this.#client = undefined;
    await client?.disconnect().catch(() => {});
  }

  async #connect(): Promise<Client> {
    const asJavaDoes = kafkajs.Partitioners.DefaultPartitioner();
    const client = (this.#client = this.#cluster.client.producer({
      allowAutoTopicCreation: false,
      idempotent: false,
      retry: { ...RETRY, retries: 0 },
      createPartitioner: () => (placement) => {
        const { key } = placement.message;
        const partition = key ? hashOfKey(key) % placement.partitionMetadata.length : asJavaDoes(placement);
        this.#unanswered?.add(`${placement.topic}/${partition}`);
        return partition;
      },
    }));
    await client.connect();
    return client;
  }
}

function withoutGaps(headers: OutgoingMessage['headers']): Record<string, string> {
  const present: Record<string, string> = {};
  for (const name in headers) if (headers[name] !== undefined) present[name] = headers[name];
  return present;
}
