import rateLimit from '@fastify/rate-limit';
import { errors, isRecord, Shape } from '@hearth/contracts';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { ConfigurationCache } from '../configuration/cache.ts';
import { CallMeter } from '../configuration/metering.ts';
import { Fault, Refusal } from '../domain/refusal.ts';
import { withEntities } from '../entities/serve.ts';
import { recordAction } from '../operations/audit.ts';
import type { Operations } from '../operations/context.ts';
import type { Outside } from '../outside/client.ts';
import { idsIn } from '../privacy/mentions.ts';
import type { Environment } from '../runtime/settings.ts';
import { recordDenial, recordRead } from '../tenancy/access-log.ts';
import { Members } from '../tenancy/members.ts';
import type { ServiceCalls } from '../tenancy/service-calls.ts';
import { checkStorable, parseJson } from './body.ts';
import { compileOnFirstUse } from './compilers.ts';
import { Download, sendFile, uploadLimitOf } from './files.ts';
import { checkOrganization, type Gate, guardOf, identify } from './guard.ts';
import type { LiveViews } from './live.ts';
import { type Input, isMemberRoute, isOpenRoute, nameOf, type Route, type Surroundings, urlOf } from './route.ts';
import { tenantFor } from './tenant.ts';
import { bearerOf, type Tokens } from './tokens.ts';
import { UploadRoom } from './upload-room.ts';

export interface ApiContext {
  readonly operations: Operations;
  readonly tokens: Tokens;
  readonly environment: Environment;
  readonly outside: Outside;
  readonly calls: ServiceCalls;
  readonly live: LiveViews;
}

type Request = FastifyRequest<{ Params: Input['params']; Querystring: Input['query'] }>;

export const schemaOf = ({ params, query = Shape({}), body, response, status = 200 }: Route) => ({
  ...(params && { params }),
  querystring: query,
  ...(body && uploadLimitOf(body) === undefined && { body }),
  response: { [status]: response },
});

/** Returns the function that gives a route its caller's context, and runs it. */
function runnerOf(
  { operations, tokens, environment, outside, calls }: ApiContext,
  { configuration }: Gate,
  route: Route,
  name: string,
) {
  const { store, service } = operations;
  const handleForMember = isMemberRoute(route) && withEntities(route, service.entities, { operations, configuration });

  return async (request: Request, reply: FastifyReply): Promise<unknown> => {
    const { params, query, caller, headers } = request;
    const input = { params, query, body: request.body ?? (uploadLimitOf(route.body) && Buffer.alloc(0)) };
    const tenant = (organizationId: string) => tenantFor(operations, route, request, reply, organizationId);
    const surroundings: Surroundings = {
      setting: (wanted) => wanted.read(environment),
      now: () => store.context.clock.now().toISOString(),
      tokens,
      headers,
      outside,
      api: (organizationId) => calls.clientFor(organizationId, undefined, request.id),
    };

    if (isOpenRoute(route)) {
      if (caller?.operator && route.audit !== 'nothing') {
        const body = route.audit === 'everything' && isRecord(input.body) && { ...input.body, cursor: undefined };
        await recordAction(store, request.id, {
          operator: caller.operator,
          route: name,
          input: { ...params, ...query, ...body },
        });
      }
      return route.handle(input, { ...surroundings, tenant, operations });
    }
    if (route.permission === 'service' && caller?.service)
      return route.handle(input, { ...surroundings, ...tenant(caller.service.organizationId), caller: caller.service });

    const member = caller?.member;
    if (!member || !handleForMember) throw new Fault('The guard let a request through without a caller');
    const { organizationId, userId } = member;
    const result = await handleForMember(input, {
      ...surroundings,
      ...tenant(organizationId),
      member,
      elsewhere: tenant,
      asCaller: () => calls.withToken(bearerOf(headers.authorization), request.id),
      flags: () => configuration.flags(organizationId),
      flag: (key) => configuration.flag(organizationId, key, userId),
    });
    if (route.auditsReads) {
      const ids = idsIn([params, query, result instanceof Download ? null : result]);
      await recordRead(store, member, request.id, {
        route: name,
        record_ids: ids.filter((id) => id !== organizationId),
      });
    }
    return result;
  };
}

function serveRoute(app: FastifyInstance, context: ApiContext, gate: Gate, route: Route): void {
  const { core, store } = context.operations;
  const name = nameOf(core, route);
  const run = runnerOf(context, gate, route, name);

  function runLive(request: Request, reply: FastifyReply, tables: readonly string[]): Promise<string | undefined> {
    const names = tables.map((table) => `${request.caller?.member?.organizationId}/${table}`);
    return context.live.answer(request, reply, names, async (isAgain) => {
      // Access may have ended during the wait.
      if (isAgain) request.caller = await identify(gate, route, name, request);
      if (!request.caller?.isAllowed) throw new Refusal('ACCESS_DENIED', { permission: route.permission });
      return run(request, reply);
    });
  }

  app.route<{ Params: Input['params']; Querystring: Input['query'] }>({
    method: route.method,
    url: urlOf(core, route),
    schema: schemaOf(route),
    bodyLimit: uploadLimitOf(route.body),
    config: {
      permission: route.permission,
      fieldErrors: route.fieldErrors,
      failedAs: route.failedAs,
      dialect: route.dialect,
    },
    onRequest: guardOf(app, gate, route, name),
    async preValidation(request) {
      checkStorable(request.query, 'query');
      checkStorable(request.params, 'path');
      if (!Buffer.isBuffer(request.body)) checkStorable(request.body, 'body');
      if (!route.namesOtherOrganization) checkOrganization(request);
    },
    async onError({ caller, id, log }, _reply, error: Error) {
      if (!caller?.member || !(error instanceof Refusal) || errors[error.code][0] !== 403) return;
      const denial = { route: name, permission: route.permission, error_code: error.code };
      await recordDenial(store, caller.member, id, denial).catch((err: unknown) =>
        log.error({ err }, 'A denial was not recorded'),
      );
    },
    async handler(request, reply) {
      if (route.live) {
        const json = await runLive(request, reply, route.live);
        return json === undefined ? reply.code(304).send() : reply.type('application/json').send(json);
      }
      const result = await run(request, reply);
      if (result instanceof Download) return sendFile(reply, result);
      if (isRecord(result) && typeof result.version === 'number') void reply.header('etag', `"${result.version}"`);
      if (route.dialect) void reply.type(route.dialect.contentType);
      return reply.code(route.status ?? 200).send(result);
    },
  });
}

/** Serves a service's routes. */
export async function registerApi(app: FastifyInstance, context: ApiContext, routes: readonly Route[]): Promise<void> {
  const { store } = context.operations;
  const gate = {
    tokens: context.tokens,
    members: new Members(store),
    configuration: new ConfigurationCache(store),
    meter: new CallMeter(store),
  };

  await app.register(rateLimit, { global: false, cache: 20_000 });
  app.decorateRequest('caller');
  compileOnFirstUse(app);
  app.removeAllContentTypeParsers();
  app.addHook('preClose', () => context.live.stop());
  app.addHook('onClose', () => gate.meter.stop());

  for (const isUpload of [false, true]) {
    await app.register(async (scope) => {
      if (isUpload) scope.addHook('preParsing', new UploadRoom().admit);
      scope.addContentTypeParser<Buffer>(
        isUpload ? '*' : 'application/json',
        { parseAs: 'buffer' },
        async (_request: unknown, bytes: Buffer) => (isUpload ? bytes : parseJson(bytes)),
      );
      for (const route of routes)
        if ((uploadLimitOf(route.body) !== undefined) === isUpload) serveRoute(scope, context, gate, route);
    });
  }
}
