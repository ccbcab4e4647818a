import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { queryOnce } from '@hearth/tools';
import { expect, test } from 'vitest';
import { ended, synced, tally } from './steps.ts';
import { startPlanningCenter } from './vendor.ts';

const OAUTH = { type: 'oauth', client_id: 'client', client_secret: 'client-secret', refresh_token: 'refresh-0' };
const BASIC = { type: 'personal_access_token', application_id: 'app', secret: 'secret' };
const LONG_AGO = { updated_at: '2020-01-01T00:00:00Z' };
const NOTHING = { campuses: '', households: '', people: '', addresses: '', groups: '', events: '' };

const connect = (admin, { url }, credentials, more) =>
  admin.post('/sync/connections', { name: 'Church', adapter: 'planning_center', base_url: url, credentials, ...more });

function fill(vendor) {
  vendor.put('Campus', '1', { name: 'North', street: '1 Hill Rd', city: 'Mesa', state: 'AZ', country: 'US' });
  vendor.put('Household', '2', { name: 'Ames family', primary_contact_id: '10', ...LONG_AGO });
  vendor.put('Email', '3', { address: 'al@ames.example', primary: true });
  const home = { households: ['Household', '2'], primary_campus: ['PrimaryCampus', '1'] };
  const more = {
    middle_name: 'B',
    anniversary: '2010-06-05',
    grade: 12,
    passed_background_check: true,
    medical_notes: 'Asthma',
    ...LONG_AGO,
  };
  vendor.put(
    'Person',
    '10',
    { first_name: 'Al', last_name: 'Ames', birthdate: '1985-03-04', ...more },
    { ...home, emails: ['Email', '3'] },
  );
  vendor.put(
    'Person',
    '11',
    { first_name: 'Kid', last_name: 'Ames', child: true, nickname: '123-45-6789', ...LONG_AGO },
    home,
  );
  vendor.put('Person', '12', { first_name: 'Bo', last_name: 'Bell', ...LONG_AGO });
  vendor.put('Person', '13', { first_name: 'Nameless', ...LONG_AGO });
  vendor.put(
    'Address',
    '20',
    { street_line_1: '2 Oak St', city: 'Mesa', zip: '85201', location: 'Home' },
    { person: ['Person', '10'] },
  );
  vendor.put('Address', '21', { street_line_1: '3 Elm St', city: 'Mesa' }, { person: ['Person', '13'] });
  vendor.put('Group', '30', { name: 'Alumni', schedule: 'Thursdays' });
  vendor.put('Event', '40', { name: 'Potluck', starts_at: '2026-03-05T01:00:00Z' }, { group: ['Group', '30'] });
}

test('a church is synced in full, by delta, by reconciliation and by webhook', async () => {
  await using vendor = await startPlanningCenter({ pageSize: 2 });
  const { admin, visitor, published, id } = await newTenant();
  fill(vendor);
  const connection = await connect(admin, vendor, OAUTH, { webhook_secrets: ['other', 'signing-secret'] });
  const contact = async (name) => (await admin.get(`/ce/contacts?search=${name}`)).contacts[0];

  // On the way: an empty page that has a next, a failure, an answer that is not JSON, a 429 and a token that expires.
  const mishaps = [
    (url) => [200, { data: [], links: { next: url.href } }],
    () => [502, {}],
    () => [200, '<html>'],
    () => [429, {}, { 'retry-after': 1 }],
    () => ((vendor.oauth.access = 'another'), [401, {}]),
  ];
  vendor.before = (url) =>
    url.pathname === '/people/v2/people' && (url.searchParams.has('offset') || mishaps.length > 3)
      ? mishaps.shift()?.(url)
      : undefined;
  const full = await synced(admin, connection, 'full');
  expect(tally(full)).toEqual({
    campuses: '1 created',
    households: '1 created',
    people: '3 created, 1 rejected',
    addresses: '1 created, 1 rejected',
    groups: '1 created',
    events: '1 created',
  });
  expect(full.problems.map(({ outside_id, code }) => `${outside_id} ${code}`).sort()).toEqual([
    '11 VALUE_LEFT_OUT',
    '13 VALIDATION_FAILED',
    '21 DEPENDENCY_MISSING',
  ]);
  // Three entities began at once without a token, and it then expired once.
  expect([mishaps.length, vendor.oauth.refreshes]).toEqual([0, 2]);

  const al = await contact('Al');
  const [{ campus_id }] = (await admin.get('/ce/campuses')).campuses;
  expect(al).toMatchObject({
    email: 'al@ames.example',
    campus_id,
    addresses: [{ kind: 'home', line1: '2 Oak St', postal_code: '85201' }],
  });
  expect(al.custom_fields).toEqual({
    pco_middle_name: 'B',
    pco_anniversary: '2010-06-05',
    pco_grade: 12,
    pco_passed_background_check: true,
  });
  expect((await admin.get('/pf/custom-fields?entity_type=ce_contact')).custom_fields).toContainEqual(
    expect.objectContaining({ field_key: 'pco_anniversary', field_type: 'date', source_system: 'pco' }),
  );
  const members = async () =>
    (await admin.get(`/ce/households/${al.household_id}`)).members.map(({ relationship }) => relationship).sort();
  expect(await members()).toEqual(['child', 'head']);
  expect((await admin.get('/ce/group-events')).group_events).toMatchObject([
    { name: 'Potluck', starts_at: '2026-03-05T01:00:00.000Z' },
  ]);

  const written = async () =>
    (await queryOnce(sharedStack().database_url, 'select from ce.events where organization_id = $1', [id])).length;
  const before = await written();
  expect([await synced(admin, connection, 'full'), await written()]).toMatchObject([
    { created_count: 0, updated_count: 0, unchanged_count: 8 },
    before,
  ]);

  vendor.put(
    'Person',
    '10',
    { last_name: 'Ames-Bell', middle_name: null },
    { emails: ['Email'], households: ['Household'] },
  );
  vendor.put('Address', '20', { street_line_1: '9 Pine St' });
  vendor.remove('Address', '21');
  vendor.remove('Person', '13');
  expect(tally(await synced(admin, connection, 'delta'))).toMatchObject({
    households: '',
    people: '1 updated',
    addresses: '1 updated',
  });
  const changed = await contact('Al');
  expect([
    changed.last_name,
    changed.email,
    changed.custom_fields.pco_middle_name,
    changed.addresses.map(({ line1 }) => line1),
    await members(),
  ]).toEqual(['Ames-Bell', undefined, undefined, ['9 Pine St'], ['child']]);

  // The campus is missing from its list, as when pages shift, but it still exists.
  for (const [type, gone] of [
    ['Person', '12'],
    ['Address', '20'],
    ['Event', '40'],
  ])
    vendor.remove(type, gone);
  vendor.before = (url) => (url.pathname === '/people/v2/campuses' ? [200, { data: [] }] : undefined);
  expect(tally(await synced(admin, connection, 'reconciliation'))).toMatchObject({
    campuses: '1 unchanged',
    people: '2 unchanged, 1 deleted',
    addresses: '1 deleted',
    events: '1 deleted',
  });
  expect([
    (await contact('Bo')).custom_fields,
    (await contact('Al')).addresses,
    (await admin.get('/ce/group-events')).group_events[0].is_cancelled,
  ]).toEqual([{ pco_deleted: true }, [], true]);

  // The delivery is older than the record, which is read again.
  const stale = vendor.put('Person', '12', { first_name: 'Stale', last_name: 'Bell' });
  vendor.put('Person', '12', { first_name: 'Bonnie' });
  const hook = (secret) =>
    visitor.post(
      connection.webhook_path.slice('/api/v1'.length),
      ...vendor.delivery('d1', 'people.v2.events.person.created', stale, secret),
    );
  await expect(hook('wrong')).rejects.toMatchObject({ status: 401 });
  const [one, again] = await Promise.all([hook('signing-secret'), hook('signing-secret')]);
  expect([tally(await ended(admin, one)), again]).toEqual([{ ...NOTHING, people: '1 updated' }, one]);
  expect((await contact('Bonnie')).custom_fields).toEqual({});
  await eventually(async () => expect(await published('sync_run_finished')).toHaveLength(5));

  const tables = await queryOnce(
    sharedStack().database_url,
    "select table_name from information_schema.tables where table_schema = 'sync'",
  );
  const leaks = await Promise.all(
    tables.map(({ table_name }) =>
      queryOnce(
        sharedStack().database_url,
        `select t::text from sync.${table_name} t where t::text ~ 'client-secret|refresh-\\d|access-\\d|signing-secret|al@ames'`,
      ),
    ),
  );
  expect([tables.length > 10, leaks.flat()]).toEqual([true, []]);
});

test('what fails stops only what needs it, and the credentials go to no other origin', async () => {
  await using vendor = await startPlanningCenter();
  await using other = await startPlanningCenter();
  const { admin } = await newTenant();
  vendor.put('Person', '10', { first_name: 'Al', last_name: 'Ames' });
  vendor.before = ({ pathname }) =>
    ({
      '/groups/v2/groups': [403, {}],
      '/people/v2/campuses': [200, { data: [], links: { next: `${other.url}/people/v2/campuses` } }],
    })[pathname];
  const connection = await connect(admin, vendor, BASIC);
  const run = await synced(admin, connection, 'full');
  expect([run.status, tally(run), other.requests]).toEqual([
    'failed',
    { ...NOTHING, campuses: 'failed', people: '1 created', groups: 'failed', events: 'blocked' },
    [],
  ]);

  const path = `/sync/connections/${connection.connection_id}`;
  await admin.call('PATCH', path, { credentials: { ...OAUTH, refresh_token: 'used-up' } });
  expect([(await synced(admin, connection, 'delta')).entities[0].failure, (await admin.get(path)).status]).toEqual([
    "The source does not accept the connection's credentials.",
    'needs_credentials',
  ]);
  await admin.post(`${path}/remove`);
  await expect(synced(admin, connection, 'full')).rejects.toMatchObject({ code: 'SYNC_CONNECTION_NOT_FOUND' });
});

test('it slows down as the headers say, and so is never refused', async () => {
  await using vendor = await startPlanningCenter({ limit: 6, pageSize: 1 });
  const { admin } = await newTenant();
  for (let id = 1; id <= 8; id++) vendor.put('Campus', String(id), { name: `Campus ${id}` });
  const run = await synced(admin, await connect(admin, vendor, BASIC), 'full');
  expect([run.created_count, vendor.requests.map(({ status }) => status)]).toEqual([8, Array(13).fill(200)]);
});

test('a run that is stopped keeps what it wrote, and the next one brings the rest', async () => {
  await using vendor = await startPlanningCenter({ pageSize: 1 });
  const { admin } = await newTenant();
  for (const id of ['1', '2', '3']) vendor.put('Campus', id, { name: `Campus ${id}` });
  const [asked, stopped] = [Promise.withResolvers(), Promise.withResolvers()];
  vendor.before = ({ searchParams }) => (searchParams.has('offset') ? (asked.resolve(), stopped.promise) : undefined);
  const connection = await connect(admin, vendor, BASIC);
  const run = await admin.post(`/sync/connections/${connection.connection_id}/runs`, { mode: 'full' });
  const cancel = () => admin.post(`/sync/runs/${run.run_id}/cancel`);
  await asked.promise;
  await cancel();
  stopped.resolve();

  const first = await ended(admin, run);
  expect([first.status, tally(first)]).toMatchObject([
    'cancelled',
    { campuses: '1 created, cancelled', people: 'cancelled', addresses: 'cancelled' },
  ]);
  await expect(cancel()).rejects.toMatchObject({ code: 'INVALID_STATUS' });
  expect(tally(await synced(admin, connection, 'delta')).campuses).toBe('2 created, 1 unchanged');
});
