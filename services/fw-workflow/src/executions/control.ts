import { type Decision, type EventOf, refuse, type Work } from '@hearth/platform';
import type { Db } from '../toolkit.ts';
import { undoneBy } from '../workflows/steps.ts';
import type { Workflow } from '../workflows/workflow.ts';
import { advance, end, workflowOf } from './engine.ts';
import { type Execution, execution, pauseSet, retried } from './execution.ts';
import { launch } from './start.ts';

type Event = EventOf<typeof execution>;

export function setPaused(state: Execution, isPaused: boolean): Decision<Event> {
  if (state.ending || state.failure) return refuse('EXECUTION_NOT_ACTIVE');
  return isPaused === (state.isPaused ?? false) ? [] : [pauseSet({ isPaused })];
}

export function retry({ ending, failure, runs, input }: Execution, { steps }: Workflow): Decision<Event> {
  const no = (reason: string) => refuse('EXECUTION_NOT_RETRYABLE', { reason });
  if (!input) return refuse('PERSON_ERASED');
  if (ending !== 'failed' && ending !== 'timed_out') return no('It has not failed.');
  if (failure?.code === 'LOOP_DETECTED') return no('It would close a loop.');
  const wasUndone = steps.some((step) => undoneBy(step) && runs.some(({ stepId }) => stepId === step.id));
  return wasUndone ? no('Its earlier steps have been undone.') : [retried({})];
}

type Control = (work: Work<Db>, state: Execution) => Promise<unknown>;

export const controls: Readonly<Record<string, readonly [summary: string, run: Control]>> = {
  pause: ['Let an execution begin no more steps', (work, { id }) => work.execute(execution, id, setPaused, true)],
  resume: [
    'Let a paused execution go on',
    async (work, { id }) => {
      await work.execute(execution, id, setPaused, false);
      await advance(work, id);
    },
  ],
  cancel: [
    'End an execution where it stands, and undo nothing',
    (work, state) => (state.ending ? Promise.reject(refuse('EXECUTION_NOT_ACTIVE')) : end(work, state, 'cancelled')),
  ],
  retry: [
    'Take a failed execution up again at the step that failed',
    async (work, before) => {
      const workflow = await workflowOf(work, before);
      const { state } = await work.execute(execution, before.id, retry, workflow);
      if (state.input) await launch(work, state, workflow, state.input);
    },
  ],
};
