import { readFileSync, rmSync } from 'node:fs';
import { newId, openDatabase } from '@hearth/platform/runtime';
import { eventually } from '@hearth/platform/testing';
import { freePort, StackDirectory, startPostgres, startProxy } from '@hearth/tools';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.ts';
import { Rig, settled } from '../support/rig.ts';
import { add, kit, schemas, TALLY_TOPICS, tally, tallyService, tenantOn } from '../support/tally.ts';

// This suite stops Postgres, so it has a server of its own.

const later = kit.timer('later', ({ id }, { start }) => start(tally, id, add, { tally_id: id, amount: 1 }));
let beforeMirroring;
const service = tallyService(() => beforeMirroring?.(), { jobs: [later] });
const directory = new StackDirectory(scratchFolder());

let port, postgres, rig, running;

beforeAll(async () => {
  directory.claim();
  port = await freePort();
  postgres = await startPostgres(directory, { port });
  rig = await Rig.create(TALLY_TOPICS, postgres.url);
  running = await rig.start(service, { schemas });
});

afterAll(async () => {
  await rig.stop();
  await postgres.stop();
  rmSync(directory.path, { recursive: true });
});

const statusOf = async (path) => (await fetch(running.url + path)).status;

test('when Postgres stops in the middle of a reaction, everything pauses, parks nothing and resumes unaided', async () => {
  const [tenant, id, timed] = [tenantOn(running), newId(), newId()];
  let stopping;
  beforeMirroring = () => (stopping ??= postgres.stop());
  await tenant.add(id, 1);
  await eventually(() => expect(stopping).toBeDefined());
  await stopping;

  await expect(tenant.add(id, 100)).rejects.toMatchObject({ name: 'DatabaseUnavailable' });
  expect([await statusOf('/readyz'), await statusOf('/healthz')]).toEqual([503, 200]);
  // More failures than an event is allowed before it becomes a dead letter.
  await eventually(() =>
    expect(rig.logs.filter((line) => line.includes('"consumer":"mirror"')).length).toBeGreaterThan(6),
  );

  postgres = await startPostgres(directory, { port });
  await rig.sql(`select setval('lo.outbox_id_seq', 5000000000)`);
  await tenant.add(id, 2);
  await tenant.run(async ({ schedule }) => schedule(later, { id: timed }));
  await eventually(async () => expect([await tenant.mirror(id), await tenant.mirror(timed)]).toEqual([[1, 2], [1]]));
  await settled(rig.place, [service]);
  expect(await rig.sql('select * from lo.parked_events')).toEqual([]);
  expect(await statusOf('/readyz')).toBe(200);
});

async function whileTriggered(definition, body, run) {
  await rig.sql(
    `create or replace function lo.trap() returns trigger language plpgsql as $$ begin ${body}; return null; end $$`,
  );
  await rig.sql(`${definition} for each row when (new.total = 13) execute function lo.trap()`);
  try {
    await run();
  } finally {
    await rig.sql('drop trigger trap on lo.tallies');
  }
}

/** A command with an event, a view row, an outbox row and a timer, beside one that must not suffer for it. */
async function expectAllOrNothing(failure, { sparesNeighbour }) {
  const [tenant, doomed, neighbour] = [tenantOn(running), newId(), newId()];
  const [failed, other] = await Promise.allSettled([
    tenant.run(async ({ start, schedule }) => {
      schedule(later, { id: doomed }, '2099-01-01T00:00:00.000Z');
      await start(tally, doomed, add, { tally_id: doomed, amount: 13 });
    }),
    tenant.add(neighbour, 1),
  ]);
  expect(failed.reason).toMatchObject(failure);
  expect(other.status).toBe(sparesNeighbour ? 'fulfilled' : 'rejected');
  await settled(rig.place, [service]);
  const traces = await rig.sql(
    `select stream_id from lo.events where organization_id = $1 union select stream_id from lo.tallies where organization_id = $1
     union select (payload->'payload'->>'id')::uuid from lo_jobs._private_jobs`,
    [tenant.organizationId],
  );
  expect(traces).toEqual(sparesNeighbour ? [{ stream_id: neighbour }] : []);
}

test('a failure at COMMIT is reported, and leaves nothing', () =>
  whileTriggered(
    'create constraint trigger trap after insert on lo.tallies initially deferred',
    "raise exception 'no'",
    () => expectAllOrNothing({ code: 'P0001' }, { sparesNeighbour: true }),
  ));

test('a timeout in the middle of a commit is reported, and leaves nothing', () =>
  whileTriggered('create trigger trap after insert on lo.tallies', 'perform pg_sleep(60)', () =>
    expectAllOrNothing({ code: '57014' }, { sparesNeighbour: true }),
  ));

test('a connection lost in the middle of a commit is reported, and is never run again on a guess', () =>
  whileTriggered(
    'create trigger trap after insert on lo.tallies',
    'perform pg_terminate_backend(pg_backend_pid()), pg_sleep(1)',
    () => expectAllOrNothing({ name: 'DatabaseUnavailable' }, { sparesNeighbour: false }),
  ));

test.each([
  ['cut as the read ends', (_db, cut) => cut(), 'DatabaseUnavailable'],
  ['cut before a query', (db, cut) => (cut(), db.tallies.findMany()), 'DatabaseUnavailable'],
  [
    'cut during a raw query',
    (db, cut) => (setTimeout(() => cut(), 100), db.$executeRaw`select pg_sleep(5)`),
    'DatabaseUnavailable',
  ],
  ['ended by the server', (db) => db.$queryRaw`select pg_terminate_backend(pg_backend_pid())`, 'DatabaseUnavailable'],
  ['sound, and whose query is wrong', (db) => db.$queryRaw`select 1 / 0`, 'PrismaClientKnownRequestError'],
])('a read whose connection is %s gives the right kind of failure', async (_, body, name) => {
  const proxy = await startProxy(port);
  const url = Object.assign(new URL(rig.place.DATABASE_URL), { port: proxy.port }).href;
  const database = openDatabase(url, { name: 'reads', size: 1 });
  const reader = service.openReader(database);
  await expect(reader.read(newId(), async (db) => body(db, proxy.cut))).rejects.toMatchObject({ name });
  await reader.close();
  await database.close();
  await proxy.stop();
});

test("a row that Postgres rejects is not quoted in the server's log", async () => {
  const id = newId();
  await expect(tenantOn(running).add(id, 666)).rejects.toMatchObject({ constraint: 'unlucky' });
  const log = readFileSync(directory.logFile('postgres'), 'utf8');
  expect([log.includes('unlucky'), log.includes(id)]).toEqual([true, false]);
});
