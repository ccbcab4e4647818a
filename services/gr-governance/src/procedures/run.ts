import { procedureExecutionCompleted } from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { procedure_runsModel } from '../../prisma/generated/models.ts';

export const runStatuses = ['in_progress', 'completed', 'abandoned'] as const;

export interface Run extends Row<procedure_runsModel> {
  /** Of the procedure. */
  readonly owner_user_id: string;
}

export const started =
  internal('gr_procedure_run_started').of<
    Omit<Run, 'run_id' | 'status' | 'done_count' | 'started_at' | 'completed_at'>
  >();
export const stepDone = internal('gr_procedure_step_done').of<{ step: number }>();
export const completed = published(procedureExecutionCompleted);
export const abandoned = internal('gr_procedure_run_abandoned').of<object>();

export const run = aggregate<Run>('procedure_run', { notFound: 'PROCEDURE_RUN_NOT_FOUND' })
  .startsWith(started, ({ streamId, data, recordedAt }) => ({
    run_id: streamId,
    ...data,
    status: 'in_progress',
    done_count: 0,
    started_at: recordedAt,
  }))
  .on(stepDone, (state, { data }) => ({ ...state, done_count: data.step }))
  .on(completed, (state, { data }) => ({ ...state, status: 'completed', completed_at: data.completed_at }))
  .on(abandoned, (state) => ({ ...state, status: 'abandoned' }));

type RunDecision = Decision<EventOf<typeof run>>;

/** Naming the step keeps a double click from passing over the next one. */
export function doStep(state: Run, { step, by }: { step: number; by: string }, completed_at: string): RunDecision {
  const { run_id, procedure_id, owner_user_id, context_type, context_id } = state;
  if (state.user_id !== by) return refuse('PROCEDURE_RUN_NOT_FOUND');
  if (state.status !== 'in_progress') return wrongStatus(state);
  if (step !== state.done_count + 1) return refuse('STEP_OUT_OF_ORDER', { next_step: state.done_count + 1 });
  const end = completed({
    execution_id: run_id,
    procedure_id,
    owner_user_id,
    executed_by: by,
    completed_at,
    context_type,
    context_id,
  });
  return step < state.step_count ? [stepDone({ step })] : [stepDone({ step }), end];
}

export const abandon = (state: Run): RunDecision =>
  state.status === 'in_progress' ? [abandoned({})] : wrongStatus(state);
