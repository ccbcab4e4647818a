import { eventually, newTenant } from '@hearth/platform/testing';
import { OFREPProvider } from '@openfeature/ofrep-provider';
import { OpenFeature } from '@openfeature/server-sdk';
import { expect, test } from 'vitest';
import { outcomeOf } from '../support/outcomes.ts';

test("an organization's flag lies over a global one, and OpenFeature's own provider agrees with the API", async () => {
  const [ours, theirs] = await Promise.all([newTenant(), newTenant()]);
  const { admin, operator } = ours;
  const global = `rh.flag_${ours.id.slice(0, 8)}`;
  await operator.call('PUT', `/pf/global-flags/${global}`, { flag_type: 'boolean', is_enabled: true });
  await admin.call('PUT', `/pf/flags/${global}`, { flag_type: 'boolean', is_enabled: false });
  await admin.call('PUT', '/pf/flags/rh.layout', {
    flag_type: 'variant',
    is_enabled: true,
    variants: [
      { key: 'wide', weight: 1 },
      { key: 'narrow', weight: 1 },
    ],
  });
  expect(await outcomeOf(admin.call('PUT', '/pf/flags/rh.half', { flag_type: 'percentage', is_enabled: true }))).toBe(
    'VALIDATION_FAILED',
  );
  const of = (api, key) => api.get(`/pf/me/flags/${key}`);
  const off = { enabled: false, variant: null };
  await eventually(async () => {
    expect([await of(theirs.admin, global), await of(admin, global), await of(theirs.admin, 'rh.layout')]).toEqual([
      { enabled: true, variant: null },
      off,
      off,
    ]);
    expect((await of(admin, 'rh.layout')).enabled).toBe(true);
  });

  const { key } = await admin.post('/pf/api-keys', { name: 'Flags', grants: ['pf.flags.evaluate'] });
  await OpenFeature.setProviderAndWait(
    new OFREPProvider({ baseUrl: `${admin.origin}/api/v1/pf`, headers: [['authorization', `Bearer ${key}`]] }),
  );
  const [client, context] = [OpenFeature.getClient(), { targetingKey: admin.userId, plan: 'any' }];
  expect(await client.getStringDetails('rh.layout', 'none', context)).toMatchObject({
    value: (await of(admin, 'rh.layout')).variant,
    reason: 'SPLIT',
  });
  expect(await client.getBooleanDetails(global, true, context)).toMatchObject({ value: false, reason: 'DISABLED' });
  expect(await client.getBooleanDetails('rh.unknown', false, context)).toMatchObject({
    value: false,
    errorCode: 'FLAG_NOT_FOUND',
  });
  await admin.call('DELETE', `/pf/flags/${global}`);
  await eventually(async () => expect(await client.getBooleanValue(global, false, context)).toBe(true));
  await operator.call('DELETE', `/pf/global-flags/${global}`);
});

test('a soft quota warns, and a hard one is not passed even by requests that come together', async () => {
  const tenant = await newTenant();
  const { admin, operator, id } = tenant;
  const { quota_id } = await operator.call('PUT', `/pf/organizations/${id}/quotas/users`, {
    soft_limit: 2,
    hard_limit: 3,
  });
  const add = (_, index) =>
    outcomeOf(admin.post('/pf/users', { email: `${index}@test.example`, name: 'A', roles: [] }));
  expect((await Promise.all(Array.from({ length: 4 }, add))).sort()).toEqual([
    'QUOTA_EXCEEDED',
    'QUOTA_EXCEEDED',
    'done',
    'done',
  ]);
  expect(await admin.post('/pf/quota-checks', { resource_type: 'users' })).toEqual({
    allowed: false,
    remaining: 0,
    quota_id,
    limit_type: 'hard',
  });
  expect(await admin.post('/pf/quota-checks', { resource_type: 'storage', requested_amount: 1e9 })).toEqual({
    allowed: true,
  });
  await eventually(async () => {
    const told = (await tenant.published('pf_quota_violated')).map(({ limit_type, quota_value, actual_usage }) => [
      limit_type,
      quota_value,
      actual_usage,
    ]);
    expect(told).toEqual([
      ['soft', 2, 3],
      ['hard', 3, 4],
    ]);
    expect((await admin.get('/pf/notifications')).total_count).toBe(2);
  });
});

test('calls to any service count against one quota, which then refuses in all of them until it is lifted', async () => {
  const { admin, operator, id } = await newTenant();
  const limit = (body) => operator.call('PUT', `/pf/organizations/${id}/quotas/api_calls`, body);
  await limit({ hard_limit: 5, period: 'day' });
  await eventually(async () => expect(await outcomeOf(admin.get('/rh/residences'))).toBe('QUOTA_EXCEEDED'));
  await eventually(async () => expect(await outcomeOf(admin.get('/fa/invoices'))).toBe('QUOTA_EXCEEDED'));
  expect(
    (await admin.get('/pf/quotas')).quotas.find((each) => each.resource_type === 'api_calls').used,
  ).toBeGreaterThanOrEqual(5);
  await limit({});
  await eventually(() => admin.get('/rh/residences'));
});

test("a site follows its organization's jurisdiction, under overrides that cannot weaken the federal baseline", async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  const { site_id } = await admin.post('/pf/sites', { name: 'North', time_zone: 'America/Phoenix' });
  expect((await admin.get('/pf/jurisdiction-profile')).program_code).toBe('us-federal-baseline');
  await admin.call('PUT', '/pf/jurisdiction', { program_code: 'az-ahcccs' });
  const override = (days) =>
    admin.call('PUT', `/pf/sites/${site_id}/jurisdiction`, {
      overrides: { billing: { initial_claim_filing_days: days } },
    });
  await expect(override(366)).rejects.toMatchObject({
    code: 'BASELINE_WEAKENED',
    details: { field: 'overrides.billing.initial_claim_filing_days' },
  });
  await override(90);
  const daysAt = async (query) =>
    (await admin.get(`/pf/jurisdiction-profile${query}`)).billing.initial_claim_filing_days;
  expect([await daysAt(''), await daysAt(`?site_id=${site_id}`)]).toEqual([180, 90]);
  await eventually(async () =>
    expect(await tenant.published('pf_jurisdiction_profile_changed')).toMatchObject([
      { old_profile_code: 'us-federal-baseline', new_profile_code: 'az-ahcccs', changed_by: admin.userId },
      { old_profile_code: 'az-ahcccs', new_profile_code: 'az-ahcccs', site_id },
    ]),
  );
});

test("a site is renamed, and its history leaves out the service's own copy of it", async () => {
  const { admin, operator } = await newTenant();
  const { site_id, version } = await admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' });
  const rename = (name) => admin.request('PATCH', `/pf/sites/${site_id}`, { name }, { 'if-match': `"${version}"` });
  expect([(await rename('South')).body.name, (await rename('East')).status]).toEqual(['South', 412]);
  await eventually(async () => {
    const { streams } = await operator.get(`/pf/ops/streams/${site_id}`);
    expect(streams.map(({ stream_type }) => stream_type)).toContain('directory_site');
  });
  const { events } = await admin.get(`/pf/sites/${site_id}/history`);
  expect(events.map(({ event }) => event).filter((name) => name.includes('site'))).toEqual([
    'pf_site_renamed',
    'pf_site_created',
    'pf_site_registered',
  ]);
});
