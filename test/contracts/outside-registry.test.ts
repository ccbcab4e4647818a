import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  avroSchema,
  createOpener,
  frame,
  paymentReceived,
  pfOrganizationCreated,
  registrations,
  rhBedReleased,
  subjectOf,
} from '@hearth/contracts';
import { newId, schemaSourceOf } from '@hearth/platform/runtime';
import { eventually, newTenant, tap } from '@hearth/platform/testing';
import { expect, onTestFinished, test } from 'vitest';
import { hearth, hearthUp, scratchFolder } from '../support/cli.ts';
import { listener, sender } from '../support/courier.ts';
import { FIRST_OUTSIDE_ID, playRegistry } from '../support/outside-registry.ts';
import { clusterAt, newPlace, Rig } from '../support/rig.ts';

function folder() {
  const path = scratchFolder();
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** With `prefix`, it already holds every frozen schema. */
async function outside(prefix?) {
  const registry = await playRegistry();
  onTestFinished(() => registry.stop());
  for (const { subject, schema } of prefix === undefined ? [] : registrations(prefix))
    registry.registered.push({ subject, schema: JSON.stringify(schema) });
  return registry;
}

const unavailable = (words) => ({ name: 'SchemasUnavailable', message: expect.stringContaining(words) });
const push = (environment, ...flags) => hearth(['contracts', 'push', ...flags], environment);

test('push registers every frozen schema as FULL_TRANSITIVE, once; a dry run changes nothing', async () => {
  const registry = await outside();
  const environment = { ...registry.environment, KAFKA_PREFIX: 'west.' };
  const ours = registrations('west.');
  const reported = async (...flags) => JSON.parse((await push(environment, '--json', ...flags)).stdout).schemas;

  expect((await reported('--dry-run')).map(({ outcome }) => outcome)).toEqual(ours.map(() => 'missing'));
  expect([registry.registered, registry.levels]).toEqual([[], new Map()]);

  expect(await reported()).toEqual(
    ours.map(({ event, version, subject }, index) => ({
      event,
      version,
      subject,
      id: FIRST_OUTSIDE_ID + index,
      outcome: 'registered',
    })),
  );
  expect(registry.levels).toEqual(new Map(ours.map(({ subject }) => [subject, 'FULL_TRANSITIVE'])));
  expect(registry.levels.has('west.fa_events-hearth.fa.PaymentReceived')).toBe(true);
  expect((await push(environment)).stdout).toContain(`Registered 0 of ${ours.length} schemas`);
});

test('push says why it failed, and shows no password', async () => {
  const registry = await outside();
  registry.registered.push({ subject: subjectOf(paymentReceived), schema: '"int"' });
  for (const [environment, words] of [
    [{}, 'SCHEMA_REGISTRY_URL is not set'],
    [{ SCHEMA_REGISTRY_URL: registry.url.replace('//', '//hearth:s3cret@') }, 'answered 401. Check its credentials'],
    [registry.environment, /payment_received v1 was not pushed .* error 409: .* incompatible/],
  ]) {
    const { status, stderr } = await push(environment);
    expect(status).toBe(1);
    expect(stderr).toMatch(words);
    expect(stderr).not.toContain('s3cret');
  }
});

test('a service signs in by password, by token or through the URL, and half a login stops it', async () => {
  const registry = await outside('');
  const { url, environment } = registry;
  for (const each of [
    environment,
    { SCHEMA_REGISTRY_URL: `${url}/`, SCHEMA_REGISTRY_TOKEN: 't0ken' },
    { SCHEMA_REGISTRY_URL: url.replace('//', '//hearth:s3cret%3A%2F%40@') },
  ])
    expect(await schemaSourceOf(each).idOf('payment_received', 1)).toBe(registry.idOf(subjectOf(paymentReceived)));
  expect(() => schemaSourceOf({ ...environment, SCHEMA_REGISTRY_PASSWORD: '' })).toThrow('Set both');
  expect(() => schemaSourceOf({ SCHEMA_REGISTRY_URL: 'registry:8081' })).toThrow('SCHEMA_REGISTRY_URL must be a URL');
  expect(() => schemaSourceOf({ ...environment, SCHEMA_CACHE_DIR: import.meta.filename })).toThrow('SCHEMA_CACHE_DIR');
});

test("only the registry's own word makes a schema unknown; any other failure is an outage", async () => {
  const registry = await outside();
  registry.registered.push(
    { subject: 'theirs', schema: 'message Theirs {}', schemaType: 'PROTOBUF' },
    { subject: 'refers', schema: '"some.OtherRecord"' },
  );
  const schemas = schemaSourceOf(registry.environment);
  const open = (id) => createOpener(schemas)(frame(id, Buffer.alloc(4)));
  await expect(open(7)).rejects.toMatchObject({ code: 'UNKNOWN_SCHEMA' });
  await expect(open(FIRST_OUTSIDE_ID)).rejects.toMatchObject({ code: 'UNKNOWN_SCHEMA' });
  await expect(open(FIRST_OUTSIDE_ID + 1)).rejects.toMatchObject({ code: 'BAD_AVRO' });
  await expect(schemas.idOf('payment_received', 1)).rejects.toMatchObject(unavailable('hearth contracts push'));
  for (const [outage, words] of [
    ['hang up', 'cannot be reached'],
    [[404, {}], 'Check its address'],
    [[200, { schema: ' '.repeat(3e6) }], 'Check its address'],
    [[403, {}], 'Check its credentials'],
    [[500, { error_code: 50001, message: 'Store failed' }], 'error 50001: Store failed'],
  ]) {
    registry.outage = outage;
    await expect(open(7)).rejects.toMatchObject(unavailable(words));
  }
});

test('ids are learned ahead of need and outlast a restart, but never overrule the registry or serve another', async () => {
  const registry = await outside('');
  const environment = { ...registry.environment, SCHEMA_CACHE_DIR: folder() };
  const id = registry.idOf(subjectOf(rhBedReleased));
  const running = schemaSourceOf(environment);
  await running.warm();
  registry.outage = 'hang up';
  for (const schemas of [running, schemaSourceOf(environment)]) {
    expect(await schemas.idOf('rh_bed_released', 1)).toBe(id);
    expect(await schemas.schemaOf(id)).toEqual(avroSchema(rhBedReleased));
  }
  const elsewhere = schemaSourceOf({ ...environment, SCHEMA_REGISTRY_URL: `${registry.url}2` });
  await expect(elsewhere.idOf('rh_bed_released', 1)).rejects.toMatchObject(unavailable('cannot be reached'));

  registry.outage = undefined;
  registry.registered.unshift({ subject: 'rebuilt', schema: '"int"' });
  const restarted = schemaSourceOf(environment);
  expect(await restarted.idOf('rh_bed_released', 1)).toBe(id + 1);
  await restarted.warm();
});

test('with nothing cached, an outage pauses the relay and the consumer and parks nothing; with a cache, events flow', async () => {
  const SCHEMA_CACHE_DIR = folder();
  const rig = await Rig.create(['fa_events']);
  const registry = await outside(rig.place.KAFKA_PREFIX);
  onTestFinished(() => rig.stop());
  const [finance, housing] = [sender(paymentReceived), listener('rh', paymentReceived)];
  const start = ({ service }, more?) => rig.start(service, {}, { ...registry.environment, ...more });
  const hasPaused = (what) =>
    eventually(() =>
      expect(rig.logs.some((line) => line.includes(`${what} is paused`) && line.includes('SchemasUnavailable'))).toBe(
        true,
      ),
    );
  const id = newId();
  const payments = [100, 200].map((payment_amount) => ({
    episode_id: id,
    payment_id: newId(),
    payment_amount,
    payment_method: 'cash',
    payment_date: '2026-03-10',
    new_balance: 0,
    payment_status: 'current',
  }));
  const heard = payments.map((payload) => ({ version: 1, payload }));

  registry.outage = 'hang up';
  const publisher = await start(finance, { SCHEMA_CACHE_DIR });
  await finance.send(publisher, id, payments[0]);
  await hasPaused('The relay');
  expect(await rig.sql('select event from fa.outbox')).toEqual([{ event: 'payment_received' }]);
  registry.outage = undefined;
  await eventually(async () => expect(await rig.sql('select from fa.outbox')).toEqual([]));
  await publisher.stop();

  registry.outage = 'hang up';
  const consumer = await start(housing);
  await hasPaused('A consumer');
  await finance.send(await start(finance, { SCHEMA_CACHE_DIR }), id, payments[1]);
  await eventually(async () => expect(await rig.sql('select from fa.outbox')).toEqual([]));
  expect(await rig.sql('select from rh.parked_events')).toEqual([]);
  expect(await housing.heard(consumer, id)).toBeUndefined();

  registry.outage = undefined;
  await eventually(async () => expect(await housing.heard(consumer, id)).toEqual(heard));
  const theirs = registry.idOf(subjectOf(paymentReceived, rig.place.KAFKA_PREFIX));
  const messages = await rig.tap(['fa_events']).caughtUp();
  expect(messages.map(({ value }) => value.readInt32BE(1))).toEqual([theirs, theirs]);
});

test('hearth up pushes to the registry that it is given, and its services use the ids from there', async () => {
  const dir = folder();
  const [registry, place] = await Promise.all([outside(), newPlace()]);
  const stack = await hearthUp(dir, [], { ...place, ...registry.environment });
  const topic = tap(clusterAt(place), ['org_data_changes']);
  onTestFinished(() => Promise.all([topic.stop(), stack.stop()]));
  expect(stack.schema_registry_url).toBe(registry.url);
  const tenant = await newTenant({ stack });
  await eventually(async () => expect(await tenant.published('pf_organization_created')).toHaveLength(1));
  const created = (await topic.caughtUp()).find(({ headers }) => headers.event === 'pf_organization_created');
  expect(created.value.readInt32BE(1)).toBe(registry.idOf(subjectOf(pfOrganizationCreated, place.KAFKA_PREFIX)));
  expect(readdirSync(join(dir, 'schemas'))).toHaveLength(1);
});
