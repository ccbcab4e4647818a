import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import { buffer } from 'node:stream/consumers';

export interface Received {
  readonly method: string;
  readonly path: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

type Answer =
  number | { readonly status: number; readonly headers?: Record<string, string>; readonly body?: string | Buffer };

/** Plays somebody's server, on loopback. */
export async function startReceiver(
  answer: (request: Received) => Answer | Promise<Answer> = () => 200,
  host = '127.0.0.1',
) {
  const requests: Received[] = [];
  const server = createServer((request, response) => {
    void buffer(request).then(
      async (body) => {
        const received = { method: request.method ?? '', path: request.url ?? '', headers: request.headers, body };
        requests.push(received);
        const given = await answer(received);
        const {
          status,
          headers,
          body: sent,
        } = typeof given === 'number' ? { status: given, headers: {}, body: '' } : given;
        response.writeHead(status, headers).end(sent);
      },
      () => {},
    );
  });
  await once(server.listen(0, host), 'listening');
  const address = server.address();
  const port = typeof address === 'object' ? address?.port : undefined;
  async function stop(): Promise<void> {
    server.close().closeAllConnections();
  }
  return { url: `http://${host}:${port}`, port, requests, stop };
}
