import {
  executionFailed,
  fwExecutionDeadlineApproaching,
  workflowExecutionDeadlineExtended,
  workflowExecutionTimedOut,
} from '@hearth/contracts';
import { aggregate, internal, published } from '@hearth/platform';
import type { Values } from '../shapes.ts';
import type { Input, Run } from '../workflows/evaluate.ts';
import type { Step } from '../workflows/steps.ts';
import type { Trigger } from '../workflows/workflow.ts';
import type { Passage } from './gate.ts';

export interface Origin {
  readonly triggerType: Trigger['type'];
  readonly event?: string;
  readonly eventId?: string;
  readonly sourceStreamId?: string;
  readonly triggeredBy?: string;
  readonly siteId?: string;
  /** When the cause occurred. Events since then can end a wait. */
  readonly since: string;
  /** The workflows whose executions led to this one, earliest first. */
  readonly lineage: readonly string[];
}

export interface Start extends Origin {
  readonly workflowId: string;
  readonly workflowVersion: number;
  readonly authorId: string;
  readonly timeZone: string;
}

export interface StepRun extends Run {
  readonly round: number;
  readonly startedAt: string;
  readonly endedAt?: string;
  readonly attempts: number;
  /** The stream on which a wait is listed, or an approval's request. */
  readonly waitsOn?: string;
  /** The event that ended a wait. */
  readonly eventId?: string;
  /** A retry has set it aside. It stays for the history. */
  readonly isSuperseded?: boolean;
}

export const endings = ['completed', 'failed', 'cancelled', 'timed_out'] as const;
export type Ending = (typeof endings)[number];

export interface Failure {
  readonly code: string;
  readonly stepId?: string;
}

export interface Execution extends Start {
  readonly id: string;
  readonly startedAt: string;
  /** Missing after an erasure. */
  readonly input?: Input;
  /** Raised by each retry, so that a job or timer from before it finds nothing to do. */
  readonly round: number;
  /** In the order in which they last moved. */
  readonly runs: readonly StepRun[];
  /** The limits that it is under, and how many of them have let it through. */
  readonly gates: readonly Passage[];
  readonly gatesPassed: number;
  readonly isQueued?: boolean;
  readonly isPaused?: boolean;
  readonly deadlineAt?: string;
  /** Set from the moment of failing. It ends once what was done has been undone. */
  readonly failure?: Failure;
  readonly ending?: Ending;
  readonly endedAt?: string;
}

interface Ended {
  readonly stepId: string;
  readonly outcome: string;
  readonly errorCode?: string;
  readonly eventId?: string;
}

export const started = internal('fw_execution_started').of<Start>().withPersonal<{ input: Input }>();
export const limited = internal('fw_execution_limited').of<{ gates: readonly Passage[] }>();
export const queued = internal('fw_execution_queued').of<object>();
export const letThrough = internal('fw_execution_let_through').of<object>();
export const deadlineSet = internal('fw_execution_deadline_set').of<{ deadlineAt: string }>();
export const stepBegan = internal('fw_step_began')
  .of<{ stepId: string; type: Step['type']; waitsOn?: string }>()
  .withPersonal<{ input?: Step }>();
export const stepRepeated = internal('fw_step_repeated').of<{ stepId: string; errorCode: string }>();
export const stepEnded = internal('fw_step_ended').of<Ended>().withPersonal<{ output?: Values; message?: string }>();
export const pauseSet = internal('fw_execution_pause_set').of<{ isPaused: boolean }>();
export const failing = internal('fw_execution_failing').of<Failure>();
export const ended = internal('fw_execution_ended').of<{ ending: Ending }>();
export const retried = internal('fw_execution_retried').of<object>();
export const failed = published(executionFailed);
export const timedOut = published(workflowExecutionTimedOut);
export const warned = published(fwExecutionDeadlineApproaching);
export const extended = published(workflowExecutionDeadlineExtended).withPersonal<{ reason: string }>();

export const currentRuns = ({ runs }: Execution) => runs.filter(({ isSuperseded }) => !isSuperseded);

function moved(state: Execution, stepId: string, change: (run: StepRun) => Partial<StepRun>): Execution {
  const run = currentRuns(state).find((each) => each.stepId === stepId);
  return run ? { ...state, runs: [...state.runs.filter((each) => each !== run), { ...run, ...change(run) }] } : state;
}

export const execution = aggregate<Execution>('execution', {
  notFound: 'EXECUTION_NOT_FOUND',
  siteOf: ({ siteId }) => siteId,
})
  .startsWith(started, ({ streamId, data, personal, recordedAt }) => ({
    ...data,
    ...personal,
    id: streamId,
    startedAt: recordedAt,
    round: 1,
    runs: [],
    gates: [],
    gatesPassed: 0,
  }))
  .on(limited, (state, { data }) => ({ ...state, ...data }))
  .on(queued, (state) => ({ ...state, isQueued: true }))
  .on(letThrough, (state) => ({ ...state, isQueued: false, gatesPassed: state.gatesPassed + 1 }))
  .on(deadlineSet, (state, { data }) => ({ ...state, ...data }))
  .on(stepBegan, (state, { data, personal, recordedAt }) => ({
    ...state,
    runs: [...state.runs, { ...data, ...personal, round: state.round, startedAt: recordedAt, attempts: 1 }],
  }))
  .on(stepRepeated, (state, { data }) => moved(state, data.stepId, ({ attempts }) => ({ attempts: attempts + 1 })))
  .on(stepEnded, (state, { data: { stepId, outcome, errorCode, eventId }, personal, recordedAt }) =>
    moved(state, stepId, () => ({
      outcome,
      eventId,
      output: personal?.output,
      error: errorCode ? { code: errorCode, message: personal?.message ?? '' } : undefined,
      endedAt: recordedAt,
    })),
  )
  .on(pauseSet, (state, { data }) => ({ ...state, ...data }))
  .on(failing, (state, { data }) => ({ ...state, failure: data, isPaused: false }))
  .on(ended, (state, { data, recordedAt }) => ({ ...state, ...data, endedAt: recordedAt }))
  .on(retried, ({ failure, ending: _ending, endedAt: _endedAt, ...state }) => ({
    ...state,
    round: state.round + 1,
    gates: [],
    gatesPassed: 0,
    isQueued: false,
    runs: state.runs.map((run) =>
      run.outcome && run.stepId !== failure?.stepId ? run : { ...run, isSuperseded: true },
    ),
  }))
  .on(failed)
  .on(timedOut)
  .on(warned)
  .on(extended, (state, { data }) => ({ ...state, deadlineAt: data.new_deadline_at }));

export const statuses = ['queued', 'running', 'paused', 'compensating', ...endings] as const;

export const statusOf = ({ ending, failure, isPaused, isQueued }: Execution): (typeof statuses)[number] =>
  ending ?? (failure ? 'compensating' : isPaused ? 'paused' : isQueued ? 'queued' : 'running');

/** The sealed part of an event of this execution. */
export const sealed = <Details>({ id }: Execution, details: Details) => ({ subjectId: id, details });
