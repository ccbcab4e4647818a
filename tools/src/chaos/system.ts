import { rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { topics } from '@hearth/contracts';
import { allOf, Cluster, ensureTopics, planTopic, type Running, stopAll } from '@hearth/platform/runtime';
import { loadServices } from '../services.ts';
import { StackDirectory } from '../stack/directory.ts';
import { environmentOf, installSchema } from '../stack/install.ts';
import { startKafka } from '../stack/kafka/broker.ts';
import { freePort, LOOPBACK } from '../stack/ports.ts';
import { queryOnce, startPostgres } from '../stack/postgres.ts';
import { supervise } from '../stack/processes.ts';
import { type Proxy, startProxy } from './proxy.ts';

export const CORES_UNDER_TEST = ['pf-foundation', 'rh-housing', 'fa-finance', 'fw-workflow'];

/** A process that is started again whenever it ends. */
export interface Victim {
  readonly name: string;
  readonly pidFile: string;
}

export type Safeguard = 'inbox' | 'acknowledgement';

export interface System extends Running {
  readonly directory: StackDirectory;
  readonly databaseUrl: string;
  /** Straight to the brokers, past the proxies. */
  readonly cluster: Cluster;
  readonly urls: ReadonlyMap<string, readonly string[]>;
  readonly postgres: Victim;
  readonly brokers: readonly Victim[];
  readonly replicas: readonly Victim[];
  readonly proxies: readonly Proxy[];
  /** Takes these away until it is called again. */
  disable(safeguards: readonly Safeguard[]): Promise<void>;
}

const BUSY_TOPICS = ['rh_events', 'fa_events'];

/** Postgres, three brokers and two replicas of each service, each in its own process. */
export async function startSystem(directory: StackDirectory): Promise<System> {
  await using started = new AsyncDisposableStack();
  started.defer(directory.claim());
  const [servers, replicas]: [Running[], Running[]] = [[], []];
  started.defer(() => stopAll(servers));
  started.defer(() => stopAll(replicas));
  const keep = <Part extends Running>(list: Running[], part: Part) => (list.push(part), part);

  const postgres = keep(servers, await startPostgres(directory));
  const postgresProxy = keep(servers, await startProxy(Number(new URL(postgres.url).port)));
  const nodes = await allOf(
    [1, 2, 3].map(async (id) => {
      const [direct, proxied, controller] = [await freePort(), await freePort(), await freePort()];
      return {
        id,
        direct,
        proxied,
        controller,
        proxy: keep(servers, await startProxy(proxied)),
        home: new StackDirectory(directory.file(`broker-${id}`)),
      };
    }),
  );
  await allOf(
    nodes.map(async ({ id, direct, proxied, controller, proxy, home }) => {
      home.claim();
      const settings = {
        'node.id': id,
        'controller.quorum.voters': nodes.map((node) => `${node.id}@${LOOPBACK}:${node.controller}`).join(),
        listeners: `PLAINTEXT://${LOOPBACK}:${direct},PROXIED://${LOOPBACK}:${proxied},CONTROLLER://${LOOPBACK}:${controller}`,
        'advertised.listeners': `PLAINTEXT://${LOOPBACK}:${direct},PROXIED://${LOOPBACK}:${proxy.port}`,
        'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,PROXIED:PLAINTEXT,CONTROLLER:PLAINTEXT',
        'offsets.topic.replication.factor': 3,
        'offsets.topic.num.partitions': 3,
        'min.insync.replicas': 2,
        'leader.imbalance.check.interval.seconds': 10,
        // A controlled shutdown would wait for the others, which are stopping too.
        'controlled.shutdown.enable': false,
      };
      keep(servers, await startKafka(home, { port: direct, settings }));
    }),
  );
  const cluster = new Cluster('chaos', {
    kafkaBrokers: nodes.map(({ direct }) => `${LOOPBACK}:${direct}`),
    kafkaPrefix: '',
  });
  await ensureTopics(
    cluster,
    topics.map((name) => planTopic(name, BUSY_TOPICS.includes(name) ? 6 : 1, 3)),
    120_000,
  );

  const kafka = { KAFKA_BROKERS: nodes.map(({ proxy }) => `${LOOPBACK}:${proxy.port}`).join(), KAFKA_PREFIX: '' };
  const ignoreAcknowledgements = directory.file('ignore-acknowledgements');
  const entry = fileURLToPath(new URL(`replica${import.meta.url.slice(-3)}`, import.meta.url));
  const services = await loadServices(CORES_UNDER_TEST);
  const urls = new Map(services.map(({ core }): [string, string[]] => [core, []]));
  const victims: Victim[] = [];
  for (const service of services) {
    const direct = await installSchema(postgres.url, service, directory.secrets);
    const proxied = Object.assign(new URL(direct), { port: String(postgresProxy.port) }).href;
    await allOf(
      [direct, proxied].map(async (databaseUrl, index) => {
        const [name, port] = [`${service.name}-${index + 1}`, await freePort()];
        const url = `http://${LOOPBACK}:${port}`;
        const env = {
          ...process.env,
          ...environmentOf(service, databaseUrl, kafka, directory.secrets),
          PORT: String(port),
        };
        const command = [process.execPath, entry, service.name, ignoreAcknowledgements] as const;
        keep(
          replicas,
          await supervise(
            directory,
            { name, command, stopSignal: 'SIGTERM', env },
            async () => (await fetch(`${url}/readyz`)).ok,
          ),
        );
        urls.get(service.core)?.push(url);
        victims.push({ name, pidFile: directory.pidFile(name) });
      }),
    );
  }

  const parts = started.move();
  return {
    directory,
    databaseUrl: postgres.url,
    cluster,
    urls,
    postgres: { name: 'postgres', pidFile: directory.pidFile('postgres') },
    brokers: nodes.map(({ id, home }) => ({ name: `broker-${id}`, pidFile: home.pidFile('kafka') })),
    replicas: victims.sort((a, b) => (a.name < b.name ? -1 : 1)),
    proxies: [postgresProxy, ...nodes.map(({ proxy }) => proxy)],
    async disable(safeguards) {
      if (safeguards.includes('acknowledgement')) writeFileSync(ignoreAcknowledgements, '');
      else rmSync(ignoreAcknowledgements, { force: true });
      for (const { core } of services) {
        const rule = safeguards.includes('inbox')
          ? `create or replace rule forget as on insert to ${core}.inbox do instead nothing`
          : `drop rule if exists forget on ${core}.inbox`;
        await queryOnce(postgres.url, rule);
      }
    },
    stop: () => parts.disposeAsync(),
  };
}
