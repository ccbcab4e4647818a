import { eventsOf } from '../../define/event.ts';
import { int, oneOf, uuid } from '../../define/fields.ts';
import { importKinds, syncModes } from '../../vocabulary/sync.ts';

const event = eventsOf('sync', 'domain_events');

const ending = { status: oneOf('completed', 'failed', 'cancelled'), started_by: uuid };

export const syncImportFinished = event(
  'sync_import_finished',
  'An import has ended. The counts are of rows.',
  {
    import_id: uuid,
    kind: oneOf(...importKinds),
    ...ending,
    created_count: int,
    skipped_count: int,
    rejected_count: int,
  },
  { withheld: { file_name: 'text' } },
);

export const syncRunFinished = event('sync_run_finished', 'A sync from another system has ended.', {
  run_id: uuid,
  connection_id: uuid,
  mode: oneOf(...syncModes),
  ...ending,
  created_count: int,
  updated_count: int,
  deleted_count: int,
  rejected_count: int,
});
