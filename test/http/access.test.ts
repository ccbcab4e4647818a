import { createPublicKey, generateKeyPairSync, sign, verify } from 'node:crypto';
import { ApiClient } from '@hearth/platform/runtime';
import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { StackDirectory } from '@hearth/tools';
import { beforeAll, describe, expect, test } from 'vitest';
import { admitSomeone, monthly } from '../support/housing.ts';

const { url, dir } = sharedStack();

let ours, theirs, stay;

beforeAll(async () => {
  [ours, theirs] = await Promise.all([newTenant(), newTenant()]);
  stay = await admitSomeone(theirs.admin, monthly(100, '2025-01-01'));
});

const outcome = async (pending) => {
  const { status, body } = await pending;
  return [status, body.error?.code];
};

describe('tokens', () => {
  const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
  const partsOf = (token) =>
    token
      .split('.')
      .slice(0, 2)
      .map((text) => JSON.parse(Buffer.from(text, 'base64url')));
  function reissued(change, key = new StackDirectory(dir).secrets.jwt_private_key) {
    const [header, claims] = partsOf(ours.admin.token);
    const signed = `${part(header)}.${part({ ...claims, ...change })}`;
    return `${signed}.${sign('sha256', Buffer.from(signed), { key, dsaEncoding: 'ieee-p1363' }).toString('base64url')}`;
  }

  test('a token that this suite signs again unchanged is accepted, so the refusals below are for their own reasons', async () => {
    expect(await outcome(new ApiClient(url, reissued({})).request('GET', '/rh/residents'))).toEqual([200, undefined]);
  });

  test.each([
    ['none', () => undefined, 'missing'],
    ['garbage', () => 'abc', 'invalid'],
    ['expired', () => reissued({ exp: Math.floor(Date.now() / 1000) - 1 }), 'expired'],
    ['endless', () => reissued({ exp: undefined }), 'invalid'],
    ['from another issuer', () => reissued({ iss: 'other' }), 'invalid'],
    ['for another audience', () => reissued({ aud: 'other' }), 'invalid'],
    [
      'signed with a foreign key',
      () => reissued({}, generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey),
      'invalid',
    ],
    [
      'unsigned',
      () => `${part({ ...partsOf(ours.admin.token)[0], alg: 'none' })}.${ours.admin.token.split('.')[1]}.`,
      'invalid',
    ],
  ])('%s: 401', async (_, token, reason) => {
    const { status, body } = await new ApiClient(url, token()).request('GET', '/rh/residents');
    expect([status, body.error.code, body.error.details]).toEqual([
      401,
      'UNAUTHORIZED',
      { field: 'authorization', reason },
    ]);
  });

  test('anyone can verify a token from the published keys, which hold no private part', async () => {
    const { keys } = await (await fetch(`${url}/.well-known/jwks.json`)).json();
    const [header, claims, signature] = ours.admin.token.split('.');
    const jwk = keys.find(({ kid }) => kid === partsOf(ours.admin.token)[0].kid);
    const key = { key: createPublicKey({ key: jwk, format: 'jwk' }), dsaEncoding: 'ieee-p1363' };
    expect([
      verify('sha256', Buffer.from(`${header}.${claims}`), key, Buffer.from(signature, 'base64url')),
      jwk.d,
    ]).toEqual([true, undefined]);
  });
});

test('a role has its permissions and no others', async () => {
  const [staff, auditor] = await Promise.all([ours.as('staff'), ours.as('auditor')]);
  const statuses = (api) =>
    Promise.all(
      ['/rh/residents', '/fa/reports/trial-balance', '/pf/me'].map(
        async (path) => (await api.request('GET', path)).status,
      ),
    );
  expect([await statuses(staff), await statuses(auditor)]).toEqual([
    [200, 403, 200],
    [403, 200, 200],
  ]);
  expect((await staff.request('POST', '/rh/residents', {})).body.error).toMatchObject({
    code: 'ACCESS_DENIED',
    details: { permission: 'rh.residents.create' },
  });
});

test('a change of role, and the end of access, reach other services while the token is still valid', async () => {
  const user = await ours.as('staff');
  const books = () => outcome(user.request('GET', '/fa/reports/trial-balance'));
  await ours.admin.call('PATCH', `/pf/users/${user.userId}`, { roles: ['finance'] });
  await eventually(async () => expect(await books()).toEqual([200, undefined]));
  await ours.admin.call('PATCH', `/pf/users/${user.userId}`, { is_active: false });
  await eventually(async () => expect(await books()).toEqual([401, 'UNAUTHORIZED']));
});

test("another organization's ids are not found, and its rows are in no list", async () => {
  const { admin } = ours;
  const { episode_id, bed_id, residence_id, resident_profile_id } = stay;
  await theirs.admin.get(`/fa/episode-balance?episode_id=${episode_id}`);
  const admission = {
    resident_profile_id,
    bed_id,
    admission_date: '2025-01-01',
    payment_terms: monthly(1, '2025-01-01'),
  };
  const answers = await Promise.all([
    admin.request('GET', `/rh/episodes/${episode_id}`),
    admin.request('GET', `/rh/residents/${resident_profile_id}`),
    admin.request('GET', `/rh/residences/${residence_id}`),
    admin.request('GET', `/rh/beds/${bed_id}`),
    admin.request('GET', `/pf/users/${theirs.admin.userId}`),
    admin.request('GET', `/fa/episode-balance?episode_id=${episode_id}`),
    admin.request('POST', `/rh/residences/${residence_id}/beds`, { label: 'B' }),
    admin.request('POST', '/rh/episodes', admission),
    admin.request('POST', `/rh/episodes/${episode_id}/discharge`, {
      discharge_date: '2025-02-01',
      discharge_type: 'planned',
    }),
    admin.request('POST', '/fa/payments', { episode_id, amount: 1, method: 'cash', payment_date: '2025-01-01' }),
  ]);
  expect(answers.map(({ status }) => status)).toEqual(Array(10).fill(404));
  for (const path of [
    '/rh/episodes',
    '/rh/residents',
    '/rh/bed-board',
    '/fa/invoices',
    '/fa/journal-entries',
    `/pf/audit-entries?stream_id=${episode_id}`,
  ]) {
    expect([path, (await admin.get(path)).total_count]).toEqual([path, 0]);
  }
});

test("naming another organization is a 403; naming one's own is fine", async () => {
  const site = (organization_id) =>
    outcome(ours.admin.request('POST', '/pf/sites', { organization_id, name: 'A', time_zone: 'UTC' }));
  const list = (id) => outcome(ours.admin.request('GET', `/rh/residents?organization_id=${id}`));
  expect([await site(theirs.id), await list(theirs.id)]).toEqual([
    [403, 'ACCESS_DENIED'],
    [403, 'ACCESS_DENIED'],
  ]);
  expect([await site(ours.id), await list(ours.id)]).toEqual([
    [201, undefined],
    [200, undefined],
  ]);
});

test('each organization has 100 requests a minute on each route, until the operator gives it more', async () => {
  const [limited, other] = await Promise.all([
    newTenant({ keepRateLimits: true }),
    newTenant({ keepRateLimits: true }),
  ]);
  const roles = ({ admin }) => admin.request('GET', '/pf/roles');
  const { headers } = await roles(limited);
  expect(['x-ratelimit-limit', 'x-ratelimit-remaining', 'cache-control'].map((name) => headers.get(name))).toEqual([
    '100',
    '99',
    'no-store',
  ]);
  expect(Number(headers.get('x-ratelimit-reset'))).toBeGreaterThan(Date.now() / 1000);

  const rest = await Promise.all(Array.from({ length: 100 }, () => roles(limited)));
  const refused = rest.filter(({ status }) => status !== 200);
  expect(
    refused.map(({ status, body, headers }) => [status, body.error.code, Number(headers.get('retry-after')) > 0]),
  ).toEqual([[429, 'RATE_LIMIT_EXCEEDED', true]]);
  expect([(await roles(other)).status, (await limited.admin.request('GET', '/pf/sites')).status]).toEqual([200, 200]);

  await limited.operator.call('PUT', `/pf/organizations/${limited.id}/rate-limits`, {
    routes: [{ route: 'GET /api/v1/pf/roles', requests_per_minute: 5000 }],
  });
  await eventually(async () => expect((await roles(limited)).headers.get('x-ratelimit-limit')).toBe('5000'));
});
