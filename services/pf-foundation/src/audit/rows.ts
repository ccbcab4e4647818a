import { type AuditEntry, FeedEvent } from '@hearth/contracts';
import { fromJson, idsIn, plain } from '@hearth/platform';
import type { audit_entriesModel } from '../../prisma/generated/models.ts';
import { stateView } from '../toolkit.ts';
import { auditEntry } from './entry.ts';

export const view = stateView(
  'audit_entries',
  auditEntry,
  ({ organization_id: _own, stream_id, stream_version, ...entry }) => [
    {
      ...entry,
      payload: entry.payload,
      source_stream_id: stream_id,
      source_stream_version: stream_version,
      record_ids: idsIn([stream_id, entry.payload]),
    },
  ],
);

export const toEntry = (row: audit_entriesModel): AuditEntry => ({
  ...plain(row),
  stream_id: row.source_stream_id,
  stream_version: row.source_stream_version,
  payload: row.payload === null ? undefined : fromJson(FeedEvent.properties.payload, row.payload),
});
