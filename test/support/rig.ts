import { randomBytes } from 'node:crypto';
import type { Service } from '@hearth/platform';
import {
  Cluster,
  type Environment,
  type Running,
  type RunningService,
  rangesOf,
  type StartOptions,
  startService,
  stopAll,
} from '@hearth/platform/runtime';
import { eventually, sharedStack, type Tap, tap } from '@hearth/platform/testing';
import { ensureDatabase, environmentOf, installSchema, installTopics, makeSecrets, queryOnce } from '@hearth/tools';

export interface Place {
  readonly DATABASE_URL: string;
  readonly KAFKA_BROKERS: string;
  readonly KAFKA_PREFIX: string;
}

/** An empty database and a fresh topic prefix, on the shared servers unless another Postgres is named. */
export async function newPlace(postgresUrl = sharedStack().database_url): Promise<Place> {
  const name = `t${randomBytes(5).toString('hex')}`;
  return {
    DATABASE_URL: await ensureDatabase(postgresUrl, name),
    KAFKA_BROKERS: sharedStack().kafka_brokers,
    KAFKA_PREFIX: `${name}.`,
  };
}

export const clusterAt = ({ KAFKA_BROKERS, KAFKA_PREFIX }: Omit<Place, 'DATABASE_URL'>) =>
  new Cluster('test', { kafkaBrokers: [KAFKA_BROKERS], kafkaPrefix: KAFKA_PREFIX });

export const removeTopics = (place: Omit<Place, 'DATABASE_URL'>) =>
  clusterAt(place).withAdmin(async (admin) =>
    admin.deleteTopics({ topics: (await admin.listTopics()).filter((topic) => topic.startsWith(place.KAFKA_PREFIX)) }),
  );

/** Resolves once nothing is on its way: outboxes are empty, and every consumer has handled or parked all there is. */
export function settled(place: Place, services: readonly Service[]): Promise<void> {
  const topics = [...new Set(services.flatMap(({ consumers }) => consumers.flatMap((consumer) => consumer.topics)))];
  return eventually(async () => {
    const ranges = await rangesOf(clusterAt(place), topics);
    for (const { core, consumers } of services) {
      const positions = await queryOnce(place.DATABASE_URL, `select * from ${core}.consumer_positions`);
      for (const consumer of consumers) {
        for (const { topic, partition, high } of ranges.filter((range) => consumer.topics.includes(range.topic))) {
          const position = positions.find(
            (row) => row.consumer === consumer.name && row.topic === topic && row.partition === partition,
          );
          if (Number(position?.next_offset) !== high)
            throw new Error(`${core}.${consumer.name} is behind on ${topic}/${partition}`);
        }
      }
    }
    for (const { core } of services) {
      if ((await queryOnce(place.DATABASE_URL, `select from ${core}.outbox limit 1`)).length > 0)
        throw new Error(`${core} has events to relay`);
    }
    if (JSON.stringify(await rangesOf(clusterAt(place), topics)) !== JSON.stringify(ranges))
      throw new Error('Events are still flowing');
  }, 90_000);
}

/** A place of its own in which a test starts, stops and breaks services inside its own process. */
export class Rig implements Running {
  readonly place: Place;
  readonly cluster: Cluster;
  readonly secrets = makeSecrets();
  /** Every line that its services have logged. */
  readonly logs: string[] = [];
  readonly #databaseUrls = new Map<string, Promise<string>>();
  readonly #running: Running[] = [];

  private constructor(place: Place) {
    this.place = place;
    this.cluster = clusterAt(place);
  }

  static async create(topics: readonly string[], postgresUrl?: string): Promise<Rig> {
    const place = await newPlace(postgresUrl);
    await installTopics(place, [...new Set(['org_data_changes', ...topics])]);
    return new Rig(place);
  }

  /** Migrates the service the first time. */
  async environmentOf(service: Service): Promise<Environment> {
    let url = this.#databaseUrls.get(service.core);
    if (!url)
      this.#databaseUrls.set(service.core, (url = installSchema(this.place.DATABASE_URL, service, this.secrets)));
    const { KAFKA_BROKERS, KAFKA_PREFIX } = this.place;
    return environmentOf(service, await url, { KAFKA_BROKERS, KAFKA_PREFIX }, this.secrets);
  }

  async start(service: Service, options: StartOptions = {}, environment: Environment = {}): Promise<RunningService> {
    const logTo = { write: (line: string) => this.logs.push(line) };
    return this.own(
      await startService(service, { ...(await this.environmentOf(service)), ...environment }, { logTo, ...options }),
    );
  }

  tap(topics: readonly string[]): Tap {
    return this.own(tap(this.cluster, topics));
  }

  /** Stops it with the rig. */
  own<Part extends Running>(part: Part): Part {
    this.#running.push(part);
    return part;
  }

  /** As the superuser, whom row-level security does not bind. */
  sql(text: string, values?: unknown[]) {
    return queryOnce(this.place.DATABASE_URL, text, values);
  }

  stop(): Promise<void> {
    return stopAll(this.#running.splice(0));
  }
}
