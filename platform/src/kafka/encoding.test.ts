import * as fc from 'fast-check';
import kafkajs from 'kafkajs';
import { afterAll, expect, test, vi } from 'vitest';
import { fastProtocol, hashOfKey, kafkajsProtocol } from './encoding.ts';

const text = fc.string({ unit: 'grapheme', maxLength: 80 });
const bytes = fc.uint8Array({ maxLength: 20_000, size: 'large' }).map((each) => Buffer.from(each));
const message = fc.record({
  key: fc.oneof(text, bytes, fc.constant(null)),
  value: fc.oneof(bytes, fc.constant(null)),
  headers: fc.dictionary(text, text, { maxKeys: 4 }),
});
const partition = fc.record({
  partition: fc.nat(50),
  messages: fc.array(message, { minLength: 1, maxLength: 80, size: 'max' }),
});
const topicData = fc.array(fc.record({ topic: text, partitions: fc.array(partition, { maxLength: 2 }) }), {
  maxLength: 2,
});

afterAll(() => vi.restoreAllMocks());

test('a request has the bytes that kafkajs would give it', async () => {
  vi.spyOn(Date, 'now').mockReturnValue(1_773_144_000_000);
  const encoded = async (protocol, produce) => (await protocol({ version: 7 })(produce).request.encode()).buffer;
  await fc.assert(
    fc.asyncProperty(topicData, async (data) => {
      const produce = { acks: -1, timeout: 10_000, producerId: -1, producerEpoch: 0, topicData: data };
      expect((await encoded(fastProtocol, produce)).equals(await encoded(kafkajsProtocol, produce))).toBe(true);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test("a key goes to the partition that kafkajs's port of Java's partitioner chooses", async () => {
  const theirs = kafkajs.Partitioners.DefaultPartitioner();
  const partitionMetadata = Array.from({ length: 997 }, (_, partitionId) => ({ partitionId, leader: 0 }));
  await fc.assert(
    fc.property(fc.oneof(fc.uuid(), fc.string({ unit: 'grapheme', minLength: 1 })), (key) => {
      expect(hashOfKey(key) % 997).toBe(theirs({ topic: 'a', partitionMetadata, message: { key } }));
    }),
    { seed: 1, numRuns: 1000 },
  );
});
