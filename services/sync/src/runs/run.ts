import { Label, Shape, type SyncMode, syncRunFinished } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, wrongStatus } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { AdapterName } from '../adapters/index.ts';
import type { Change } from '../adapters/manifest.ts';
import type { Ordered } from '../adapters/order.ts';

const { Integer, Optional } = Type;

export const runStatuses = ['queued', 'running', 'cancelling', 'completed', 'failed', 'cancelled'] as const;
const endings = ['completed', 'failed', 'blocked', 'cancelled'] as const;
export type Ending = (typeof endings)[number];

export const Counts = Shape({
  created_count: Integer(),
  updated_count: Integer(),
  unchanged_count: Integer(),
  deleted_count: Integer(),
  rejected_count: Integer(),
});
export type Counts = Static<typeof Counts>;

export const Progress = Shape({
  entity: Type.String(),
  needs: Type.Array(Type.String()),
  prefers: Type.Array(Type.String()),
  status: Label(['waiting', 'running', ...endings]),
  total_count: Optional(Integer({ description: 'As the source says' })),
  ...Counts.properties,
  failure: Optional(Type.String()),
});
export type Progress = Static<typeof Progress>;

export interface Request {
  readonly mode: SyncMode;
  readonly started_by: string;
  readonly allow_duplicates?: boolean;
  /** Of a webhook. */
  readonly changes?: readonly Change[];
  /** Of a file, by entity. */
  readonly staged?: Readonly<Record<string, { readonly batches: number; readonly records: number }>>;
  readonly warnings?: string[];
}

interface Plan extends Request {
  readonly connection_id: string;
  readonly adapter: AdapterName;
  readonly order: readonly Ordered[];
}

export interface Run extends Omit<Plan, 'order'> {
  readonly run_id: string;
  readonly status: (typeof runStatuses)[number];
  readonly entities: Progress[];
  readonly requested_at: string;
  readonly finished_at?: string;
}

const NONE: Counts = { created_count: 0, updated_count: 0, unchanged_count: 0, deleted_count: 0, rejected_count: 0 };

export const sumOf = (all: readonly Partial<Counts>[]): Counts => {
  const sum = (name: keyof Counts) => all.reduce((total, each) => total + (each[name] ?? 0), 0);
  return {
    created_count: sum('created_count'),
    updated_count: sum('updated_count'),
    unchanged_count: sum('unchanged_count'),
    deleted_count: sum('deleted_count'),
    rejected_count: sum('rejected_count'),
  };
};

export const requested = internal('sync_run_requested').of<Plan>();
export const entityBegun = internal('sync_run_entity_begun').of<{ entity: string }>();
export const counted = internal('sync_run_entity_advanced').of<
  Partial<Counts> & { entity: string; total_count?: number }
>();
export const entityEnded = internal('sync_run_entity_ended').of<{ entity: string; status: Ending; failure?: string }>();
const cancelled = internal('sync_run_cancel_requested').of<object>();
export const finished = published(syncRunFinished);

const withProgress = (state: Run, entity: string, change: (progress: Progress) => Partial<Progress>): Run => ({
  ...state,
  entities: state.entities.map((each) => (each.entity === entity ? { ...each, ...change(each) } : each)),
});

export const run = aggregate<Run>('run', { notFound: 'SYNC_RUN_NOT_FOUND' })
  .startsWith(requested, ({ streamId, data: { order, ...plan }, recordedAt }) => ({
    run_id: streamId,
    ...plan,
    status: 'queued',
    entities: order.map((each) => ({
      ...each,
      status: 'waiting',
      total_count: plan.staged?.[each.entity]?.records,
      ...NONE,
    })),
    requested_at: recordedAt,
  }))
  .on(entityBegun, (state, { data }) =>
    withProgress({ ...state, status: 'running' }, data.entity, () => ({ status: 'running' })),
  )
  .on(counted, (state, { data }) =>
    withProgress(state, data.entity, (before) => ({
      ...sumOf([before, data]),
      total_count: data.total_count ?? before.total_count,
    })),
  )
  .on(entityEnded, (state, { data }) => withProgress(state, data.entity, () => data))
  .on(cancelled, (state) => ({ ...state, status: 'cancelling' }))
  .on(finished, (state, { data, recordedAt }) => ({ ...state, status: data.status, finished_at: recordedAt }));

type RunDecision = Decision<EventOf<typeof run>>;

export const cancel = (state: Run): RunDecision =>
  state.finished_at ? wrongStatus(state) : state.status === 'cancelling' ? [] : [cancelled({})];

const isOver = ({ status }: Progress) => status !== 'waiting' && status !== 'running';

/** The next thing that the orchestrator can do: begin an entity, give one up, or end the run. Nothing, if it must wait. */
export function proceed(state: Run): RunDecision {
  const { run_id, connection_id, mode, started_by, entities } = state;
  const among = (names: readonly string[]) => entities.filter(({ entity }) => names.includes(entity));
  const ready = entities.find(
    ({ status, needs, prefers }) => status === 'waiting' && among([...needs, ...prefers]).every(isOver),
  );
  if (ready) {
    const { entity, needs } = ready;
    if (state.status === 'cancelling') return [entityEnded({ entity, status: 'cancelled' })];
    const unmet = among(needs).find(({ status }) => status !== 'completed');
    return [
      unmet
        ? entityEnded({ entity, status: 'blocked', failure: `It needs ${unmet.entity}, which did not complete.` })
        : entityBegun({ entity }),
    ];
  }
  if (state.finished_at || !entities.every(isOver)) return [];
  const status =
    (['failed', 'cancelled'] as const).find((ending) => entities.some((each) => each.status === ending)) ?? 'completed';
  const { unchanged_count: _unchanged, ...counts } = sumOf(entities);
  return [finished({ run_id, connection_id, mode, status, started_by, ...counts })];
}
