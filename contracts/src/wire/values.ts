import { type Fields, type FieldType, UNKNOWN } from '../define/fields.ts';
import { isDate, isInstant, isRecord, isUuid } from '../formats.ts';

const DAY_MS = 86_400_000;
const MAX_UNSCALED = 10 ** 15 - 1;
const MAX_DATE_MS = Date.UTC(9999, 11, 31, 23, 59, 59, 999);
const MIN_DATE_MS = Date.UTC(1000, 0, 1);

/** A value that its contract does not allow. The message names the field and never the value. */
export class ContractViolation extends Error {
  override readonly name = 'ContractViolation';
  readonly path: string;
  constructor(path: string, expected: string) {
    super(`${path} must be ${expected}`);
    this.path = path;
  }
}

/** Values as code holds them, checked, to values as Avro writes them. */
export function toAvro(fields: Fields, value: unknown, path: string): Record<string, unknown> {
  if (!isRecord(value)) throw new ContractViolation(path, 'a record');
  for (const name in value) {
    if (!Object.hasOwn(fields, name) && value[name] !== undefined)
      throw new ContractViolation(`${path}.${name}`, 'absent');
  }
  const avro: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(fields)) {
    avro[name] = value[name] === undefined && field.isOptional ? null : write(field.type, value[name], path, name);
  }
  return avro;
}

/**
 * Values as a writer's schema gave them, checked, to values as code holds them. This is Avro's schema resolution
 * for the changes that FULL_TRANSITIVE allows; avsc's own resolver mishandles enum defaults and repeated unions.
 */
export function fromAvro(fields: Fields, avro: unknown, path: string): Record<string, unknown> {
  if (!isRecord(avro)) throw new ContractViolation(path, 'a record');
  const value: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(fields)) {
    const absent = avro[name] === null || avro[name] === undefined;
    if (!(absent && field.isOptional)) value[name] = read(field.type, avro[name], path, name);
  }
  return value;
}

function write(type: FieldType, value: unknown, path: string, name: string): unknown {
  switch (type.kind) {
    case 'date':
      if (typeof value === 'string' && isDate(value)) return Date.parse(value) / DAY_MS;
      break;
    case 'timestamp':
      if (typeof value === 'string' && isInstant(value)) return Date.parse(value);
      break;
    case 'money':
      if (typeof value === 'number' && isUnscaled(value)) return toDecimalBytes(value);
      break;
    case 'decimal': {
      const unscaled = typeof value === 'number' ? Math.round(value * 10 ** type.scale) : Number.NaN;
      if (isUnscaled(unscaled) && unscaled / 10 ** type.scale === value) return toDecimalBytes(unscaled);
      break;
    }
    case 'enum':
      if (typeof value === 'string' && type.symbols.includes(value)) return value;
      break;
    case 'list':
      if (Array.isArray(value) && value.length <= type.maxItems)
        return value.map((item) => write(type.item, item, path, name));
      break;
    case 'record':
      return toAvro(type.fields, value, `${path}.${name}`);
    default:
      if (isSameOnBothSides(type, value)) return value;
  }
  throw new ContractViolation(`${path}.${name}`, describe(type));
}

function read(type: FieldType, avro: unknown, path: string, name: string): unknown {
  switch (type.kind) {
    case 'date':
      if (typeof avro === 'number' && isCalendarTime(avro * DAY_MS))
        return new Date(avro * DAY_MS).toISOString().slice(0, 10);
      break;
    case 'timestamp':
      if (typeof avro === 'number' && isCalendarTime(avro)) return new Date(avro).toISOString();
      break;
    case 'money':
    case 'decimal': {
      const unscaled = Buffer.isBuffer(avro) ? fromDecimalBytes(avro) : Number.NaN;
      if (isUnscaled(unscaled)) return type.kind === 'decimal' ? unscaled / 10 ** type.scale : unscaled;
      break;
    }
    case 'enum':
      if (typeof avro === 'string') return type.symbols.includes(avro) ? avro : UNKNOWN;
      break;
    case 'list':
      if (Array.isArray(avro) && avro.length <= type.maxItems)
        return avro.map((item) => read(type.item, item, path, name));
      break;
    case 'record':
      return fromAvro(type.fields, avro, `${path}.${name}`);
    default:
      if (isSameOnBothSides(type, avro)) return avro;
  }
  throw new ContractViolation(`${path}.${name}`, describe(type));
}

function isSameOnBothSides(type: FieldType, value: unknown): boolean {
  if (type.kind === 'uuid') return typeof value === 'string' && isUuid(value);
  if (type.kind === 'code')
    return typeof value === 'string' && value.length <= type.maxLength && type.pattern.test(value);
  if (type.kind === 'int') return typeof value === 'number' && value === (value | 0);
  return typeof value === 'boolean';
}

function describe(type: FieldType): string {
  if (type.kind === 'enum') return `one of ${type.symbols.join(', ')}`;
  if (type.kind === 'code') return `a code of at most ${type.maxLength} characters that matches ${type.pattern.source}`;
  if (type.kind === 'list') return `a list of at most ${type.maxItems} items`;
  if (type.kind === 'decimal') return `a number with at most ${type.scale} decimals`;
  return type.kind === 'money' ? 'whole cents' : `a valid ${type.kind}`;
}

const isUnscaled = (value: number) => Number.isInteger(value) && Math.abs(value) <= MAX_UNSCALED;
const isCalendarTime = (ms: number) => ms >= MIN_DATE_MS && ms <= MAX_DATE_MS;

/** Two's complement, big-endian and as short as possible, as Java's BigInteger writes it. */
function toDecimalBytes(unscaled: number): Buffer {
  const bytes = Buffer.allocUnsafe(8);
  bytes.writeBigInt64BE(BigInt(unscaled));
  let length = 1;
  while (unscaled >= 2 ** (8 * length - 1) || unscaled < -(2 ** (8 * length - 1))) length++;
  return bytes.subarray(8 - length);
}

function fromDecimalBytes(bytes: Buffer): number {
  if (bytes.length === 0 || bytes.length > 16) return Number.NaN;
  if (bytes.length <= 6) return bytes.readIntBE(0, bytes.length);
  return Number(BigInt.asIntN(bytes.length * 8, BigInt(`0x${bytes.toString('hex')}`)));
}
