import { grantsOf } from '@hearth/contracts';
import { ApiClient, signIn } from '@hearth/platform/runtime';
import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { beforeAll, expect, test } from 'vitest';

const { url } = sharedStack();

let tenant, admin;

beforeAll(async () => {
  tenant = await newTenant({ timeZone: 'America/Phoenix' });
  ({ admin } = tenant);
});

const newUser = (email) => ({ email, name: 'Test user', password: 'twelve or more', roles: ['staff'] });

test('a wrong password, an unknown user, an unknown organization and ended access all get the same answer', async () => {
  const { user_id } = await admin.post('/pf/users', newUser('gone@test.example'));
  await admin.call('PATCH', `/pf/users/${user_id}`, { is_active: false });
  const changes = [
    { password: 'wrong' },
    { email: 'nobody@test.example' },
    { organization: 'nowhere' },
    { email: 'gone@test.example', password: 'twelve or more' },
  ];
  const answers = await Promise.all(
    changes.map((change) => new ApiClient(url).request('POST', '/pf/sessions', { ...tenant.credentials, ...change })),
  );
  const refusal = [401, { error: { code: 'INVALID_CREDENTIALS', message: 'These sign-in details are not right.' } }];
  expect(answers.map(({ status, body }) => [status, body])).toEqual(Array(4).fill(refusal));
  await expect(new ApiClient(url).post('/pf/operator-sessions', { key: 'wrong' })).rejects.toMatchObject({
    code: 'INVALID_CREDENTIALS',
  });
});

test('an e-mail address is one user, in any case', async () => {
  const created = await admin.post('/pf/users', newUser('Kit@Test.example'));
  await expect(admin.post('/pf/users', newUser('kit@test.EXAMPLE'))).rejects.toMatchObject({ code: 'EMAIL_TAKEN' });
  const kit = await signIn(url, { ...tenant.credentials, email: 'KIT@test.example', password: 'twelve or more' });
  const listed = { ...created, sign_in: { has_password: true, has_totp: false } };
  expect(await kit.get('/pf/me')).toEqual({ ...listed, grants: grantsOf(['staff']), site_grants: [] });
  expect(created).toEqual({
    user_id: kit.userId,
    organization_id: tenant.id,
    email: 'kit@test.example',
    name: 'Test user',
    roles: ['staff'],
    site_roles: [],
    custom_fields: {},
    is_active: true,
    version: 2,
  });
  expect((await admin.get('/pf/users')).users).toContainEqual(listed);
});

test('a slug cannot be taken twice', async () => {
  const { roles: _, ...administrator } = newUser('other@test.example');
  const again = tenant.operator.post('/pf/organizations', {
    slug: tenant.credentials.organization,
    name: 'B',
    time_zone: 'UTC',
    administrator,
  });
  await expect(again).rejects.toMatchObject({ code: 'ORGANIZATION_EXISTS' });
  expect(await admin.get('/pf/organization')).toEqual({
    organization_id: tenant.id,
    slug: tenant.credentials.organization,
    name: 'Test provider',
    time_zone: 'America/Phoenix',
  });
});

test('of the last two administrators stepping down at once, one must stay', async () => {
  const own = await newTenant();
  const both = [own.admin, await own.as('org_admin')];
  const answers = await Promise.all(
    both.map((api) => api.request('PATCH', `/pf/users/${api.userId}`, { roles: ['staff'] })),
  );
  expect(answers.map(({ body }) => body.error?.code ?? 'done').sort()).toEqual(['LAST_ADMINISTRATOR', 'done']);
});

test("the audit log has who did what, under the request's correlation id", async () => {
  const correlation_id = crypto.randomUUID();
  const site = await admin.post(
    '/pf/sites',
    { name: 'North', time_zone: 'America/Denver' },
    { 'x-correlation-id': correlation_id },
  );
  const { site_id } = site;
  expect([await admin.get(`/pf/sites/${site_id}`), (await admin.get('/pf/sites')).sites]).toEqual([site, [site]]);
  await eventually(async () =>
    expect((await admin.get(`/pf/audit-entries?correlation_id=${correlation_id}`)).audit_entries).toEqual([
      {
        event_id: expect.any(String),
        organization_id: tenant.id,
        event: 'pf_site_created',
        event_version: 1,
        publisher: 'pf',
        occurred_at: expect.any(String),
        user_id: admin.userId,
        site_id,
        correlation_id,
        stream_id: site_id,
        stream_version: 2,
        sequence: expect.any(Number),
        hash: expect.stringMatching(/^[0-9a-f]{64}$/),
        payload: { site_id, time_zone: 'America/Denver' },
      },
    ]),
  );
  expect((await admin.get('/pf/audit-entries?until=2020-01-01T00:00:00Z')).total_count).toBe(0);
});
