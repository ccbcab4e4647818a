import { createHash } from 'node:crypto';
import { type Static, Type } from 'typebox';
import { isRecord } from './formats.ts';
import { FeedEvent } from './http/foundation.ts';
import { Shape } from './http/shapes.ts';

const link = { sequence: Type.Integer(), hash: Type.String() };

export const AuditEntry = Shape({ ...FeedEvent.properties, ...link });
export type AuditEntry = Static<typeof AuditEntry>;

export const AuditChainPage = Shape({ end: Shape(link), entries: Type.Array(AuditEntry) });
export type AuditChainPage = Static<typeof AuditChainPage>;

export const FIRST_HASH = '0'.repeat(64);

const withSortedKeys = (_key: string, value: unknown) =>
  isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** JSON in which equal values give equal text. */
export const canonicalJson = (value: unknown): string => JSON.stringify(value, withSortedKeys);

/** Stored chains depend on this list and its order, so neither may ever change. */
const HASHED = [
  'organization_id',
  'event_id',
  'event',
  'event_version',
  'publisher',
  'occurred_at',
  'user_id',
  'site_id',
  'correlation_id',
  'causation_id',
  'stream_id',
  'stream_version',
  'payload',
] as const;

export const auditHash = (previous: string, sequence: number, event: FeedEvent): string =>
  createHash('sha256')
    .update(canonicalJson([previous, sequence, ...HASHED.map((field) => event[field] ?? null)]))
    .digest('hex');
