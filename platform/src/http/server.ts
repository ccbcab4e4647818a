import { type ErrorCode, isUuid } from '@hearth/contracts';
import Fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import { newId } from '../domain/ids.ts';
import { Fault, Refusal } from '../domain/refusal.ts';
import type { ServerConfig } from '../runtime/config.ts';
import type { Telemetry } from '../telemetry/telemetry.ts';
import { asTraceparent, type Span, SpanKind } from '../telemetry/tracing.ts';
import { MAX_BODY_BYTES } from './body.ts';
import { drainBeforeClosing } from './drain.ts';
import { answerClientError, answerError } from './errors.ts';
import type { Dialect } from './route.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    permission?: string;
    fieldErrors?: Readonly<Record<string, ErrorCode>>;
    failedAs?: ErrorCode;
    dialect?: Dialect;
    /** Probes and scrapes, which would drown the log and the traces. */
    isQuiet?: boolean;
  }
  interface FastifyRequest {
    span: Span | undefined;
    errorCode: ErrorCode | undefined;
  }
}

const PERMISSION = /^(public|operator|service|[a-z]+\.[a-z0-9_]+\.[a-z_]+)$/;

export const probe = { config: { permission: 'public', isQuiet: true } };

/** What the gateway and every service share: coded errors, limits, and a log line and a span per request. */
export function createServer(config: ServerConfig, { log, tracing, metrics }: Telemetry): FastifyInstance {
  const loggerInstance: FastifyBaseLogger = log;
  const app = Fastify({
    loggerInstance,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: 'correlation_id' }),
    genReqId({ headers }) {
      const given = String(headers['x-correlation-id']).toLowerCase();
      return isUuid(given) ? given : newId();
    },
    trustProxy: config.trustedProxies ?? false,
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: 30_000,
    // While draining, requests on open connections are still served.
    return503OnClosing: false,
    frameworkErrors: (_error, request, reply) =>
      answerError(new Refusal('MALFORMED_REQUEST', { field: 'path' }), request, reply),
    clientErrorHandler: answerClientError,
  });

  app.decorateRequest('span').decorateRequest('errorCode');
  app.setErrorHandler(answerError);
  app.setNotFoundHandler((request, reply) => answerError(new Refusal('NOT_FOUND'), request, reply));

  app.addHook('onRoute', ({ method, url, config: routeConfig }) => {
    if (!PERMISSION.test(routeConfig?.permission ?? '')) {
      throw new Fault(
        `${String(method)} ${url} must declare a permission of the form core.entity.action, or be public`,
      );
    }
  });

  app.addHook('onRequest', (request, reply, done) => {
    void reply.headers({
      'x-correlation-id': request.id,
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
    });
    const { url = 'unmatched', config: routeConfig } = request.routeOptions;
    if (!routeConfig.isQuiet)
      request.span = tracing.start(
        `${request.method} ${url}`,
        SpanKind.SERVER,
        asTraceparent(request.headers.traceparent),
      );
    done();
  });

  app.addHook('onResponse', (request, reply, done) => {
    const { span, method, errorCode } = request;
    const route = request.routeOptions.url ?? 'unmatched';
    const status = reply.statusCode;
    if (span) {
      const failure = status >= 500 ? new Refusal(errorCode ?? 'SERVER_ERROR') : undefined;
      span.end(failure, { 'http.request.method': method, 'http.route': route, 'http.response.status_code': status });
      // A request that asked to wait is not slow.
      if (!request.headers.prefer) metrics.requestSeconds.record(reply.elapsedTime / 1000, { method, route, status });
      request.log.info(
        { method, route, status, code: errorCode, ms: Math.round(reply.elapsedTime), trace_id: span.traceId },
        'request',
      );
    }
    done();
  });

  drainBeforeClosing(app, config.drainSeconds);
  return app;
}

/** Resolves to the address. */
export async function listen(app: FastifyInstance, { host, port }: ServerConfig): Promise<string> {
  try {
    return await app.listen({ host, port });
  } catch (error) {
    const isTaken = error instanceof Error && 'code' in error && error.code === 'EADDRINUSE';
    throw isTaken ? new Fault(`Port ${port} is in use. Stop what is using it, or choose another port.`) : error;
  }
}
