import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { compatibility, freePort, parseSchema } from '@hearth/tools';

type Answer = readonly [status: number, body: object];

export const FIRST_OUTSIDE_ID = 100_001;

function readEachOther(earlier: string, later: string) {
  const [one, other] = [parseSchema(JSON.parse(earlier), 'earlier'), parseSchema(JSON.parse(later), 'later')];
  return compatibility(one, other).compatible && compatibility(other, one).compatible;
}

/** Plays a vendor's schema registry on loopback. It wants a password or a token, and gives ids of its own. */
export async function playRegistry() {
  const registered: { subject: string; schema: string; schemaType?: string }[] = [];
  const levels = new Map<string, string>();
  const accepted = [`Basic ${Buffer.from('hearth:s3cret:/@').toString('base64')}`, 'Bearer t0ken'];
  const failure = (status: number, error_code: number, message: string): Answer => [status, { error_code, message }];

  async function answer(request: IncomingMessage): Promise<Answer | undefined> {
    const body = JSON.parse((await text(request)) || '{}');
    const [, root, kind, name = '', more] = (request.url ?? '').split('/').map(decodeURIComponent);
    if (played.outage) return played.outage === 'hang up' ? undefined : played.outage;
    if (root !== 'sr') return [404, {}];
    if (!accepted.includes(request.headers.authorization ?? '')) return failure(401, 401, 'Unauthorized');
    if (kind === 'schemas') {
      const found = registered[Number(more) - FIRST_OUTSIDE_ID];
      return found ? [200, found] : failure(404, 40403, 'Schema not found');
    }
    if (kind === 'config') {
      if (request.method === 'PUT') levels.set(name, body.compatibility);
      return levels.has(name) ? [200, { compatibilityLevel: levels.get(name) }] : failure(404, 40408, 'No level');
    }
    const index = registered.findIndex(({ subject, schema }) => subject === name && schema === body.schema);
    if (index >= 0) return [200, { id: FIRST_OUTSIDE_ID + index }];
    const earlier = registered.filter(({ subject }) => subject === name);
    if (!more)
      return earlier.length > 0 ? failure(404, 40403, 'Schema not found') : failure(404, 40401, 'Subject not found');
    if (!earlier.every(({ schema }) => readEachOther(schema, body.schema)))
      return failure(409, 409, 'Schema being registered is incompatible with an earlier schema');
    return [200, { id: FIRST_OUTSIDE_ID + registered.push({ subject: name, schema: body.schema }) - 1 }];
  }

  const server = createServer((request, response) => {
    void answer(request).then((given) =>
      given ? response.writeHead(given[0]).end(JSON.stringify(given[1])) : response.destroy(),
    );
  });
  const port = await freePort();
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${port}/sr`;
  const state: { outage?: 'hang up' | Answer } = {};
  const played = Object.assign(state, {
    url,
    registered,
    levels,
    environment: {
      SCHEMA_REGISTRY_URL: url,
      SCHEMA_REGISTRY_USERNAME: 'hearth',
      SCHEMA_REGISTRY_PASSWORD: 's3cret:/@',
    },
    idOf: (subject: string) => FIRST_OUTSIDE_ID + registered.findIndex((each) => each.subject === subject),
    async stop() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  });
  return played;
}
