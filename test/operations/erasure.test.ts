import { eventually } from '@hearth/platform/testing';
import { queryOnce } from '@hearth/tools';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { hearth } from '../support/cli.ts';
import { removeDeployment, startDeployment } from './deployment.ts';

// With every core, as an erasure is complete only once each has confirmed it.
let place, stack, remote, tenant, stay;

beforeAll(async () => {
  ({ place, stack, remote, tenant, stay } = await startDeployment());
});

afterAll(() => removeDeployment(stack));

const run = (...args) => hearth(args, remote);

test('before any erasure, a stay is shown as it was in every core that keeps a stream of it', async () => {
  const json = async (...args) => JSON.parse((await run(...args, '--json')).stdout);
  const { entries } = await json('events', 'search', '--event', 'resident_admitted');
  const { streams } = await json('stream', 'show', stay.episode_id, '--at', entries[0].envelope.metadata.timestamp);
  expect(streams.map(({ stream_type, version }) => [stream_type, version])).toEqual([
    ['custom_values', 0],
    ['episode', 3],
    ['payment_standing', 0],
    ['resident_account', 0],
    ['stay', 0],
    ['stay', 0],
  ]);
});

test('erasure is refused under a hold; then it leaves the details in no table, no rebuild brings them back, and the books stand', async () => {
  const { admin } = tenant;
  const person = stay.resident_profile_id;
  const holds = `/pf/people/${person}/retention-holds`;
  const erase = () => run('erase', person, '--org', tenant.id, '--reason', 'Ticket 12', '--yes', '--json');
  const books = await admin.get('/fa/reports/trial-balance');
  await admin.post(holds, { reason: 'Old audit', until: '2025-01-01' });
  const { hold_id } = await admin.post(holds, { reason: 'Quillfeather v. the state' });
  expect((await erase()).stderr).toContain('RETENTION_HOLD');
  expect((await admin.get(holds)).holds[1]).toEqual({ hold_id, reason: 'Quillfeather v. the state' });
  await admin.call('DELETE', `${holds}/${hold_id}`);

  const receipt = JSON.parse((await erase()).stdout);
  expect([
    receipt.status,
    Object.fromEntries(receipt.services.map(({ service, stream_count }) => [service, stream_count])),
  ]).toMatchObject(['complete', { pf: 1, rh: 2, fa: 1, fw: 0 }]);
  expect((await run('views', 'rebuild')).status).toBe(0);

  for (const { name } of await queryOnce(
    place.DATABASE_URL,
    `select schemaname || '.' || tablename as name from pg_tables where schemaname !~ '^(pg_|information)'`,
  )) {
    expect([
      name,
      await queryOnce(
        place.DATABASE_URL,
        `select from ${name} t where t::text ~ 'Perpetua|Quillfeather|1987-06-23|Thistledown|CHK-90417'`,
      ),
    ]).toEqual([name, []]);
  }
  expect(await admin.get(`/rh/residents/${person}`)).toEqual({
    resident_profile_id: person,
    organization_id: tenant.id,
    custom_fields: {},
    version: 3,
  });
  const repeat = { discharge_date: '2025-02-01', discharge_type: 'planned', exit_destination: 'Thistledown Lane' };
  await expect(
    admin.post(`/rh/episodes/${stay.episode_id}/discharge`, repeat, { 'idempotency-key': 'leave' }),
  ).rejects.toMatchObject({ code: 'PERSON_ERASED' });
  expect(await admin.get('/fa/reports/trial-balance')).toEqual(books);
});

test('erasing a user also ends their access', async () => {
  const user = await tenant.as('staff');
  expect((await run('erase', user.userId, '--org', tenant.id, '--reason', 'Ticket 13', '--yes')).status).toBe(0);
  expect(await tenant.admin.get(`/pf/users/${user.userId}`)).toEqual({
    user_id: user.userId,
    organization_id: tenant.id,
    roles: ['staff'],
    site_roles: [],
    sign_in: { has_password: false, has_totp: false },
    custom_fields: {},
    is_active: false,
    version: 3,
  });
  await eventually(async () => expect((await user.request('GET', '/rh/beds')).status).toBe(401));
});
