import { eventually, newTenant } from '@hearth/platform/testing';
import { livePid, queryOnce, StackDirectory } from '@hearth/tools';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { hearthUp, scratchFolder } from '../support/cli.ts';
import { newPlace } from '../support/rig.ts';
import { ended, rowCounts, send, tally } from './steps.ts';
import { startPlanningCenter } from './vendor.ts';

let stack;

beforeAll(async () => {
  stack = await hearthUp(scratchFolder(), ['--processes', '--only', 'rh-housing', 'ce-engagement', 'sync'], {
    ...(await newPlace()),
  });
});
afterAll(() => stack?.stop());

const pidOf = (name) => livePid(new StackDirectory(stack.dir).pidFile(name));
const count = async (table, organization) =>
  (await queryOnce(stack.database_url, `select from ${table} where organization_id = $1`, [organization])).length;

const people = (size) =>
  ['Last name,First name,Born', ...Array.from({ length: size }, (_, index) => `No ${index},Al,1990-01-01`)].join('\n');

test('an import and a sync go on after the service is killed with records made and not yet noted, and make none twice', async () => {
  await using vendor = await startPlanningCenter();
  const { admin, id } = await newTenant({ stack });
  for (let index = 0; index < 950; index++)
    vendor.put('Person', String(index), { first_name: 'Al', last_name: `No ${index}` });
  // The people come once the import is under way.
  const underWay = () => eventually(async () => expect(await count('rh.residents', id)).toBeGreaterThan(0));
  vendor.before = ({ pathname }) => (pathname.endsWith('/people') ? underWay().then(() => undefined) : undefined);
  const credentials = { type: 'personal_access_token', application_id: 'app', secret: 'secret' };
  const { connection_id } = await admin.post('/sync/connections', {
    name: 'Church',
    adapter: 'planning_center',
    base_url: vendor.url,
    credentials,
  });
  const run = await admin.post(`/sync/connections/${connection_id}/runs`, { mode: 'full' });
  const started = await send(admin, 'imports', 'residents', people(3000));
  expect(await send(admin, 'imports', 'residents', people(3000))).toMatchObject({ import_id: started.import_id });
  await expect(send(admin, 'imports', 'residents', people(3))).rejects.toMatchObject({ code: 'IMPORT_IN_PROGRESS' });

  // It is frozen while we look, so that the kill is known to come between a core's commit and its own.
  const pid = pidOf('sync');
  await eventually(async () => {
    process.kill(pid, 'SIGSTOP');
    const [{ created_count }] = await queryOnce(stack.database_url, 'select created_count from sync.imports');
    const isMidway =
      (await count('rh.residents', id)) > created_count &&
      (await count('ce.contacts', id)) > (await count('sync.links', id));
    process.kill(pid, isMidway ? 'SIGKILL' : 'SIGCONT');
    expect(isMidway).toBe(true);
  });

  expect([rowCounts(await ended(admin, started)), await count('rh.residents', id)]).toEqual([[3000, 0, 0], 3000]);
  expect([tally(await ended(admin, run)).people, await count('ce.contacts', id)]).toEqual(['950 created', 950]);
  const offsets = vendor.requests
    .filter(({ path }) => path.endsWith('/people'))
    .map(({ query }) => Number(query.get('offset')));
  expect(offsets).toEqual([0, 100, 200, 300, 400, 500, 600, 700, 800, 900]);
});

test('an import waits for a core that is away, can be stopped, and leaves nothing of its file', async () => {
  const { admin, id } = await newTenant({ stack });
  const started = await send(admin, 'imports', 'residents', people(3000));
  await eventually(async () => expect(await count('rh.residents', id)).toBeGreaterThan(0));
  process.kill(pidOf('rh-housing'), 'SIGKILL');
  await admin.post(`/sync/imports/${started.import_id}/cancel`);
  const stopped = await ended(admin, started);
  expect([stopped.status, stopped.rejected_count, await count('rh.residents', id)]).toEqual([
    'cancelled',
    0,
    stopped.created_count,
  ]);

  const keys = `select from sync.person_keys k where organization_id = $1 and wrapped_key is not null
    and subject_id in (select subject_id from sync.events where stream_type = 'batch')`;
  await eventually(async () => expect(await queryOnce(stack.database_url, keys, [id])).toEqual([]));
  const rest = await ended(admin, await send(admin, 'imports', 'residents', people(3000)));
  expect([rowCounts(rest), await count('rh.residents', id)]).toEqual([
    [3000 - stopped.created_count, stopped.created_count, 0],
    3000,
  ]);
});
