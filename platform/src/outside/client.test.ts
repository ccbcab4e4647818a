import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { allowedRanges } from './addresses.ts';
import { Outside } from './client.ts';

const seen = [];

async function serve(name) {
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://test');
    seen.push([name, request.method, pathname, request.headers.authorization]);
    if (pathname === '/to') response.writeHead(307, { location: searchParams.get('url') ?? '/to' }).end();
    else if (pathname !== '/hang') response.end(pathname === '/large' ? Buffer.alloc(1024 * 1024 + 1) : name);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterAll(() => server.close().closeAllConnections());
  return server.address().port;
}

const [first, second] = [await serve('first'), await serve('second')];
const open = new Outside(allowedRanges.read({ HEARTH_OUTBOUND_ALLOW: '127.0.0.1' }));
const url = `http://127.0.0.1:${first}`;
const failure = (call) => call.catch(({ code }) => code);

beforeEach(() => void seen.splice(0));

test('our own server is refused by address, however written, and by a name that resolves to it', async () => {
  const hosts = ['127.0.0.1', '2130706433', '127.1', '[::ffff:127.0.0.1]', 'localhost'];
  const codes = await Promise.all(hosts.map((host) => failure(new Outside([]).call(`http://${host}:${first}/`))));
  expect([codes, seen]).toEqual([Array(5).fill('TARGET_NOT_ALLOWED'), []]);
  expect((await open.call(`http://localhost:${first}/`)).text).toBe('first');
});

test('a redirect is checked like the first address', async () => {
  const call = open.call(`${url}/to?url=http://127.0.0.2:${second}/`, { followsRedirects: true });
  expect(await failure(call)).toBe('TARGET_NOT_ALLOWED');
  expect((await open.call(`${url}/to?url=/`)).status).toBe(307);
});

test('credentials follow a redirect within their origin, and no further', async () => {
  const request = { method: 'POST', headers: { authorization: 'secret' }, body: 'x', followsRedirects: true };
  await open.call(`${url}/to?url=${encodeURIComponent(`/to?url=http://127.0.0.1:${second}/end`)}`, request);
  expect(seen).toEqual([
    ['first', 'POST', '/to', 'secret'],
    ['first', 'POST', '/to', 'secret'],
    ['second', 'GET', '/end', undefined],
  ]);
});

test('time, size and redirects are limited', async () => {
  const calls = [
    open.call(`${url}/hang`, { timeoutMs: 100 }),
    open.call(`${url}/large`),
    open.call(`${url}/to`, { followsRedirects: true }),
  ];
  expect(await Promise.all(calls.map(failure))).toEqual(['TIMEOUT', 'RESPONSE_TOO_LARGE', 'TOO_MANY_REDIRECTS']);
});

test.each(['ftp://127.0.0.1/', 'http://user:word@127.0.0.1/', 'http://127.0.0.2/', 'not a url'])(
  '%s cannot be saved',
  (address) => expect(() => open.check('url', address)).toThrow('url must be a public http or https URL'),
);
