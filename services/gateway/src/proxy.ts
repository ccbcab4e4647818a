import type { IncomingMessage } from 'node:http';
import { PassThrough } from 'node:stream';
import replyFrom from '@fastify/reply-from';
import { MAX_BODY_BYTES, Refusal } from '@hearth/platform';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Upstreams } from './upstreams.ts';

/** By core, the addresses outside its own, each with the route that answers it. */
const ALIASES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  pf: { '/.well-known/jwks.json': '/jwks' },
  cl: { '/fhir/r4/*': '/fhir/r4/*', '/api/v1/platform/consent/check': '/consent/check' },
  pm: { '/api/v1/platform/patient-lookup': '/patient-lookup' },
};

/** A service's early answer ends the copy, and leaves the client's own stream whole. */
function copyOf(upload: IncomingMessage): PassThrough {
  const copy = upload.pipe(new PassThrough());
  upload.once('close', () => upload.complete || copy.destroy());
  return copy;
}

/** Closing while the client is still sending would cost it the answer. The request timeout bounds what we discard. */
function discardRest({ raw }: Pick<FastifyRequest, 'raw'>, reply: FastifyReply): FastifyReply {
  if (!raw.complete) reply.removeHeader('connection');
  raw.unpipe().resume();
  return reply;
}

/** Passes requests on as they are. Each service checks tokens and permissions itself, so the gateway holds no secret. */
export async function registerProxy(app: FastifyInstance, upstreams: Upstreams): Promise<void> {
  await app.register(replyFrom, {
    disableRequestLogging: true,
    // Whether to try again is the client's choice; it has the Idempotency-Key.
    retryMethods: [],
    maxRetriesOn503: 0,
    destroyAgent: true,
    undici: { connections: 256, headersTimeout: 45_000, bodyTimeout: 45_000, keepAliveMaxTimeout: 30_000 },
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', { parseAs: 'buffer' }, (_request, bytes, done) => done(null, bytes));
  // A file is passed on as it comes, and its route sets its limit.
  app.addContentTypeParser('*', ({ raw }, _stream, done) => done(null, copyOf(raw)));

  // So is JSON that is too long to be anything but a file. The service still gets the type that was sent.
  app.addHook('onRequest', async (request) => {
    if (Number(request.headers['content-length']) > MAX_BODY_BYTES)
      request.headers = { 'content-type': 'application/octet-stream' };
  });

  // Requests that wait for a change would hold up the shutdown. Their clients ask again.
  const waiting = new Set<FastifyReply>();
  app.addHook('preClose', async () => waiting.forEach(({ raw }) => raw.destroy()));

  const forward = (request: FastifyRequest, reply: FastifyReply, url: string) => {
    const { body } = request;
    if (request.method === 'GET' && request.headers.prefer) {
      waiting.add(reply);
      reply.raw.once('close', () => waiting.delete(reply));
    }
    return reply.from(url, {
      ...(Buffer.isBuffer(body) && {
        body,
        contentType: request.headers['content-type'] ?? 'application/octet-stream',
      }),
      rewriteRequestHeaders: (_request, { expect: _expect, ...headers }) => ({
        ...headers,
        'x-forwarded-for': request.ip,
        'x-correlation-id': request.id,
        traceparent: request.span?.traceparent,
      }),
      onResponse: (_request, _reply, { stream }) => void discardRest(request, reply).send(stream),
      onError(_reply, { error }) {
        request.log.warn({ err: error }, 'A service did not answer');
        void discardRest(request, reply).send(new Refusal('SERVICE_UNAVAILABLE'));
      },
    });
  };

  const config = { permission: 'public' };
  for (const [core, origin] of upstreams) {
    const root = `/api/v1/${core}`;
    for (const [outer, inner] of Object.entries({ [`${root}/*`]: '/*', ...ALIASES[core] })) {
      const [from, to] = [outer.replace('*', ''), root + inner.replace('*', '')];
      app.all(outer, { config }, (request, reply) => {
        // Resolved here, so that dot segments cannot lead out of the API to a service's probes.
        const { pathname } = new URL(request.url, origin);
        if (!pathname.startsWith(from)) throw new Refusal('NOT_FOUND');
        return forward(request, reply, origin + to + pathname.slice(from.length));
      });
    }
  }
}
