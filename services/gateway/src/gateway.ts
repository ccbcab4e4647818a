import { asyncApiDocument, isRecord } from '@hearth/contracts';
import { Refusal } from '@hearth/platform';
import {
  createServer,
  type Environment,
  listen,
  probe,
  type RunningServer,
  readSettings,
  registerMetrics,
  type StartOptions,
  serverSettings,
  startTelemetry,
} from '@hearth/platform/runtime';
import { registerConsole } from './console.ts';
import { registerProxy } from './proxy.ts';
import { askAll, upstreams } from './upstreams.ts';

/** One OpenAPI document from each service's. Their paths cannot collide, and all else in them is the same. */
export function mergeDocuments(documents: readonly unknown[]): Record<string, unknown> {
  const parts = documents.filter(isRecord);
  return {
    ...parts[0],
    paths: Object.fromEntries(parts.flatMap(({ paths }) => (isRecord(paths) ? Object.entries(paths) : []))),
  };
}

export async function startGateway(
  environment: Environment,
  options: Pick<StartOptions, 'logTo'> = {},
): Promise<RunningServer> {
  const config = readSettings({ ...serverSettings, upstreams }, environment);
  await using started = new AsyncDisposableStack();
  const telemetry = started.adopt(await startTelemetry('gateway', config, options.logTo), (each) => each.stop());
  const app = started.adopt(createServer(config, telemetry), (each) => each.close());

  await registerConsole(app, {
    name: 'Hearth',
    openapi: '/openapi.json',
    asyncapi: '/asyncapi.json',
    jwks: '/.well-known/jwks.json',
    readiness: '/readyz',
  });

  // The gateway's own probe. One service being down is no reason to take the others away too.
  app.get('/healthz', probe, async () => ({ alive: true }));

  app.get('/readyz', probe, async (_request, reply) => {
    const answers = await askAll(config.upstreams, '/readyz');
    const services = [...answers].map(
      ([core, answer]) => [core, isRecord(answer) && answer.ready === true && answer.consuming === true] as const,
    );
    const ready = services.every(([, isReady]) => isReady);
    return reply.code(ready ? 200 : 503).send({ ready, services: Object.fromEntries(services) });
  });

  app.get('/openapi.json', probe, async () => {
    // A service works its document out when it is first asked, which takes seconds on a busy machine.
    const documents = [...(await askAll(config.upstreams, '/openapi.json', 30_000)).values()];
    if (!documents.every((document) => isRecord(document) && document.paths)) throw new Refusal('SERVICE_UNAVAILABLE');
    return mergeDocuments(documents);
  });

  let asyncApi: string | undefined;
  app.get('/asyncapi.json', probe, async (_request, reply) =>
    reply.type('application/json').send((asyncApi ??= JSON.stringify(asyncApiDocument()))),
  );

  registerMetrics(app, telemetry.metrics);
  await app.register((scope) => registerProxy(scope, config.upstreams));
  const url = await listen(app, config);
  const parts = started.move();
  return { url, stop: () => parts.disposeAsync() };
}
