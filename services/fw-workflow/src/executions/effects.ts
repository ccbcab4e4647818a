import { isRecord, isUuid, type MailRequest, type NotificationRequest } from '@hearth/contracts';
import {
  type ApiClient,
  ApiError,
  addMinutes,
  derivedId,
  Fault,
  idsIn,
  type JobContext,
  Refusal,
  refuse,
  type Work,
} from '@hearth/platform';
import { urlPart } from '../language/templates.ts';
import { attemptCall, delaySecondsOf } from '../outside/call.ts';
import { credentialsFor } from '../outside/connections.ts';
import { allowedTable } from '../queries/allow-list.ts';
import { runQuery } from '../queries/run.ts';
import type { Values } from '../shapes.ts';
import { type Db, job } from '../toolkit.ts';
import { need } from '../workflows/check-trigger.ts';
import { failure, type Result, sized } from '../workflows/evaluate.ts';
import { operations } from '../workflows/operations.ts';
import { type EffectStep, isEffect, type StepOf } from '../workflows/steps.ts';
import { authorOf } from './begin.ts';
import { advance, openRun, settle, workflowOf } from './engine.ts';
import { type Execution, execution, stepRepeated } from './execution.ts';
import { PERFORM, type StepRef } from './jobs.ts';

/** Waits double from a second, so another core may be away for a little over an hour. */
const INTERNAL_ATTEMPTS = 13;

interface Attempt {
  readonly result: Result;
  /** Set if another attempt is to follow. */
  readonly againInSeconds?: number;
}

function callOperation(
  api: ApiClient,
  { operation, path = {}, body }: StepOf<'command'>,
  headers: Record<string, string>,
) {
  const found = operations().get(operation);
  if (!found) throw new Refusal('STEP_INPUT_INVALID', undefined, 'This release no longer has the operation.');
  const [method = '', route = ''] = operation.split(' ');
  const address = route.replace(/\{(\w+)\}/g, (_, name: string) => urlPart(path[name]));
  return api.call(method, address, body ?? (found.fields.length > 0 ? {} : undefined), headers);
}

async function perform(
  context: JobContext<Db>,
  state: Execution,
  step: EffectStep,
  attempts: number,
): Promise<Attempt> {
  const { inspect, api } = context;
  const { workflow, author } = await inspect(async (work) => {
    const definition = await workflowOf(work, state);
    return { workflow: definition, author: await authorOf(work, state, definition) };
  });
  // The same for every attempt and every retry of this step of this execution.
  const headers = { 'idempotency-key': derivedId(state.id, step.id) };
  const asService = () => api({ correlationId: state.id });
  const asAuthor = () => api({ correlationId: state.id, onBehalfOf: state.authorId });
  const about_ids = idsIn([state.input?.trigger, state.runs.map(({ output }) => output)]).slice(0, 2000);
  const done = (output: Values = {}): Attempt => ({ result: { outcome: 'done', output: sized(output) } });

  switch (step.type) {
    case 'notify': {
      const { title = workflow.name, message, roles, user_ids = [], to_user } = step;
      if (to_user && !isUuid(to_user))
        throw new Refusal('STEP_INPUT_INVALID', undefined, 'to_user did not give an id.');
      const people = { roles, user_ids: [...new Set(to_user ? [...user_ids, to_user] : user_ids)] };
      const request: NotificationRequest = { title, message, ...people, about_ids };
      await (await asService()).post('/pf/service/notifications', request, headers);
      return done();
    }
    case 'email': {
      need(author, 'fw.api_connections.call', 'to');
      const request: MailRequest = { to: step.to, subject: step.subject, text: step.text, about_ids };
      await (await asService()).post('/pf/service/mails', request, headers);
      return done();
    }
    case 'command': {
      const answer = await callOperation(await asAuthor(), step, headers);
      return done(isRecord(answer) ? answer : {});
    }
    case 'query':
      return done(await runQuery(await asAuthor(), await inspect((work) => allowedTable(work, step.table_name)), step));
    case 'http': {
      need(author, 'fw.api_connections.call', 'url');
      const auth = await inspect((work) => credentialsFor(work, step));
      const call = await attemptCall(context.outside, { ...step, headers: { ...headers, ...step.headers } }, auth);
      if (call.answer) return done(call.answer);
      const againInSeconds = call.isPassing ? delaySecondsOf(step.retry, attempts) : undefined;
      return { result: failure(call.refusal), againInSeconds };
    }
  }
}

function attemptAfter(error: unknown, attempts: number): Attempt {
  const later = attempts < INTERNAL_ATTEMPTS ? 2 ** (attempts - 1) : undefined;
  if (error instanceof Refusal)
    return { result: failure(error), againInSeconds: error.code === 'QUERY_UNSTEADY' ? later : undefined };
  if (!(error instanceof Fault)) throw error;
  const isAnswer = error instanceof ApiError && /^\w{1,64}$/.test(error.code);
  const isFinal = isAnswer && error.status < 500 && error.status !== 429;
  return {
    result: failure(isAnswer ? error : refuse('SERVICE_UNAVAILABLE')),
    againInSeconds: isFinal ? undefined : later,
  };
}

async function record(work: Work<Db>, ref: StepRef, { result, againInSeconds }: Attempt): Promise<void> {
  const state = await work.load(execution, ref.executionId);
  if (againInSeconds === undefined || state.ending || !openRun(state, ref)) return settle(work, ref, result);
  await work.append(execution, state.id, stepRepeated({ stepId: ref.stepId, errorCode: result.error?.code ?? '' }));
  work.schedule(PERFORM, ref, addMinutes(work.now, againInSeconds / 60));
}

/** It may run again after its call was made. The idempotency key makes that harmless. */
export const performStep = job<StepRef>(PERFORM.name, async (ref, context) => {
  const state = await context.inspect(({ load }) => load(execution, ref.executionId));
  const run = openRun(state, ref);
  if (!run || state.ending) return;
  const { input, attempts } = run;
  if (!input || !isEffect(input)) return context.finish((work) => advance(work, state.id));
  const attempt = await perform(context, state, input, attempts).catch((error: unknown) =>
    attemptAfter(error, attempts),
  );
  return context.finish((work) => record(work, ref, attempt));
});
