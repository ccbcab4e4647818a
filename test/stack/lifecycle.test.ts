import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ApiClient, signIn } from '@hearth/platform/runtime';
import { eventually, sharedStack } from '@hearth/platform/testing';
import { livePid, loadServices, queryOnce, startTimeOf } from '@hearth/tools';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { hearth, hearthUp, scratchFolder } from '../support/cli.ts';
import { admitSomeone, monthly } from '../support/housing.ts';
import { settled } from '../support/rig.ts';

// A second, whole stack beside the shared one, in a folder with an awkward name.
const scratch = scratchFolder();
const dir = join(scratch, "Zoë's data, 2");

let stack;

beforeAll(async () => {
  stack = await hearthUp(dir, ['--demo']);
});

afterAll(async () => {
  await stack.stop();
  rmSync(scratch, { recursive: true });
});

function descendantsOf(root) {
  const pairs = execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const below = (parent) => pairs.filter(([, ppid]) => ppid === parent).flatMap(([pid]) => [pid, ...below(pid)]);
  return below(root);
}

const api = async (...flags) =>
  new ApiClient(stack.url, (await hearth(['token', '--dir', dir, ...flags])).stdout.trim());

/** Shows that Postgres, Kafka and the services all work, by taking a new stay to the ledger. */
async function expectWorking(residents) {
  const admin = await api();
  expect((await admin.get('/rh/residents')).total_count).toBe(residents);
  const { episode_id } = await admitSomeone(admin, monthly(100, '2025-01-01'));
  expect((await admin.get(`/fa/episode-balance?episode_id=${episode_id}&as_of_date=2025-01-01`)).current_balance).toBe(
    100,
  );
}

test('it prints how to sign in, and the demo is there', async () => {
  const admin = await signIn(stack.url, JSON.parse(/\{"organization".*\}/.exec(stack.output.stdout)[0]));
  const { residences } = await admin.get('/rh/bed-board');
  expect(residences.map(({ name, occupied, available }) => [name, occupied, available])).toEqual([
    ['Cottonwood Court', 2, 2],
    ['Larkspur House', 3, 3],
    ['Ocotillo House', 1, 0],
    ['Sagebrush Lodge', 3, 0],
  ]);
  const pageOf = async (page) => (await admin.get(`/pf/notifications?page_size=100&page=${page}`)).notifications;
  const told = async () => (await Promise.all([1, 2, 3].map(pageOf))).flat().map(({ title }) => title);
  await eventually(async () => expect(await told()).toContain('Left against advice'));
  expect((await fetch(`${stack.url}/readyz`)).status).toBe(200);
  expect(stack.output.stdout).toContain(`curl -H "Authorization: Bearer $(npx hearth token --dir '`);
});

test('hearth token makes an organization once, and its tokens are worthless on the stack next door', async () => {
  const [first, again] = await Promise.all([
    api('--org', 'Harbor Light', '--role', 'finance'),
    api('--org', 'Harbor Light'),
  ]);
  const [finance, admin] = [await first.get('/pf/me'), await again.get('/pf/me')];
  expect([finance.roles, admin.roles, finance.organization_id]).toEqual([
    ['finance'],
    ['org_admin'],
    admin.organization_id,
  ]);
  expect(await again.get('/pf/organization')).toMatchObject({ name: 'Harbor Light', slug: 'harbor-light' });
  expect((await new ApiClient(sharedStack().url, again.token).request('GET', '/pf/me')).status).toBe(401);
});

test('a taken port, a taken folder and a missing stack each get a message with the remedy', async () => {
  const { port } = new URL(stack.url);
  const answers = await Promise.all([
    hearth(['up', '--dir', join(scratch, 'other'), '--port', port]),
    hearth(['up', '--dir', dir, '--port', '0']),
    hearth(['token', '--dir', join(scratch, 'none')]),
  ]);
  expect(answers.map(({ status, stderr }) => [status, stderr.trim()])).toEqual([
    [1, `Port ${port} is in use. Stop what is using it, or choose another with --port.`],
    [
      1,
      `A stack is already running in ${dir} (process ${stack.child.pid}). Stop it, or give this one its own --dir and --port.`,
    ],
    [1, `No stack is running in ${join(scratch, 'none')}. Start one with "hearth up", or name its folder with --dir.`],
  ]);
});

test('with neither Java nor Docker it says what to install, and leaves nothing running', async () => {
  const other = join(scratch, 'no-java');
  const { status, stderr } = await hearth(['up', '--dir', other, '--port', '0'], {
    JAVA_HOME: '',
    PATH: scratch,
    HEARTH_NO_DOCKER: '1',
    DATABASE_URL: 'postgres://127.0.0.1:1/none',
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining('Kafka needs Java 17 or later, or a running Docker')]);
  expect(readdirSync(join(other, 'run'))).toEqual([]);
});

test('a backup taken while it serves restores to a new stack, with its topics refilled and nothing billed twice', async () => {
  const [file, copyDir] = [join(scratch, 'backup.tgz'), join(scratch, 'copy')];
  const books = async (url, folder) =>
    new ApiClient(url, (await hearth(['token', '--dir', folder])).stdout.trim()).get('/fa/reports/trial-balance');
  const before = await books(stack.url, dir);
  const count = async (url, from) => (await queryOnce(url, `select count(*)::int from ${from}`))[0].count;
  const admissions = await count(stack.database_url, `rh.events where event = 'rh_resident_admitted'`);
  expect((await hearth(['backup', file, '--dir', dir])).status).toBe(0);
  const refusals = await Promise.all([
    hearth(['restore', file, '--dir', dir]),
    hearth(['restore', import.meta.filename, '--dir', copyDir]),
  ]);
  expect(refusals.map(({ stderr }) => stderr)).toEqual([
    expect.stringContaining('is not empty'),
    expect.stringContaining('is not a whole backup'),
  ]);
  expect(await hearth(['restore', file, '--dir', copyDir])).toMatchObject({ status: 0 });
  expect((await hearth(['keys', 'add', '--dir', copyDir])).status).toBe(0);

  const copy = await hearthUp(copyDir);
  try {
    const json = async (...args) => JSON.parse((await hearth([...args, '--dir', copyDir, '--json'])).stdout);
    await eventually(async () =>
      expect((await json('events', 'search', '--event', 'resident_admitted')).entries).toHaveLength(admissions),
    );
    await settled(
      { DATABASE_URL: copy.database_url, KAFKA_BROKERS: copy.kafka_brokers, KAFKA_PREFIX: '' },
      await loadServices(),
    );
    expect(await books(copy.url, copyDir)).toEqual(before);
    const resealed = await count(
      copy.database_url,
      '(select from rh.person_keys union all select from rh.idempotency_keys) sealed',
    );
    expect(Math.min(admissions, resealed)).toBeGreaterThan(10);
    expect((await json('keys', 'rotate', '--service', 'rh')).tasks).toMatchObject([
      { status: 'done', counts: { resealed } },
    ]);
  } finally {
    await copy.stop();
  }
});

test('Ctrl-C leaves no process, and the next start has the data, with the demo loaded only once', async () => {
  const children = descendantsOf(stack.child.pid);
  expect(children.length).toBeGreaterThan(3);
  expect((await stack.stop()).status).toBe(0);
  expect(children.filter(startTimeOf)).toEqual([]);
  stack = await hearthUp(dir, ['--demo', '--processes']);
  await expectWorking(17);
});

test('after kill -9 of hearth alone, its children stop by themselves and a start on the same port recovers', async () => {
  const children = descendantsOf(stack.child.pid);
  stack.child.kill('SIGKILL');
  stack = await hearthUp(dir, ['--port', new URL(stack.url).port]);
  expect(children.filter(startTimeOf)).toEqual([]);
  await expectWorking(18);
});

test('after kill -9 of everything at once, a start recovers', async () => {
  const servers = ['postgres', 'kafka'].map((name) => livePid(join(dir, 'run', `${name}.pid`)));
  for (const pid of new Set([stack.child.pid, ...servers, ...descendantsOf(stack.child.pid)])) {
    if (startTimeOf(pid)) process.kill(pid, 'SIGKILL');
  }
  await stack.ended;
  stack = await hearthUp(dir);
  await expectWorking(19);
});
