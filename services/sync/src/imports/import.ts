import { type ImportKind, syncImportFinished } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, wrongStatus } from '@hearth/platform';
import type { Heading } from './problems.ts';

export const importStatuses = ['running', 'cancelling', 'completed', 'failed', 'cancelled'] as const;

/** Of rows. Skipped ones had been imported before. */
export interface Counts {
  readonly created_count: number;
  readonly skipped_count: number;
  readonly rejected_count: number;
}

interface Plan {
  readonly kind: ImportKind;
  readonly row_count: number;
  readonly batchCount: number;
  readonly allow_duplicates?: boolean;
  readonly started_by: string;
}

/** What came from the file. */
interface Source {
  readonly file_name?: string;
  readonly headings: readonly Heading[];
  readonly warnings: readonly string[];
}

/** The next unit to write. */
export interface Place {
  readonly batch: number;
  readonly unit: number;
}

export interface Import extends Plan, Source, Counts {
  readonly import_id: string;
  readonly status: (typeof importStatuses)[number];
  readonly place: Place;
  readonly failure?: string;
  readonly started_at: string;
  readonly finished_at?: string;
}

export const started = internal('sync_import_started').of<Plan>().withPersonal<Source>();
export const advanced = internal('sync_import_advanced').of<Counts & { place: Place }>();
const cancelled = internal('sync_import_cancel_requested').of<object>();
const failed = internal('sync_import_failed').of<{ failure: string }>();
const finished = published(syncImportFinished);

export const fileImport = aggregate<Import>('import', { notFound: 'IMPORT_NOT_FOUND' })
  .startsWith(started, ({ streamId, data, personal, recordedAt }) => ({
    import_id: streamId,
    ...data,
    headings: [],
    warnings: [],
    ...personal,
    status: 'running',
    place: { batch: 0, unit: 0 },
    created_count: 0,
    skipped_count: 0,
    rejected_count: 0,
    started_at: recordedAt,
  }))
  .on(advanced, (state, { data }) => ({
    ...state,
    place: data.place,
    created_count: state.created_count + data.created_count,
    skipped_count: state.skipped_count + data.skipped_count,
    rejected_count: state.rejected_count + data.rejected_count,
  }))
  .on(cancelled, (state) => ({ ...state, status: 'cancelling' }))
  .on(failed, (state, { data }) => ({ ...state, ...data }))
  .on(finished, (state, { data, recordedAt }) => ({ ...state, status: data.status, finished_at: recordedAt }));

type ImportDecision = Decision<EventOf<typeof fileImport>>;

export const cancel = (state: Import): ImportDecision =>
  state.finished_at ? wrongStatus(state) : state.status === 'running' ? [cancelled({})] : [];

export function end(state: Import, failure: string | undefined): ImportDecision {
  const { import_id, kind, started_by, created_count, skipped_count, rejected_count } = state;
  const status = failure ? 'failed' : state.place.batch < state.batchCount ? 'cancelled' : 'completed';
  return [
    ...(failure ? [failed({ failure })] : []),
    finished({ import_id, kind, status, started_by, created_count, skipped_count, rejected_count }),
  ];
}
