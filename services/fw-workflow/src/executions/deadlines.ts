import { addMinutes, type Decision, type EventOf, refuse, type Work } from '@hearth/platform';
import { timer } from '../toolkit.ts';
import type { Workflow } from '../workflows/workflow.ts';
import { advance, end, workflowOf } from './engine.ts';
import { type Execution, execution, extended, failing, sealed, timedOut, warned } from './execution.ts';
import { WATCH_DEADLINE } from './jobs.ts';

const WARNING_PERCENT = 80;

/** The warning comes when that share of the time from now until the deadline has gone. */
export function watchDeadline(work: Work, executionId: string, { deadline }: Workflow, deadlineAt: string): void {
  const minutes = (Date.parse(deadlineAt) - Date.parse(work.now)) / 60_000;
  const warnAt = addMinutes(work.now, (minutes * (deadline?.warning_percent ?? WARNING_PERCENT)) / 100);
  work.schedule(WATCH_DEADLINE, { executionId, deadlineAt, isWarning: true }, warnAt);
  work.schedule(WATCH_DEADLINE, { executionId, deadlineAt, isWarning: false }, deadlineAt);
}

export const deadlineTimer = timer<NonNullable<typeof WATCH_DEADLINE.payload>>(
  WATCH_DEADLINE.name,
  async ({ executionId, deadlineAt, isWarning }, given) => {
    const work = given.correlated(executionId);
    const state = await work.load(execution, executionId);
    if (state.ending || state.failure || state.deadlineAt !== deadlineAt) return;
    const about = {
      execution_id: executionId,
      workflow_definition_id: state.workflowId,
      author_id: state.authorId,
      deadline_at: deadlineAt,
    };
    if (isWarning) {
      if (work.now < deadlineAt) await work.append(execution, executionId, warned(about));
      return;
    }
    const { on_timeout = 'fail' } = (await workflowOf(work, state)).deadline ?? {};
    const duration_seconds = Math.round((Date.parse(work.now) - Date.parse(state.startedAt)) / 1000);
    const report = timedOut({ ...about, on_timeout, timed_out_at: work.now, duration_seconds });
    const late = await work.append(execution, executionId, report, failing({ code: 'DEADLINE_PASSED' }));
    await (on_timeout === 'cancel' ? end(work, late.state, 'cancelled') : advance(work, executionId));
  },
);

interface Extension {
  readonly minutes: number;
  readonly reason: string;
  readonly userId: string;
}

export function extend(state: Execution, { minutes, reason, userId }: Extension): Decision<EventOf<typeof execution>> {
  if (state.ending || state.failure || !state.deadlineAt) return refuse('NO_DEADLINE_TO_EXTEND');
  const change = {
    execution_id: state.id,
    previous_deadline_at: state.deadlineAt,
    new_deadline_at: addMinutes(state.deadlineAt, minutes),
    extended_by: userId,
  };
  return [extended(change, sealed(state, { reason }))];
}
