import type { Work } from '@hearth/platform';
import { abandon } from '../approvals/decisions.ts';
import { request } from '../approvals/request.ts';
import type { Db } from '../toolkit.ts';
import { nextMove, nextUndoing } from '../workflows/graph.ts';
import { EFFECTS } from '../workflows/steps.ts';
import { workflows } from '../workflows/workflow.ts';
import { begin, recordEnd, type Settlement } from './begin.ts';
import { correlation, unlist } from './correlation.ts';
import {
  currentRuns,
  type Ending,
  type Execution,
  ended,
  execution,
  failed,
  failing,
  letThrough,
  queued,
  type StepRun,
} from './execution.ts';
import { admitted, arrangeOpening, arrive, gate, leave } from './gate.ts';
import { CARRY_ON, type StepRef } from './jobs.ts';

/** A unit holds up its organization's round, so a long run of steps is cut into several. */
const MAX_MOVES_PER_UNIT = 20;

export const workflowOf = async (work: Work, { workflowId, workflowVersion }: Execution) =>
  (await workflows.at(work, workflowId, workflowVersion)).definition;

async function stopWaiting(work: Work, executionId: string, { type, stepId, waitsOn }: StepRun): Promise<void> {
  if (waitsOn && type === 'approval') await work.execute(request, waitsOn, abandon, undefined);
  if (waitsOn && type === 'wait_for_event') await work.execute(correlation, waitsOn, unlist, { executionId, stepId });
}

/** Ends an execution, and gives up every place that it holds. */
export async function end(work: Work, state: Execution, ending: Ending): Promise<void> {
  const { id, failure } = state;
  await work.append(execution, id, ended({ ending }));
  if (ending === 'failed') {
    const report = failed({
      execution_id: id,
      workflow_id: state.workflowId,
      author_id: state.authorId,
      failed_node_id: failure?.stepId,
      error_code: failure?.code,
      started_at: state.startedAt,
      failed_at: work.now,
      trigger_type: state.triggerType === 'schedule' ? 'scheduled' : state.triggerType,
      triggered_by: state.triggeredBy,
    });
    await work.append(execution, id, report);
  }
  for (const run of currentRuns(state)) if (!run.outcome) await stopWaiting(work, id, run);
  for (const { gateId } of state.gates.slice(0, state.gatesPassed + Number(state.isQueued ?? false))) {
    await work.execute(gate, gateId, leave, id);
    await arrangeOpening(work, gateId);
  }
}

/** Makes the one next move. Resolves to whether there may be another. */
async function move(work: Work<Db>, state: Execution): Promise<boolean> {
  const { id, input, failure } = state;
  if (state.ending) return false;
  if (!input) {
    await work.append(execution, id, failing({ code: 'PERSON_ERASED' }));
    await end(work, await work.load(execution, id), 'cancelled');
    return false;
  }
  if (!failure && (state.isPaused || state.isQueued)) return false;

  const passage = failure ? undefined : state.gates[state.gatesPassed];
  if (passage) {
    const { events } = await work.start(gate, passage.gateId, arrive, { ...passage, executionId: id });
    const isIn = events.some(({ type }) => type === admitted.type);
    await work.append(
      execution,
      id,
      events.length === 0 ? failing({ code: 'QUEUE_FULL' }) : isIn ? letThrough({}) : queued({}),
    );
    if (!isIn) await arrangeOpening(work, passage.gateId);
    return true;
  }

  const workflow = await workflowOf(work, state);
  const runs = currentRuns(state);
  const next = (failure ? nextUndoing : nextMove)(workflow.steps, runs);
  if (next.kind === 'begin') await begin(work, { ...state, input }, workflow, next.step);
  if (next.kind === 'fail') {
    const code = runs.find(({ stepId }) => stepId === next.stepId)?.error?.code ?? 'SERVER_ERROR';
    await work.append(execution, id, failing({ stepId: next.stepId, code }));
  }
  if (next.kind === 'end')
    await end(work, state, !failure ? 'completed' : failure.code === 'DEADLINE_PASSED' ? 'timed_out' : 'failed');
  return next.kind === 'begin' || next.kind === 'fail';
}

/** Takes an execution as far as it can go now. All that it causes carries its id, which is how loops are found. */
export async function advance(given: Work<Db>, executionId: string): Promise<void> {
  const work = given.correlated(executionId);
  for (let moves = 0; moves < MAX_MOVES_PER_UNIT; moves++) {
    if (!(await move(work, await work.load(execution, executionId)))) return;
  }
  work.schedule(CARRY_ON, { executionId });
}

export const openRun = (state: Execution, { stepId, round }: Omit<StepRef, 'executionId'>) =>
  currentRuns(state).find((run) => run.stepId === stepId && run.round === round && !run.outcome);

/** Ends a step that was under way, unless something else has. An effect that lands after a cancellation is still recorded. */
export async function settle(work: Work<Db>, ref: StepRef, result: Settlement): Promise<void> {
  const state = await work.load(execution, ref.executionId);
  const run = openRun(state, ref);
  if (!run || (state.ending && !EFFECTS.includes(run.type))) return;
  if (state.input) {
    await stopWaiting(work, state.id, run);
    await recordEnd(work.correlated(state.id), state, run.stepId, result);
  }
  await advance(work, state.id);
}
