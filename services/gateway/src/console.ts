import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import fastifyStatic from '@fastify/static';
import { Refusal } from '@hearth/platform';
import { probe } from '@hearth/platform/runtime';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';

const bundle = join(dirname(createRequire(import.meta.url).resolve('@hearth/console/package.json')), 'bundle');

/** Nothing from another origin, no inline script, and only those style tags that carry this answer's nonce. */
const policyWith = (nonce: string) =>
  [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');

async function sendPage(reply: FastifyReply): Promise<FastifyReply> {
  // Read each time, so that a new build shows without a restart.
  const page = await readFile(join(bundle, 'index.html'), 'utf8').catch(() => undefined);
  if (page === undefined) return reply.code(503).send('The console is not built. Run "npm run build".');
  const nonce = randomBytes(16).toString('base64');
  return reply
    .type('text/html; charset=utf-8')
    .headers({
      'content-security-policy': policyWith(nonce),
      'cross-origin-opener-policy': 'same-origin',
      'referrer-policy': 'no-referrer',
    })
    .send(page.replace('STYLE_NONCE', nonce));
}

const wantsPage = ({ headers, url }: FastifyRequest) =>
  headers.accept?.includes('text/html') && !url.startsWith('/api/');

/** A browser gets the console at any address outside the API. Other clients get `index` at the root, and else a 404. */
export async function registerConsole(app: FastifyInstance, index: object): Promise<void> {
  await app.register(fastifyStatic, { serve: false, preCompressed: true });
  app.get<{ Params: { name: string } }>('/assets/:name', probe, ({ params: { name } }, reply) => {
    if (!/^[\w-][\w.-]*$/.test(name)) throw new Refusal('NOT_FOUND');
    // A file's name holds the hash of its content.
    return reply
      .header('vary', 'accept-encoding')
      .sendFile(name, join(bundle, 'assets'), { immutable: true, maxAge: '1y' });
  });
  app.get('/', probe, async (request, reply) => (wantsPage(request) ? sendPage(reply) : index));
  app.get('/*', { config: { permission: 'public' } }, async (request, reply) => {
    if (!wantsPage(request)) throw new Refusal('NOT_FOUND');
    return sendPage(reply);
  });
}
