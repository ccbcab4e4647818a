import { createOpener, type SchemaSource } from '@hearth/contracts';
import type { DestinationStream } from 'pino';
import { Parking } from '../consumers/parking.ts';
import { ConsumerRunner } from '../consumers/runner.ts';
import { checkDirect, type Database, openDatabase } from '../database/connections.ts';
import { checkMigrated, checkRole } from '../database/migrate.ts';
import { type Clock, systemClock } from '../domain/clock.ts';
import { registerApi } from '../http/api.ts';
import { registerHealth, registerMetrics } from '../http/health.ts';
import { LiveViews } from '../http/live.ts';
import { describeApi } from '../http/openapi.ts';
import { createServer, listen, probe } from '../http/server.ts';
import { registerTokens } from '../http/tokens.ts';
import { startWorker } from '../jobs/worker.ts';
import { Cluster } from '../kafka/cluster.ts';
import { startControl } from '../operations/control.ts';
import { observeStatus, pausedConsumers } from '../operations/status.ts';
import { allowedRanges } from '../outside/addresses.ts';
import { Outside } from '../outside/client.ts';
import { Keyring } from '../privacy/keyring.ts';
import { Relay } from '../relay/relay.ts';
import { Store } from '../store/store.ts';
import { startTelemetry } from '../telemetry/telemetry.ts';
import { ServiceCalls } from '../tenancy/service-calls.ts';
import { serviceSettings, signingKey } from './config.ts';
import type { Service } from './definition.ts';
import { startHousekeeping } from './housekeeping.ts';
import { schemaSourceOf } from './schemas.ts';
import { type Environment, readSettings } from './settings.ts';
import { Bell, type Running, stopAll } from './waiting.ts';

const PLATFORM_CONNECTIONS = 6;

export interface StartOptions {
  readonly clock?: Clock;
  readonly schemas?: SchemaSource;
  readonly logTo?: DestinationStream;
  readonly relaySweepMs?: number;
}

export interface RunningServer extends Running {
  readonly url: string;
}

export interface RunningService extends RunningServer {
  readonly store: Store;
  readonly platformScope: Database;
  /** Makes it look now for tasks and pauses. */
  readonly wake: () => void;
}

/** Starts one replica of a service. Stopping it finishes requests first, then reactions and jobs, then the outbox. */
export async function startService(
  service: Service,
  environment: Environment,
  options: StartOptions = {},
): Promise<RunningService> {
  const { name, core } = service;
  const { clock = systemClock, schemas = schemaSourceOf(environment) } = options;
  const featureSettings = Object.fromEntries(service.settings.map((each) => [each.name, each]));
  const config = readSettings({ ...featureSettings, ...serviceSettings }, environment);
  const directUrl = config.directDatabaseUrl ?? config.databaseUrl;

  await using started = new AsyncDisposableStack();
  const own = <Part extends Running>(part: Part) => started.adopt(part, () => part.stop());
  const open = (url: string, purpose: string, size: number, scope?: 'platform') =>
    started.adopt(openDatabase(url, { name: `hearth ${core} ${purpose}`, size, scope }), (database) =>
      database.close(),
    );

  const telemetry = own(await startTelemetry(name, config, options.logTo));
  const { log, metrics } = telemetry;
  // Separate pools, so that a round which holds a connection can always get one to query with.
  const database = open(config.databaseUrl, 'commands', config.poolSize);
  const reader = started.adopt(service.openReader(open(config.databaseUrl, 'queries', config.poolSize)), (each) =>
    each.close(),
  );
  const platformScope = open(directUrl, 'platform', PLATFORM_CONNECTIONS, 'platform');
  await checkRole(database);
  await checkDirect(platformScope);
  await checkRole(platformScope);
  await checkMigrated(platformScope, service);

  const cluster = new Cluster(name, config, log);
  const relay = own(
    new Relay({ core, databaseUrl: directUrl, cluster, schemas, telemetry, sweepMs: options.relaySweepMs }),
  );
  const keyring = new Keyring(config.masterKeys);
  const live = own(
    new LiveViews(core, directUrl, platformScope.sql, new Set(service.routes.flatMap((route) => route.live ?? []))),
  );
  const store = new Store({
    database,
    reader,
    model: service.model,
    keyring,
    clock,
    metrics,
    onOutbox: relay.wake,
    onViews: live.onCommit,
  });
  const reach = {
    environment,
    outside: new Outside(allowedRanges.read(environment)),
    calls: new ServiceCalls(core, environment),
  };

  const delivery = { store, telemetry, open: createOpener(schemas) };
  const paused = await pausedConsumers(platformScope.sql);
  const parking = own(new Parking(platformScope.sql, delivery, service.consumers, [...paused]));
  const bell = new Bell();
  const operations = {
    ...delivery,
    core,
    service,
    schemas,
    cluster,
    parking,
    platformScope: platformScope.sql,
    wake: bell.ring,
  };
  const runners = service.consumers.map(
    (consumer) => new ConsumerRunner(operations, consumer, paused.has(consumer.name)),
  );
  started.defer(() => stopAll(runners));
  own(startControl(operations, runners, bell));
  own(startWorker({ core, platformScope, store, telemetry, ...reach }, service.jobs));
  own(
    startHousekeeping(
      platformScope.sql,
      runners.map((runner) => runner.name),
      log,
    ),
  );
  observeStatus(operations);

  const app = started.adopt(createServer(config, telemetry), (each) => each.close());
  const signing = service.settings.includes(signingKey) ? signingKey.read(environment) : undefined;
  const tokens = await registerTokens(app, config.verifyingKeys, signing);
  registerHealth(app, database.sql, () => runners);
  registerMetrics(app, metrics);
  let document: Promise<object> | undefined;
  app.get('/openapi.json', probe, () => (document ??= describeApi(core, service.routes)));
  await app.register((scope) => registerApi(scope, { operations, tokens, live, ...reach }, service.routes));
  const url = await listen(app, config);

  const parts = started.move();
  return { url, store, platformScope, wake: bell.ring, stop: () => parts.disposeAsync() };
}
