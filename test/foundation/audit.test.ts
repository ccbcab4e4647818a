import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { queryOnce } from '@hearth/tools';
import { assert, beforeAll, expect, test } from 'vitest';
import { hearth } from '../support/cli.ts';
import { admitSomeone, monthly } from '../support/housing.ts';
import { outcomeOf } from '../support/outcomes.ts';

let tenant, admin, stays;

beforeAll(async () => {
  tenant = await newTenant();
  ({ admin } = tenant);
  stays = await Promise.all(
    Array.from({ length: 3 }, () => admitSomeone(admin, monthly(100, new Date().toISOString().slice(0, 10)))),
  );
  await eventually(async () => assert.equal((await tenant.published('rh_resident_admitted')).length, 3));
});

test('denials in any service, and reads of a record, are in the log; the export keeps a name from becoming a formula', async () => {
  const staff = await tenant.as('staff');
  await admin.call('PATCH', `/pf/users/${staff.userId}`, { name: '=HYPERLINK("x")' });
  const { resident_profile_id } = stays[0];
  await staff.get(`/rh/residents/${resident_profile_id}`);
  await Promise.all(Array.from({ length: 12 }, () => outcomeOf(staff.get('/fa/reports/trial-balance'))));
  const theirs = async (query) => (await admin.get(`/pf/audit-entries?user_id=${staff.userId}&${query}`)).audit_entries;
  await eventually(async () => {
    expect(await theirs(`record_id=${resident_profile_id}`)).toMatchObject([
      { event: 'pf_records_read', payload: { route: 'GET /api/v1/rh/residents/{id}' } },
    ]);
    expect((await theirs('event=pf_access_denied')).map(({ payload }) => payload)).toEqual(
      Array(12).fill({
        route: 'GET /api/v1/fa/reports/trial-balance',
        permission: 'fa.reports.view',
        error_code: 'ACCESS_DENIED',
      }),
    );
    const { security_events } = await admin.get(`/pf/security-events?affected_user_id=${staff.userId}`);
    expect(security_events.map((each) => each.security_event_type).sort()).toEqual([
      'permission_violation',
      'repeated_permission_violations',
    ]);
  });

  const lines = String(await admin.get(`/pf/audit-export?user_id=${staff.userId}`))
    .trimEnd()
    .split('\r\n');
  expect([lines.length, lines[0]]).toEqual([
    14,
    '\ufeffsequence,occurred_at,event,user_id,site_id,stream_id,correlation_id,event_id,hash,user_name,payload',
  ]);
  expect(lines[1]).toContain(`,"'=HYPERLINK(""x"")",`);
});

test('the feed gives each event once from any cursor, waits for the next, and keeps to the cores that the reader may see', async () => {
  const read = (query, api = admin) => api.get(`/pf/feed?${query}`);
  const whole = await read('events=rh_resident_*,bed_assigned');
  const paged = [];
  for (let page = { cursor: 0, has_more: true }; page.has_more; paged.push(...page.events))
    page = await read(`events=rh_resident_*,bed_assigned&limit=2&after=${page.cursor}`);
  expect([whole.events.length, paged]).toEqual([6, whole.events]);

  const { site_id } = await admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' });
  await eventually(async () =>
    expect((await read(`events=pf_site_created&after=${whole.cursor}`)).events).toMatchObject([
      { payload: { site_id } },
    ]),
  );
  const publishers = new Set(
    (await read('limit=1000', await tenant.as('auditor'))).events.map(({ publisher }) => publisher),
  );
  expect([publishers.has('pf'), publishers.has('rh')]).toEqual([true, false]);
});

test('hearth audit verify passes a log as it was written, and names an entry that was changed in the database', async () => {
  const { dir, database_url } = sharedStack();
  const verify = async () => {
    const { status, stdout } = await hearth(['audit', 'verify', '--dir', dir, '--org', tenant.id, '--json']);
    return [status, JSON.parse(stdout)[0].problem];
  };
  const nudge = (by) =>
    queryOnce(
      database_url,
      'update pf.audit_entries set event_version = event_version + $2 where organization_id = $1 and sequence = 4',
      [tenant.id, by],
    );
  expect(await verify()).toEqual([0, undefined]);
  await nudge(1);
  expect(await verify()).toEqual([1, 'entry 4 has been altered']);
  await nudge(-1);
});
