import { consumer, defineService } from '@hearth/platform';
import { migrate, startService } from '@hearth/platform/runtime';
import { loadServices } from '@hearth/tools';
import { Type } from 'typebox';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { hearth } from '../support/cli.ts';
import { newPlace, Rig } from '../support/rig.ts';
import { kit, schemas, TALLY_TOPICS, tally, tallyService } from '../support/tally.ts';

let rig;

beforeAll(async () => {
  rig = await Rig.create(TALLY_TOPICS);
});
afterAll(() => rig.stop());

test.each([undefined, 'rh.episodes', 'rh.*.view'])(
  'a service does not start with a route whose permission is %s',
  async (permission) => {
    const route = kit.query({
      path: '/open',
      summary: '',
      permission,
      response: Type.Null(),
      handle: async () => null,
    });
    await expect(rig.start(tallyService(undefined, { routes: [route] }), { schemas })).rejects.toThrow(
      'GET /api/v1/lo/open must declare a permission',
    );
  },
);

test('a service does not start under a role that bypasses row-level security', async () => {
  const { DATABASE_URL } = rig.place;
  await expect(
    rig.start(tallyService(), { schemas }, { DATABASE_URL, DATABASE_DIRECT_URL: DATABASE_URL }),
  ).rejects.toThrow('bypasses row-level security');
});

test('nor does it when only its pooled connections would', async () => {
  await expect(rig.start(tallyService(), { schemas }, { DATABASE_URL: rig.place.DATABASE_URL })).rejects.toThrow(
    'bypasses row-level security',
  );
});

test('a service does not start on a schema that is behind it', async () => {
  const environment = await rig.environmentOf(tallyService());
  const later = { ...tallyService(), migrations: new URL('../../platform/migrations/', import.meta.url) };
  await expect(startService(later, { ...environment, LOG_LEVEL: 'silent' })).rejects.toThrow('Run "hearth migrate"');
});

test('names that are stored cannot be used twice, and a core publishes only its own events', () => {
  expect(() => tallyService(undefined, { consumers: [consumer('mirror', [])] })).toThrow(
    'more than one consumer named mirror',
  );
  expect(() => defineService({ name: 'other', core: 'hr', features: [{ aggregates: [tally] }] })).toThrow(
    'other cannot publish lo_tally_added',
  );
});

test('hearth serve names every wrong setting at once, and repeats no value', async () => {
  const { status, stderr } = await hearth(['serve', 'pf-foundation'], {
    PORT: 'eighty',
    HEARTH_MASTER_KEYS: 'too-short-secret',
  });
  expect(status).toBe(1);
  expect(stderr.match(/^\w+/gm).sort()).toEqual([
    'DATABASE_URL',
    'HEARTH_JWT_PRIVATE_KEY',
    'HEARTH_JWT_PUBLIC_KEYS',
    'HEARTH_MASTER_KEYS',
    'HEARTH_OPERATOR_KEY',
    'HEARTH_SERVICE_KEY',
    'HEARTH_SERVICE_KEY_SEED',
    'KAFKA_BROKERS',
    'PORT',
  ]);
  expect(stderr).not.toContain('too-short-secret');
});

test('migrations that run at the same time apply each file once', async () => {
  const { DATABASE_URL } = await newPlace();
  const runs = await Promise.all([1, 2, 3].map(() => migrate(DATABASE_URL, tallyService())));
  expect(runs.filter((applied) => applied.length > 0)).toHaveLength(1);
});

test('hearth migrate makes schemas, roles and topics, and then has nothing to do', async () => {
  const environment = { ...(await newPlace()), KAFKA_PARTITIONS: '1' };
  const names = (await loadServices()).map(({ name }) => name);
  const first = JSON.parse((await hearth(['migrate', '--json'], environment)).stdout);
  expect(names.filter((name) => first.applied[name].length === 0)).toEqual([]);
  expect(first.topics).toHaveLength(16);
  const second = await hearth(['migrate', '--no-topics'], environment);
  expect(second.stdout).toBe(`${names.map((name) => `${name}: up to date\n`).join('')}Topics were left alone\n`);
});
