import { ApiClient } from '@hearth/platform/runtime';
import { eventually, newTenant } from '@hearth/platform/testing';
import { beforeAll, expect, test } from 'vitest';
import { admitSomeone, monthly } from '../support/housing.ts';
import { everywhere, outcomeOf } from '../support/outcomes.ts';

let tenant, admin, north, south;

beforeAll(async () => {
  tenant = await newTenant();
  ({ admin } = tenant);
  [north, south] = await Promise.all(
    ['North', 'South'].map(async (name) => {
      const { site_id } = await admin.post('/pf/sites', { name, time_zone: 'UTC' });
      const stay = await admitSomeone(admin, monthly(100, '2025-01-01'), { site_id, last_name: name });
      await admin.post('/fa/payments', {
        episode_id: stay.episode_id,
        amount: 5,
        method: 'cash',
        payment_date: '2025-01-02',
      });
      return { site_id, ...stay };
    }),
  );
});

const define = (api, role, grants) => outcomeOf(api.call('PUT', `/pf/roles/${role}`, { description: role, grants }));

test("a role of the organization's own grants what it says in every service, and a change reaches tokens already issued", async () => {
  await define(admin, 'desk', ['rh.residences.view', 'fw.*.view']);
  const desk = await tenant.as('desk');
  await eventually(async () =>
    expect(await everywhere(desk)).toEqual(['ACCESS_DENIED', 'done', 'ACCESS_DENIED', 'done']),
  );
  await define(admin, 'desk', ['fa.invoices.view']);
  await eventually(async () =>
    expect(await everywhere(desk)).toEqual(['ACCESS_DENIED', 'ACCESS_DENIED', 'done', 'ACCESS_DENIED']),
  );
  await expect(
    admin.call('PUT', '/pf/roles/typo', { description: 'A', grants: ['rh.residents.veiw'] }),
  ).rejects.toThrow('did you mean rh.residents.view?');
  expect([await define(admin, 'staff', ['*.*.*']), await outcomeOf(admin.call('DELETE', '/pf/roles/desk'))]).toEqual([
    'SYSTEM_ROLE',
    'ROLE_IN_USE',
  ]);
  await admin.call('PATCH', `/pf/users/${desk.userId}`, { roles: [] });
  expect(await outcomeOf(admin.call('DELETE', '/pf/roles/desk'))).toBe('done');
});

test('nobody gives, takes or borrows access that they do not hold', async () => {
  await define(admin, 'people', ['pf.users.*', 'pf.roles.*', 'pf.api_keys.*', 'pf.webhooks.*', 'rh.beds.view']);
  const people = await tenant.as('people');
  const { api_key_id } = await admin.post('/pf/api-keys', { name: 'Strong', grants: ['fa.*.*'] });
  await expect.poll(() => define(people, 'beds', ['rh.beds.view'])).toBe('done');
  const user = { email: 'new@test.example', name: 'New', roles: [] };
  const refused = await Promise.all([
    define(people, 'beds', ['rh.beds.*']),
    define(people, 'people', ['*.*.*']),
    ...[
      people.post('/pf/users', { ...user, roles: ['staff'] }),
      people.post('/pf/invitations', { ...user, site_roles: [{ role: 'staff', site_ids: [north.site_id] }] }),
      people.call('PATCH', `/pf/users/${people.userId}`, { roles: ['org_admin'] }),
      people.call('PATCH', `/pf/users/${admin.userId}`, { is_active: false }),
      people.post(`/pf/users/${admin.userId}/totp-reset`),
      people.post('/pf/api-keys', { name: 'Mine', grants: ['fa.*.view'] }),
      people.post(`/pf/api-keys/${api_key_id}/rotation`, {}),
    ].map(outcomeOf),
  ]);
  expect(refused).toEqual(Array(9).fill('ROLE_NOT_GRANTABLE'));
  expect(
    await outcomeOf(
      people.post('/pf/webhooks', { name: 'A', url: 'http://127.0.0.1:1/', events: ['payment_received'] }),
    ),
  ).toBe('ACCESS_DENIED');
  expect(await outcomeOf(people.post('/pf/users', { ...user, roles: ['beds'] }))).toBe('done');
});

test('a role that is limited to a site finds nothing of another, and nothing that spans sites', async () => {
  const local = await tenant.as('auditor');
  const site_roles = ['house_manager', 'finance'].map((role) => ({ role, site_ids: [north.site_id] }));
  await admin.call('PATCH', `/pf/users/${local.userId}`, { roles: [], site_roles });
  const episodesIn = async (path, list) => (await local.get(path))[list].map(({ episode_id }) => episode_id);
  await eventually(async () => {
    expect([await episodesIn('/rh/episodes', 'episodes'), await episodesIn('/fa/payments', 'payments')]).toEqual([
      [north.episode_id],
      [north.episode_id],
    ]);
    expect((await local.get('/pf/sites')).sites.map(({ name }) => name)).toEqual(['North']);
  });
  expect((await local.get('/rh/residents')).residents.map(({ last_name }) => last_name)).toEqual(['North']);

  const tries = ({ site_id, residence_id, episode_id, resident_profile_id }) =>
    Promise.all(
      [
        local.get(`/rh/episodes/${episode_id}/history`),
        local.call('PATCH', `/rh/residents/${resident_profile_id}`, { phone: '555' }),
        local.post(`/rh/residences/${residence_id}/beds`, { label: 'Z' }),
        local.get(`/fa/episode-balance?episode_id=${episode_id}`),
        local.post('/fa/payments', { episode_id, amount: 1, method: 'cash', payment_date: '2025-01-02' }),
        local.post('/rh/residences', { name: 'New', facility_type: 'recovery_housing', site_id }),
      ].map(outcomeOf),
    );
  expect(await tries(north)).toEqual(Array(6).fill('done'));
  expect(await tries(south)).toEqual([
    'EPISODE_NOT_FOUND',
    'RESIDENT_NOT_FOUND',
    'RESIDENCE_NOT_FOUND',
    'EPISODE_NOT_FOUND',
    'EPISODE_NOT_FOUND',
    'ACCESS_DENIED',
  ]);
  expect(await outcomeOf(local.get('/fa/reports/trial-balance'))).toBe('ACCESS_DENIED');

  const check = async (site_id) =>
    (await admin.post('/pf/permission-checks', { user_id: local.userId, permission_key: 'rh.episodes.admit', site_id }))
      .allowed;
  expect([await check(north.site_id), await check(south.site_id), await check()]).toEqual([true, false, false]);
  expect(
    await outcomeOf(local.post('/pf/permission-checks', { user_id: admin.userId, permission_key: 'rh.beds.view' })),
  ).toBe('ACCESS_DENIED');
});

test('an API key works at once within its grants, overlaps when rotated, and stops when revoked', async () => {
  const bearing = ({ key }) => new ApiClient(admin.origin, key);
  const first = await admin.post('/pf/api-keys', {
    name: 'Export',
    grants: ['rh.*.view', 'fa.*.view', 'pf.api_keys.manage'],
  });
  const allowed = ['ACCESS_DENIED', 'done', 'done', 'ACCESS_DENIED'];
  expect(await everywhere(bearing(first))).toEqual(allowed);
  expect(await outcomeOf(bearing(first).post('/pf/api-keys', { name: 'Child', grants: ['rh.*.view'] }))).toBe(
    'SESSION_REQUIRED',
  );
  const path = `/pf/api-keys/${first.api_key_id}`;
  const second = await admin.post(`${path}/rotation`, {});
  expect([await everywhere(bearing(second)), await everywhere(bearing(first))]).toEqual([allowed, allowed]);
  expect(JSON.stringify(await admin.get('/pf/api-keys'))).not.toContain(second.key);

  const limited = await admin.post('/pf/api-keys', { name: 'South', grants: ['rh.*.view'], site_ids: [south.site_id] });
  expect((await bearing(limited).get('/rh/episodes')).episodes.map(({ episode_id }) => episode_id)).toEqual([
    south.episode_id,
  ]);
  await admin.call('DELETE', path);
  await eventually(async () =>
    expect([...(await everywhere(bearing(first))), ...(await everywhere(bearing(second)))]).toEqual(
      Array(8).fill('UNAUTHORIZED'),
    ),
  );
  expect(await outcomeOf(admin.post(`${path}/rotation`, {}))).toBe('API_KEY_REVOKED');
});
