import { createHook } from 'node:async_hooks';
import { ensureTopics, newId, Producer, pause, planTopic, rangesOf, Subscription } from '@hearth/platform/runtime';
import { eventually } from '@hearth/platform/testing';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { clusterAt, Rig, settled } from '../support/rig.ts';
import { schemas, TALLY_TOPICS, tallyService, tenantOn } from '../support/tally.ts';

const warnings = [];
process.on('warning', (warning) => warnings.push(warning.name));

let rig;

beforeAll(async () => {
  rig = await Rig.create(TALLY_TOPICS);
});
afterAll(() => rig.stop());

test('an idle service sets next to no timers, and prints no warning', async () => {
  const service = tallyService();
  const [tenant, id] = [tenantOn(await rig.start(service, { schemas })), newId()];
  await tenant.add(id, 1);
  await eventually(async () => expect(await tenant.mirror(id)).toEqual([1]));
  await settled(rig.place, [service]);

  let timers = 0;
  const hook = createHook({ init: (_id, type) => (timers += type === 'Timeout' ? 1 : 0) }).enable();
  // The stretch of idleness is the thing under test. Unrepaired, kafkajs sets a thousand a second on each connection.
  await pause(3000);
  hook.disable();
  expect(timers).toBeLessThan(150);
  expect(warnings).toEqual([]);
});

test('topics can be used the moment they have been made, even when two callers make them at once', async () => {
  const producer = new Producer(rig.cluster);
  for (let round = 0; round < 5; round++) {
    const names = [`new-${round}-a`, `new-${round}-b`];
    const plans = names.map((name) => planTopic(name, 4, 1));
    await Promise.all([ensureTopics(rig.cluster, plans), ensureTopics(rig.cluster, plans)]);
    await producer.send(
      names.flatMap((topic) =>
        Array.from({ length: 20 }, () => ({ topic, key: newId(), value: Buffer.from('x'), headers: {} })),
      ),
    );
    expect((await rangesOf(rig.cluster, names)).reduce((sum, { high }) => sum + high, 0)).toBe(40);
  }
  await producer.close();
});

test('a heartbeat that fails after its batch is done does not stop the consumer', async () => {
  const [cluster, topic] = [clusterAt(rig.place), 'beats'];
  await ensureTopics(cluster, [planTopic(topic, 1, 1)]);
  const [asked, answer] = [Promise.withResolvers(), Promise.withResolvers()];
  const heartbeat = () => (asked.resolve(), answer.promise);
  const consumer = cluster.client.consumer.bind(cluster.client);
  cluster.client.consumer = (config) => {
    const client = consumer(config);
    const run = (options) =>
      client.run({ ...options, eachBatch: (batch) => options.eachBatch({ ...batch, heartbeat }) });
    return { ...client, run };
  };
  const handled = [];
  const handle = (messages) => asked.promise.then(() => handled.push(...messages.map(({ offset }) => offset)));
  rig.own(
    new Subscription(cluster, 'beats', [topic], {
      assign: async () => ({ start: [{ topic, partition: 0, offset: handled.length }], handle }),
      onError() {},
    }),
  );
  const producer = new Producer(cluster);
  onTestFinished(() => producer.close());
  const send = () => producer.send([{ topic, key: newId(), value: Buffer.from('x'), headers: {} }]);

  await send();
  await eventually(() => expect(handled).toEqual([0]));
  answer.reject(new Error('Closed connection'));
  await send();
  await eventually(() => expect(handled).toEqual([0, 1]), 15_000);
});
