import { type Condition, holds } from '@hearth/contracts';
import { dayIn, Refusal, refuse, type Work } from '@hearth/platform';
import { decide, type Verdict } from '../decisions/decide.ts';
import { decisionTables, type Table } from '../decisions/table.ts';
import type { Revision } from '../definitions/versioned.ts';
import { isTrue, valueOf } from '../language/feel.ts';
import { fillJson, fillLine, fillObject, fillText } from '../language/templates.ts';
import { withinTime } from '../language/time-limit.ts';
import { fillRequest } from '../outside/request.ts';
import type { Values } from '../shapes.ts';
import type { Progress } from './graph.ts';
import type { PureStep, Step, StepOf } from './steps.ts';
import type { Workflow } from './workflow.ts';

// What a step comes to, with no effect. Executions, the sandbox, test cases and backtests all go by this.

export const MAX_STEP_BYTES = 64 * 1024;

export interface Result {
  readonly outcome: string;
  readonly output?: Values;
  readonly error?: { readonly code: string; readonly message: string };
}

export interface Run extends Progress, Omit<Result, 'outcome'> {
  /** The step, with its templates filled. */
  readonly input?: Step;
}

/** What set an execution off. */
export interface Input {
  readonly trigger: Values;
  readonly event?: { id: string; name: string; occurred_at: string; user_id?: string; site_id?: string };
}

export interface Setting {
  readonly id: string;
  readonly input: Input;
  readonly timeZone: string;
}

/** All that expressions and templates can see. */
export function scopeOf({ id, input, timeZone }: Setting, runs: readonly Run[], now: string): Values {
  const ended = runs.filter(({ outcome }) => outcome);
  return {
    ...input,
    steps: Object.fromEntries(ended.map(({ stepId, output, error }) => [stepId, error ? { error } : (output ?? {})])),
    vars: Object.assign({}, ...ended.map(({ type, output }) => (type === 'set' ? output : {}))),
    execution_id: id,
    now,
    today: dayIn(timeZone, now),
  };
}

export const failure = ({ code, message }: { code: string; message: string }): Result => ({
  outcome: 'error',
  error: { code, message },
});

/** A refusal is the step's failure. Anything else is ours, and is thrown on. */
export function failureOf(error: unknown): Result {
  if (error instanceof Refusal) return failure(error);
  throw error;
}

export function sized<Value>(value: Value): Value {
  if (Buffer.byteLength(JSON.stringify(value)) <= MAX_STEP_BYTES) return value;
  throw refuse('STEP_DATA_TOO_LARGE', { max_bytes: MAX_STEP_BYTES });
}

function filled(step: Step, scope: Values): Step {
  const text = (template: string) => fillText(template, scope);
  const word = (template: string | undefined) => template && text(template).trim();
  const line = (template: string) => fillLine(template, scope);
  switch (step.type) {
    case 'decision':
      return { ...step, facts: fillObject(step.facts, scope) };
    case 'wait':
      return { ...step, until: word(step.until) };
    case 'wait_for_event':
      return { ...step, equals: text(step.equals).trim() };
    case 'approval':
      return { ...step, title: line(step.title), amount: word(step.amount) };
    case 'notify':
      return {
        ...step,
        title: step.title && line(step.title),
        message: text(step.message),
        to_user: word(step.to_user),
      };
    case 'email':
      return { ...step, to: text(step.to).trim(), subject: line(step.subject), text: text(step.text) };
    case 'http':
      return fillRequest(step, scope);
    case 'command':
      return {
        ...step,
        path: step.path && fillObject(step.path, scope),
        body: step.body && fillObject(step.body, scope),
      };
    case 'query':
      return { ...step, filters: step.filters?.map((each) => ({ ...each, value: fillJson(each.value, scope) })) };
    default:
      return step;
  }
}

export const inputOf = (step: Step, scope: Values): Step => sized(filled(step, scope));

export type Tables = ReadonlyMap<string, Revision<Table>>;

export async function tableFor(work: Work, { table_id, table_version }: StepOf<'decision'>): Promise<Revision<Table>> {
  return table_version ? decisionTables.at(work, table_id, table_version) : work.load(decisionTables.head, table_id);
}

/** By the id of the step that uses each. */
export async function tablesOf(work: Work, { steps }: Workflow): Promise<Tables> {
  const using = steps.filter((step) => step.type === 'decision');
  return new Map(await Promise.all(using.map(async (step) => [step.id, await tableFor(work, step)] as const)));
}

/** Of a step whose templates have been filled. */
export function resultOf(step: PureStep, scope: Values, table: Table | undefined): Result & { verdict?: Verdict } {
  const isMet = ({ condition = {}, expression }: { condition?: Condition; expression?: string }) =>
    holds(condition, scope) && (expression === undefined || withinTime(() => isTrue(expression, scope)));
  switch (step.type) {
    case 'condition':
      return { outcome: String(isMet(step)) };
    case 'branch':
      return { outcome: step.cases.find(isMet)?.name ?? 'otherwise' };
    case 'set': {
      const values = withinTime(() => step.variables.map(({ name, expression }) => [name, valueOf(expression, scope)]));
      return { outcome: 'done', output: sized(Object.fromEntries(values)) };
    }
    case 'decision': {
      if (!table) throw refuse('DECISION_TABLE_NOT_FOUND');
      const verdict = decide(table, step.facts);
      const output = sized({ matched: verdict.matchedRules.length > 0, outputs: verdict.outputs });
      return { outcome: 'done', output, verdict };
    }
  }
}
