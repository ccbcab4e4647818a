import { createHash, createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { afterAll, expect, test } from 'vitest';
import { filesOf } from './storage.ts';

const sha256 = (data) => createHash('sha256').update(data).digest('hex');

/** Checks Signature Version 4 as a bucket would, with no code in common with the client. */
function isSigned({ method, url, headers }, body) {
  const [, scope, names, given] = /Credential=KEY\/(\S+), SignedHeaders=(\S+), Signature=(\S+)/.exec(
    headers.authorization,
  );
  const canonical = [
    method,
    url,
    '',
    ...names.split(';').map((name) => `${name}:${headers[name]}`),
    '',
    names,
    sha256(body),
  ].join('\n');
  const parts = [...scope.split('/'), ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope, sha256(canonical)].join('\n')];
  const signature = parts.reduce((key, part) => createHmac('sha256', key).update(part).digest(), 'AWS4se/cret');
  return scope.endsWith('/eu-west-1/s3/aws4_request') && signature.toString('hex') === given;
}

const objects = new Map();
const server = createServer((request, response) => {
  void buffer(request).then((body) => {
    if (!isSigned(request, body)) return response.writeHead(403).end();
    if (request.method === 'PUT') objects.set(request.url, body);
    if (request.method === 'DELETE') objects.delete(request.url);
    return response.end(request.method === 'GET' ? objects.get(request.url) : undefined);
  });
});
await once(server.listen(0, '127.0.0.1'), 'listening');
afterAll(() => server.close().closeAllConnections());

const filesWith = (secret) => {
  const environment = {
    HEARTH_DOCUMENTS_URL: `http://KEY:${secret}@127.0.0.1:${server.address().port}/bucket?region=eu-west-1`,
  };
  return filesOf({ setting: (wanted) => wanted.read(environment) }, 'org');
};

test('a bucket gets signed requests and only ciphertext, and a changed object is noticed', async () => {
  const files = filesWith('se%2Fcret');
  const { blob, key } = await files.put(Buffer.from('Perpetua Testerly'));
  const stored = objects.get(`/bucket/org/${blob.blobId}`);
  expect([String(await files.get(blob, key)), stored.includes('Testerly')]).toEqual(['Perpetua Testerly', false]);
  stored[20] ^= 1;
  expect(await files.get(blob, key)).toBeUndefined();
  await files.remove(blob.blobId);
  expect(objects.size).toBe(0);
  await expect(filesWith('wrong').put(Buffer.from('x'))).rejects.toThrow('The document store answered PUT with 403');
});
