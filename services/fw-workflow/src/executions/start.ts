import { addMinutes, idsIn, mention, meter, timeZoneOf, type Work } from '@hearth/platform';
import type { Revision } from '../definitions/versioned.ts';
import type { Db } from '../toolkit.ts';
import { failureOf, type Input, scopeOf } from '../workflows/evaluate.ts';
import type { Workflow } from '../workflows/workflow.ts';
import { watchDeadline } from './deadlines.ts';
import { advance } from './engine.ts';
import { deadlineSet, type Execution, execution, failing, limited, type Origin, started } from './execution.ts';
import { passagesOf } from './gate.ts';

export const MAX_DEPTH = 10;

/** The executions that led to something. */
export interface Ancestry {
  readonly lineage: readonly string[];
  /** The nearest of them was itself cut. */
  readonly isAfterCut?: boolean;
}

/** By the first of these ids that is an execution's. */
export async function ancestryOf({ find }: Work, ids: readonly unknown[]): Promise<Ancestry> {
  const found = await Promise.all(idsIn(ids).map((id) => find(execution, id)));
  const parent = found.find((each) => each !== undefined);
  if (!parent) return { lineage: [] };
  return { lineage: [...parent.lineage, parent.workflowId], isAfterCut: parent.failure?.code === 'LOOP_DETECTED' };
}

/** Counts an execution and puts it under its limits and its deadline: when it starts, and when it is retried. */
export async function launch(given: Work<Db>, state: Execution, workflow: Workflow, input: Input): Promise<void> {
  const { id } = state;
  const work = given.correlated(id);
  try {
    const refusal = await meter(work, 'workflow_executions');
    if (refusal) throw refusal;
    const gates = passagesOf(state.workflowId, workflow, () => scopeOf({ ...state, input }, [], work.now));
    if (gates.length > 0) await work.append(execution, id, limited({ gates }));
    if (workflow.deadline) {
      const deadlineAt = addMinutes(work.now, workflow.deadline.minutes);
      await work.append(execution, id, deadlineSet({ deadlineAt }));
      watchDeadline(work, id, workflow, deadlineAt);
    }
  } catch (error) {
    await work.append(execution, id, failing({ code: failureOf(error).error?.code ?? 'SERVER_ERROR' }));
  }
  await advance(work, id);
}

/** The id comes from the cause, so that no cause starts a workflow twice, however often it is delivered. */
export async function startExecution(
  work: Work<Db>,
  id: string,
  { ownerId: workflowId, number, definition, authorId }: Revision<Workflow>,
  { isAfterCut, ...origin }: Origin & Ancestry,
  input: Input,
): Promise<void> {
  const isLoop = origin.lineage.includes(workflowId) || origin.lineage.length >= MAX_DEPTH;
  // A cut is reported with an event. If that could lead to another report, the reports would be the loop.
  if (isLoop && isAfterCut) return;
  const [existing, timeZone] = await Promise.all([
    work.find(execution, id),
    timeZoneOf(work, undefined),
    mention(work, id, idsIn(input.trigger)),
  ]);
  if (existing) return;
  const start = { ...origin, workflowId, workflowVersion: number, authorId, timeZone };
  const { state } = await work.append(execution, id, started(start, { subjectId: id, details: { input } }));
  if (!isLoop) return launch(work, state, definition, input);
  await work.append(execution, id, failing({ code: 'LOOP_DETECTED' }));
  await advance(work, id);
}
