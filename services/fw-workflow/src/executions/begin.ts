import { isAmount, isDate, isInstant, toCents } from '@hearth/contracts';
import {
  addMinutes,
  derivedId,
  idsIn,
  inUtc,
  mention,
  Refusal,
  refuse,
  standingIn,
  startOfDay,
  type Work,
} from '@hearth/platform';
import { chain } from '../approvals/chain.ts';
import { submitRequest } from '../approvals/start.ts';
import { logEvaluation } from '../decisions/log.ts';
import type { Db } from '../toolkit.ts';
import { checkTriggerRights, need } from '../workflows/check-trigger.ts';
import { failureOf, inputOf, type Result, resultOf, scopeOf, tableFor } from '../workflows/evaluate.ts';
import { isEffect, isPure, MAX_WAIT_MINUTES, type PureStep, type Step, type StepOf } from '../workflows/steps.ts';
import type { Workflow } from '../workflows/workflow.ts';
import { correlation, correlationIdOf, listed, MAX_WAITERS } from './correlation.ts';
import { currentRuns, type Execution, execution, sealed, stepBegan, stepEnded } from './execution.ts';
import { END_WAIT, PERFORM, type StepRef } from './jobs.ts';

export type Settlement = Result & { readonly eventId?: string };

/** A step that ended at once, or where it waits. */
interface Beginning {
  readonly result?: Settlement;
  readonly waitsOn?: string;
}

/** The author as they are now. Refuses one who has left, or may no longer see what the workflow reads. */
export async function authorOf(work: Work, { authorId }: Execution, { trigger }: Workflow) {
  const standing = await standingIn(work, authorId);
  if (!standing?.known.isActive) throw refuse('AUTHOR_INACTIVE');
  checkTriggerRights(trigger, standing.member);
  return standing.member;
}

export async function recordEnd(work: Work, state: Execution, stepId: string, result: Settlement): Promise<void> {
  const { outcome, output, error, eventId } = result;
  await mention(work, state.id, idsIn(output));
  const details = sealed(state, { output, message: error?.message });
  await work.append(execution, state.id, stepEnded({ stepId, outcome, errorCode: error?.code, eventId }, details));
}

const badInput = (message: string) => new Refusal('STEP_INPUT_INVALID', undefined, message);

function endOfWait({ minutes, until = '' }: StepOf<'wait'>, timeZone: string, now: string): string {
  if (minutes) return addMinutes(now, minutes);
  if (!isDate(until) && !isInstant(until)) throw badInput('until did not give a date or a time.');
  const dueAt = isDate(until) ? startOfDay(timeZone, until) : inUtc(until);
  if (Date.parse(dueAt) > Date.parse(addMinutes(now, MAX_WAIT_MINUTES)))
    throw badInput('until is more than two years away.');
  return dueAt < now ? now : dueAt;
}

async function listen(work: Work, state: Execution, step: StepOf<'wait_for_event'>, ref: StepRef): Promise<Beginning> {
  if (step.equals === '') throw badInput('equals gave nothing.');
  const waitsOn = correlationIdOf(step);
  const { last, waiters = [] } = (await work.find(correlation, waitsOn)) ?? {};
  const isUsed = [state, ...state.runs].some(({ eventId }) => eventId === last?.eventId);
  if (last && last.at >= state.since && !isUsed) {
    return { result: { outcome: 'received', output: last.payload, eventId: last.eventId } };
  }
  if (waiters.length >= MAX_WAITERS) throw refuse('TOO_MANY_WAITERS', { max_waiters: MAX_WAITERS });
  await work.append(correlation, waitsOn, listed({ ...ref, since: state.since }));
  work.schedule(END_WAIT, ref, addMinutes(work.now, step.timeout_minutes));
  return { waitsOn };
}

async function ask(work: Work<Db>, state: Execution, workflow: Workflow, step: StepOf<'approval'>): Promise<Beginning> {
  need(await authorOf(work, state, workflow), 'fw.approval_requests.create', 'chain_id');
  const amount = step.amount ? Number(step.amount) : undefined;
  if (amount !== undefined && !isAmount(amount)) throw badInput('amount did not give an amount of money.');
  if ((await work.load(chain, step.chain_id)).definition.is_active === false) throw refuse('APPROVAL_CHAIN_INACTIVE');
  const terms = {
    request_id: derivedId(state.id, step.id, state.round),
    chain_id: step.chain_id,
    submitted_by: state.triggeredBy ?? state.authorId,
    source_type: 'workflow' as const,
    source_id: state.id,
    priority: step.priority ?? 'normal',
    siteId: state.siteId,
    amountCents: amount === undefined ? undefined : toCents(amount),
  };
  await submitRequest(work, terms, step.title, idsIn([state.input, state.runs.map(({ output }) => output)]));
  return { waitsOn: terms.request_id };
}

async function workOut(
  work: Work,
  state: Execution,
  step: PureStep,
  scope: Record<string, unknown>,
): Promise<Beginning> {
  const table = step.type === 'decision' ? await tableFor(work, step) : undefined;
  const { verdict, ...result } = resultOf(step, scope, table?.definition);
  if (table && verdict && step.type === 'decision') {
    const source = {
      evaluation_context: 'workflow_step',
      source_execution_id: state.id,
      source_step_id: step.id,
    } as const;
    await logEvaluation(work, { id: work.newId(), subjectId: state.id, table, facts: step.facts, verdict }, source);
  }
  return { result };
}

/** Begins a step. One that has nothing to wait for also ends here. */
export async function begin(
  work: Work<Db>,
  state: Execution & { input: NonNullable<Execution['input']> },
  workflow: Workflow,
  step: Step,
) {
  const ref = { executionId: state.id, stepId: step.id, round: state.round };
  let input: Step | undefined;
  let beginning: Beginning = {};
  try {
    const scope = scopeOf(state, currentRuns(state), work.now);
    // An effect that is retried has the same idempotency key, so it must ask for the same thing.
    const earlier = isEffect(step) ? state.runs.find((run) => run.stepId === step.id && run.input) : undefined;
    input = earlier?.input ?? inputOf(step, scope);
    if (isPure(input)) beginning = await workOut(work, state, input, scope);
    else if (input.type === 'wait') work.schedule(END_WAIT, ref, endOfWait(input, state.timeZone, work.now));
    else if (input.type === 'wait_for_event') beginning = await listen(work, state, input, ref);
    else if (input.type === 'approval') beginning = await ask(work, state, workflow, input);
    else work.schedule(PERFORM, ref);
  } catch (error) {
    beginning = { result: failureOf(error) };
  }
  const { result, waitsOn } = beginning;
  await work.append(
    execution,
    state.id,
    stepBegan({ stepId: step.id, type: step.type, waitsOn }, sealed(state, { input })),
  );
  if (result) await recordEnd(work, state, step.id, result);
}
