import { ErrorBody } from '@hearth/contracts';
import Fastify from 'fastify';
import { Type } from 'typebox';
import { schemaOf } from './api.ts';
import { FileResponse, uploadLimitOf } from './files.ts';
import { DEFAULT_REQUESTS_PER_MINUTE, nameOf, type Route, urlOf } from './route.ts';

const idempotencyKey = Type.Optional(
  Type.String({
    maxLength: 255,
    description: 'For 24 hours, a repeat with the same key gets the first answer and has no effect.',
  }),
);
const ifMatch = Type.Optional(
  Type.String({ description: 'The ETag that you read. The write is refused if the record has changed.' }),
);

/** The OpenAPI document of one service's routes. It needs no database. */
export async function describeApi(core: string, routes: readonly Route[]): Promise<object> {
  const { default: swagger } = await import('@fastify/swagger');
  const app = Fastify();
  app.setValidatorCompiler(() => () => true).setSerializerCompiler(() => String);
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Hearth', version: '1' },
      components: { securitySchemes: { bearer: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' } } },
    },
  });
  for (const route of routes) {
    const { response, ...input } = schemaOf(route);
    const isWrite = route.method !== 'GET' && route.permission !== 'public';
    const schema = {
      ...input,
      ...(isWrite && {
        headers: Type.Object({ 'Idempotency-Key': idempotencyKey, ...(route.target && { 'If-Match': ifMatch }) }),
      }),
      ...(uploadLimitOf(route.body) && { body: route.body, consumes: ['*/*'] }),
      ...(route.response === FileResponse && { produces: ['*/*'] }),
      response: { ...response, '4xx': ErrorBody, '5xx': ErrorBody },
      operationId: nameOf(core, route).replace('/api/v1', '').toLowerCase().replace(/\W+/g, '_').replace(/_$/, ''),
      summary: route.summary,
      tags: [core],
      security: route.permission === 'public' ? [] : [{ bearer: [] }],
      'x-permission': route.permission,
      ...(route.writes && { 'x-writes': route.writes.spec.type }),
      ...(route.isSiteAware && { 'x-site-aware': true }),
      ...(route.live && { 'x-live': true }),
      'x-requests-per-minute': route.requestsPerMinute ?? DEFAULT_REQUESTS_PER_MINUTE,
    };
    app.route({ method: route.method, url: urlOf(core, route), schema, handler: () => undefined });
  }
  await app.ready();
  return app.swagger();
}
