import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { answerClientError } from './errors.ts';

test.each([
  ['nothing', ''],
  ['half of its headers', 'POST / HTTP/1.1\r\nhost: a\r\n'],
  ['half of its body', 'POST / HTTP/1.1\r\nhost: a\r\ncontent-length: 9\r\n\r\n{"a"'],
])('a client that sends %s in time is told to try again, not that its request is wrong', async (_what, bytes) => {
  const server = createServer({ requestTimeout: 50, connectionsCheckingInterval: 20 });
  server.on('clientError', answerClientError).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');

  const socket = connect(server.address().port, '127.0.0.1');
  socket.write(bytes);
  const [head, body] = Buffer.concat(await socket.toArray())
    .toString()
    .split('\r\n\r\n');
  expect([head.split(' ')[1], JSON.parse(body).error.code]).toEqual(['408', 'REQUEST_TIMEOUT']);
});
