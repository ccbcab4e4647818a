import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const PATHS = {
  '/people/v2/campuses': 'Campus',
  '/people/v2/households': 'Household',
  '/people/v2/people': 'Person',
  '/people/v2/addresses': 'Address',
  '/groups/v2/groups': 'Group',
  '/groups/v2/events': 'Event',
};
const INCLUDES = { emails: 'Email', phone_numbers: 'PhoneNumber', households: 'Household' };

/** Plays Planning Center on loopback, as its documentation describes it. `before` lets a test answer a request itself. */
export async function startPlanningCenter({ limit = 1000, periodSeconds = 1, pageSize = 100 } = {}) {
  const records = new Map();
  const oauth = { access: undefined, refresh: 'refresh-0', refreshes: 0 };
  const requests = [];
  let window = { start: 0, count: 0 };

  const ofType = (type) => [...records.values()].filter((each) => each.type === type);
  const includedIn = (data, query) =>
    (query.get('include')?.split(',') ?? []).flatMap((name) =>
      data.flatMap((each) =>
        (each.relationships[name]?.data ?? []).flatMap(({ id }) => records.get(`${INCLUDES[name]} ${id}`) ?? []),
      ),
    );

  function list(url, type) {
    const query = url.searchParams;
    const [size, offset] = [Math.min(pageSize, Number(query.get('per_page') ?? 25)), Number(query.get('offset') ?? 0)];
    const since = query.get('where[updated_at][gte]') ?? '';
    const all = ofType(type).filter(({ attributes }) => attributes.updated_at >= since);
    const data = all.slice(offset, offset + size);
    const next = new URL(url);
    next.searchParams.set('offset', String(offset + size));
    const links = { self: url.href, ...(offset + size < all.length && { next: next.href }) };
    return [
      200,
      { links, data, included: includedIn(data, query), meta: { total_count: all.length, count: data.length } },
    ];
  }

  function renew(form) {
    if (form.get('refresh_token') !== oauth.refresh || form.get('client_secret') !== 'client-secret')
      return [400, { error: 'invalid_grant' }];
    oauth.refreshes++;
    Object.assign(oauth, { access: `access-${oauth.refreshes}`, refresh: `refresh-${oauth.refreshes}` });
    return [200, { access_token: oauth.access, refresh_token: oauth.refresh, token_type: 'bearer', expires_in: 7200 }];
  }

  async function answer(request, url) {
    if (url.pathname === '/oauth/token') return renew(new URLSearchParams(await text(request)));
    if (![`Bearer ${oauth.access}`, `Basic ${btoa('app:secret')}`].includes(request.headers.authorization))
      return [401, {}];
    if (Date.now() - window.start >= periodSeconds * 1000) window = { start: Date.now(), count: 0 };
    if (++window.count > limit) return [429, { errors: [{ code: '429' }] }, { 'retry-after': periodSeconds }];
    const own = await vendor.before?.(url);
    if (own) return own;
    if (Number(url.searchParams.get('per_page')) > 100) return [400, {}];
    if (PATHS[url.pathname]) return list(url, PATHS[url.pathname]);
    const [, path, id] = /^(.*)\/(\w+)$/.exec(url.pathname) ?? [];
    const data = records.get(`${PATHS[path]} ${id}`);
    return data ? [200, { data, included: includedIn([data], url.searchParams) }] : [404, {}];
  }

  const server = createServer((request, response) => {
    const url = new URL(request.url, vendor.url);
    void answer(request, url).then(([status, body, headers]) => {
      requests.push({ path: url.pathname, query: url.searchParams, status, atMs: Date.now() });
      const rate = { limit, period: `${periodSeconds} seconds`, count: window.count };
      for (const [name, value] of Object.entries(rate)) response.setHeader(`x-pco-api-request-rate-${name}`, value);
      response.writeHead(status, { 'content-type': 'application/vnd.api+json', ...headers });
      response.end(typeof body === 'string' ? body : JSON.stringify(body));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const vendor = {
    url: `http://127.0.0.1:${server.address().port}`,
    oauth,
    requests,
    before: undefined,
    /** Adds or changes a record. A relationship is given as `[type, ...ids]`, and is to many if its name is a plural. */
    put(type, id, attributes, related = {}) {
      const before = records.get(`${type} ${id}`);
      const relationships = Object.entries(related).map(([name, [other, ...ids]]) => {
        const data = ids.map((each) => ({ type: other, id: each }));
        return [name, { data: name in INCLUDES ? data : (data[0] ?? null) }];
      });
      const record = {
        type,
        id,
        attributes: { ...before?.attributes, updated_at: new Date().toISOString(), ...attributes },
        relationships: { ...before?.relationships, ...Object.fromEntries(relationships) },
      };
      records.set(`${type} ${id}`, record);
      return record;
    },
    remove: (type, id) => records.delete(`${type} ${id}`),
    /** A webhook's body and headers. */
    delivery(id, name, data, secret) {
      const attributes = { name, attempt: 1, payload: JSON.stringify({ data }) };
      const body = JSON.stringify({ data: [{ id, type: 'EventDelivery', attributes }] }, null, 1);
      return [body, { 'x-pco-webhooks-authenticity': createHmac('sha256', secret).update(body).digest('hex') }];
    },
    async [Symbol.asyncDispose]() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
  return vendor;
}
