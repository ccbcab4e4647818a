import { availableParallelism } from 'node:os';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { topics } from '@hearth/contracts';
import { startGateway } from '@hearth/gateway';
import { Fault, type Service } from '@hearth/platform';
import {
  allOf,
  type Environment,
  logToFile,
  outsideRegistryOf,
  pause,
  type RunningServer,
  startService,
  stopAll,
} from '@hearth/platform/runtime';
import { startRegistry } from '@hearth/registry';
import pLimit from 'p-limit';
import { loadServices } from '../services.ts';
import type { Addresses, StackDirectory } from './directory.ts';
import { FOOTPRINT, HEAP_LIMIT } from './footprint.ts';
import { environmentOf, installSchema, installTopics } from './install.ts';
import { startKafka } from './kafka/broker.ts';
import { startMailbox } from './mailbox.ts';
import { freePort, isFree, LOOPBACK } from './ports.ts';
import { startPostgres } from './postgres.ts';
import { livePid, type Supervised, supervise } from './processes.ts';
import { pushSchemas } from './push-schemas.ts';

export interface StackOptions {
  readonly directory: StackDirectory;
  /** 0 picks a free one. */
  readonly port: number;
  /** A process per service, as in production. */
  readonly processes: boolean;
  /** The cores to run, where not all are wanted. */
  readonly only?: readonly string[];
  readonly environment: Environment;
  readonly signal: AbortSignal;
  readonly progress: (message: string) => void;
  /** Runs against the API before the stack's own port opens, so that nobody who waits on /readyz sees half of it. */
  readonly seed?: (url: string) => Promise<void>;
}

export interface Stack extends Supervised {
  readonly addresses: Addresses;
}

const READY_TIMEOUT_MS = 90_000;

const answersOk = (url: string) =>
  fetch(url).then(
    (response) => response.text().then(() => response.ok),
    () => false,
  );

/** Starts Postgres, Kafka, the registry, every service and the gateway. If any step fails, all that has started is stopped. */
export async function startStack(options: StackOptions): Promise<Stack> {
  const { directory, environment, signal, progress } = options;
  const port = options.port || (await freePort());
  await using started = new AsyncDisposableStack();
  started.defer(directory.claim());
  await waitForPort(port, directory);
  const { secrets } = directory;

  /** Things that stop together, before the tier that was opened earlier. */
  function tier() {
    const parts: Supervised[] = [];
    started.defer(() => stopAll(parts));
    return <Part extends Supervised>(part: Part) => {
      parts.push(part);
      return part;
    };
  }
  const [infrastructure, cores, front] = [tier(), tier(), tier()];

  progress(`Starting Hearth in ${directory.path}`);
  const [kafka, { adminUrl, schemas }] = await allOf([
    (async () => {
      const brokers =
        environment.KAFKA_BROKERS || infrastructure(await startKafka(directory, { environment, signal })).brokers;
      const kafka = { KAFKA_BROKERS: brokers, KAFKA_PREFIX: environment.KAFKA_PREFIX ?? '' };
      await installTopics(kafka, topics);
      return kafka;
    })(),
    (async () => {
      const adminUrl = environment.DATABASE_URL || infrastructure(await startPostgres(directory, { signal })).url;
      const schemas = new Map<Service, string>();
      const names = options.only && [...new Set(['pf-foundation', ...options.only])];
      for (const service of await loadServices(names))
        schemas.set(service, await installSchema(adminUrl, service, secrets));
      return { adminUrl, schemas };
    })(),
  ]);
  signal.throwIfAborted();

  // An outside registry has other ids, so ours would only mislead.
  const outside = outsideRegistryOf(environment);
  if (outside) await pushSchemas(outside, { topicPrefix: kafka.KAFKA_PREFIX });
  const registry = outside ?? infrastructure(await startOwnRegistry(options, kafka.KAFKA_PREFIX));
  const forSchemas = outside
    ? { SCHEMA_CACHE_DIR: environment.SCHEMA_CACHE_DIR || directory.file('schemas') }
    : { HEARTH_REGISTRY_URL: registry.url };

  const innerPort = await freePort();
  const smtpUrl =
    environment.HEARTH_SMTP_URL ||
    infrastructure(
      await startMailbox(directory, () => progress('A mail was kept here, and not sent. "hearth mail" shows it.')),
    ).url;
  const reach = {
    HEARTH_SMTP_URL: smtpUrl,
    HEARTH_DOCUMENTS_URL: environment.HEARTH_DOCUMENTS_URL || pathToFileURL(directory.file('documents')).href,
    HEARTH_API_URL: `http://${LOOPBACK}:${innerPort}`,
    HEARTH_PUBLIC_URL: `http://${LOOPBACK}:${port}`,
  };
  // Started all at once, they keep one another from the processor until their first connections time out.
  const inTurn = pLimit(options.processes ? Math.max(3, availableParallelism()) : 2);
  const servers = await allOf(
    [...schemas].map(([service, databaseUrl]) =>
      inTurn(async () => {
        signal.throwIfAborted();
        const own = { ...environment, ...reach, ...forSchemas, ...environmentOf(service, databaseUrl, kafka, secrets) };
        const server = options.processes
          ? await startProcess(options, service.name, own, await freePort())
          : await startService(service, own, { logTo: logToFile(directory.logFile(service.name)) });
        return { service, url: cores(server).url };
      }),
    ),
  );

  const forGateway = {
    ...environment,
    DATABASE_URL: '',
    HOST: LOOPBACK,
    HEARTH_UPSTREAMS: servers.map(({ service, url }) => `${service.core}=${url}`).join(),
  };
  const logTo = logToFile(directory.logFile('gateway'));
  // Services call each other through this one, and so does the seed.
  const inner = infrastructure(await startGateway({ ...forGateway, PORT: String(innerPort) }, { logTo }));
  for (const deadline = Date.now() + READY_TIMEOUT_MS; !(await answersOk(`${inner.url}/readyz`)); await pause(100)) {
    signal.throwIfAborted();
    if (Date.now() > deadline)
      throw new Fault(`The services did not become ready. See their logs in ${directory.file('logs')}.`);
  }
  await options.seed?.(inner.url);

  const addresses = (directory.addresses = {
    url: `http://${LOOPBACK}:${port}`,
    database_url: adminUrl,
    kafka_brokers: kafka.KAFKA_BROKERS,
    kafka_prefix: kafka.KAFKA_PREFIX,
    schema_registry_url: registry.url,
    services: Object.fromEntries(servers.map(({ service, url }) => [service.name, url])),
  });
  front(
    options.processes
      ? await startProcess(options, 'gateway', forGateway, port)
      : await startGateway({ ...forGateway, PORT: String(port) }, { logTo }),
  );

  const parts = started.move();
  return { addresses, stop: () => parts.disposeAsync() };
}

/** The gateway of a run that was killed a moment ago may still be letting go of it. */
async function waitForPort(port: number, directory: StackDirectory): Promise<void> {
  for (const deadline = Date.now() + 5000; !(await isFree(port)); await pause(100)) {
    if (Date.now() > deadline || !livePid(directory.pidFile('gateway'))) {
      if (await isFree(port)) return;
      throw new Fault(`Port ${port} is in use. Stop what is using it, or choose another with --port.`);
    }
  }
}

async function startOwnRegistry(options: StackOptions, prefix: string): Promise<RunningServer> {
  const own = { ...options.environment, DATABASE_URL: '', KAFKA_PREFIX: prefix, HOST: LOOPBACK, PORT: '0' };
  return options.processes
    ? startProcess(options, 'registry', own, await freePort())
    : startRegistry(own, { logTo: logToFile(options.directory.logFile('registry')) });
}

async function startProcess(
  { directory, signal }: StackOptions,
  name: string,
  environment: Environment,
  port: number,
): Promise<RunningServer> {
  const url = `http://${LOOPBACK}:${port}`;
  const main = fileURLToPath(import.meta.resolve(`@hearth/${name}/main`));
  const program = {
    name,
    command: [process.execPath, HEAP_LIMIT, main],
    stopSignal: 'SIGTERM',
    env: { ...FOOTPRINT, ...environment, PORT: String(port) },
  } as const;
  return { ...(await supervise(directory, program, () => answersOk(`${url}/healthz`), signal)), url };
}
