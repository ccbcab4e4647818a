import { createRequire } from 'node:module';

// kafkajs makes six 512-byte buffers for each record and hashes its key with BigInts, which was two thirds of the
// relay's work. These give the same bytes and the same partitions; the test beside this file holds them to that.

interface PlainRecord {
  readonly key?: string | Buffer | null;
  readonly value?: string | Buffer | null;
  readonly headers?: Readonly<Record<string, unknown>>;
  readonly timestamp?: string;
}

interface PartitionData {
  readonly partition: number;
  readonly firstSequence?: number;
  readonly messages: readonly PlainRecord[];
}

interface Produce {
  readonly acks: number;
  readonly timeout: number;
  readonly compression?: number;
  readonly transactionalId?: string;
  readonly producerId?: unknown;
  readonly producerEpoch?: number;
  readonly topicData: readonly { readonly topic: string; readonly partitions: readonly PartitionData[] }[];
}

interface Encoder {
  writeInt16(value: number): Encoder;
  writeInt32(value: number): Encoder;
  writeString(value: string | null): Encoder;
  writeBytes(value: Buffer): Encoder;
}

type Protocol = (wanted: { version: number }) => (produce: Produce) => { request: { encode(): Promise<Encoder> } };

const require = createRequire(import.meta.url);
const Encoder: new () => Encoder = require('kafkajs/src/protocol/encoder');
const crc32c: (bytes: Buffer) => number = require('kafkajs/src/protocol/recordBatch/crc32C');
const definition: { protocol: Protocol } = require('kafkajs/src/protocol/requests/produce');

/** Java's `Utils.murmur2`, made positive. */
export function hashOfKey(key: string | Buffer): number {
  const bytes = typeof key === 'string' ? Buffer.from(key) : key;
  const mix = (value: number) => Math.imul(value, 0x5bd1e995);
  const rest = bytes.length % 4;
  let hash = 0x9747b28c ^ bytes.length;
  for (let at = 0; at < bytes.length - rest; at += 4) {
    const word = mix(bytes.readInt32LE(at));
    hash = mix(hash) ^ mix(word ^ (word >>> 24));
  }
  if (rest > 0) hash = mix(hash ^ bytes.readUIntLE(bytes.length - rest, rest));
  hash = mix(hash ^ (hash >>> 13));
  return (hash ^ (hash >>> 15)) & 0x7fffffff;
}

const zigzag = (value: number) => (value << 1) ^ (value >> 31);
const sizeOfVarint = (value: number) => Math.max(1, Math.ceil((32 - Math.clz32(zigzag(value))) / 7));

type Part = string | Buffer | null | undefined;
const lengthOf = (part: Part) => (part === null || part === undefined ? -1 : Buffer.byteLength(part));

const BATCH_HEADER_BYTES = 61;
const CHECKED_FROM = 21;

/** A record batch of format 2, uncompressed and from no particular producer. */
function encodeBatch({ messages, firstSequence = 0 }: PartitionData, producerEpoch: number): Buffer {
  let size = BATCH_HEADER_BYTES;
  const records = messages.map(({ key, value, headers = {} }, index) => {
    const parts: Part[] = [key, value];
    for (const name in headers) parts.push(name, String(headers[name]));
    const lengths = parts.map(lengthOf);
    let body = 2 + sizeOfVarint(index) + sizeOfVarint(parts.length / 2 - 1);
    for (const length of lengths) body += sizeOfVarint(length) + Math.max(0, length);
    size += sizeOfVarint(body) + body;
    return { parts, lengths, body };
  });

  const batch = Buffer.alloc(size);
  const now = BigInt(Date.now());
  batch.writeInt32BE(size - 12, 8);
  batch.writeInt8(2, 16);
  batch.writeInt32BE(records.length - 1, 23);
  batch.writeBigInt64BE(now, 27);
  batch.writeBigInt64BE(now, 35);
  batch.writeBigInt64BE(-1n, 43);
  batch.writeInt16BE(producerEpoch, 51);
  batch.writeInt32BE(firstSequence, 53);
  let at = batch.writeInt32BE(records.length, 57);
  function writeVarint(value: number): void {
    let rest = zigzag(value);
    for (; rest > 0x7f; rest >>>= 7) batch[at++] = rest | 0x80;
    batch[at++] = rest;
  }
  for (const [index, { parts, lengths, body }] of records.entries()) {
    writeVarint(body);
    // Its attributes, and its time after the batch's, are both zero.
    at += 2;
    writeVarint(index);
    for (const [place, part] of parts.entries()) {
      writeVarint(lengths[place] ?? -1);
      if (part) at += typeof part === 'string' ? batch.write(part, at) : part.copy(batch, at);
      if (place === 1) writeVarint(parts.length / 2 - 1);
    }
  }
  batch.writeUInt32BE(crc32c(batch.subarray(CHECKED_FROM)), CHECKED_FROM - 4);
  return batch;
}

function encodeRequest({ acks, timeout, producerEpoch = 0, topicData }: Produce): Encoder {
  const request = new Encoder().writeString(null).writeInt16(acks).writeInt32(timeout).writeInt32(topicData.length);
  for (const { topic, partitions } of topicData) {
    request.writeString(topic).writeInt32(partitions.length);
    for (const data of partitions) request.writeInt32(data.partition).writeBytes(encodeBatch(data, producerEpoch));
  }
  return request;
}

const isPlainRecord = ({ timestamp, headers = {} }: PlainRecord) =>
  timestamp === undefined && Object.values(headers).every((value) => typeof value === 'string');

const isPlain = ({ compression, transactionalId, producerId = -1, topicData }: Produce) =>
  !compression &&
  !transactionalId &&
  producerId === -1 &&
  topicData.every(({ partitions }) => partitions.every(({ messages }) => messages.every(isPlainRecord)));

export const kafkajsProtocol = definition.protocol;

/** Versions 3 to 7 of the request have one layout. Whatever our producer does not send is left to kafkajs. */
export const fastProtocol: Protocol = (wanted) => (produce) => {
  const exchange = kafkajsProtocol(wanted)(produce);
  if (wanted.version >= 3 && isPlain(produce)) exchange.request.encode = async () => encodeRequest(produce);
  return exchange;
};

definition.protocol = fastProtocol;
