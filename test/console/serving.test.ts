import { sharedStack } from '@hearth/platform/testing';
import { beforeAll, expect, test } from 'vitest';
import { buildConsole } from './browser.ts';

const get = (path: string, accept = 'text/html') =>
  fetch(sharedStack().url + path, { headers: { accept, 'accept-encoding': 'br' } });

beforeAll(buildConsole);

test('a browser gets the console at any address, under a policy with a new nonce each time', async () => {
  const nonces = new Set<string>();
  for (const path of ['/', '/rh/episodes/anything']) {
    const response = await get(path);
    const nonce = /nonce="([^"]{24})"/.exec(await response.text())?.[1];
    nonces.add(nonce);
    expect(response.headers.get('content-security-policy')).toBe(
      `default-src 'none'; script-src 'self'; style-src 'self' 'nonce-${nonce}'; img-src 'self' data:; font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'`,
    );
    expect(response.headers.get('cache-control')).toBe('no-store');
  }
  expect(nonces.size).toBe(2);
});

test('scripts are compressed and cached for good', async () => {
  const script = /src="(\/assets\/[^"]+\.js)"/.exec(await (await get('/')).text())?.[1];
  const { headers } = await get(script, '*/*');
  expect([headers.get('content-encoding'), headers.get('cache-control')]).toEqual([
    'br',
    'public, max-age=31536000, immutable',
  ]);
});

test.each([
  ['/api/v1/zz/nothing', 'text/html'],
  ['/assets/missing.js', '*/*'],
  ['/assets/..%2Findex.html', '*/*'],
  ['/nothing', 'application/json'],
])('%s is still a coded 404 for %s', async (path, accept) => {
  const response = await get(path, accept);
  expect([response.status, (await response.json()).error.code]).toEqual([404, 'NOT_FOUND']);
});
