import { isRecord } from '@hearth/contracts';
import { Type } from 'typebox';
import type { Values } from '../shapes.ts';
import {
  failureOf,
  inputOf,
  type Result,
  type Run,
  resultOf,
  type Setting,
  scopeOf,
  type Tables,
} from '../workflows/evaluate.ts';
import { nextMove, nextUndoing } from '../workflows/graph.ts';
import { isPure, outcomesOf, type Step } from '../workflows/steps.ts';
import type { Workflow } from '../workflows/workflow.ts';

/** By step id: how a step that is not worked out here is taken to end. */
export type Mocks = Readonly<Record<string, { readonly outcome?: string; readonly output?: Values } | undefined>>;

export const Mocks = Type.Unsafe<Mocks>({
  type: 'object',
  maxProperties: 50,
  additionalProperties: {
    type: 'object',
    properties: { outcome: { type: 'string', maxLength: 64 }, output: { type: 'object', additionalProperties: true } },
    additionalProperties: false,
  },
});

export interface Trial {
  readonly workflow: Workflow;
  readonly tables: Tables;
  readonly mocks?: Mocks;
}

export interface Simulation {
  readonly status: 'completed' | 'failed';
  readonly runs: readonly Run[];
  readonly vars: Values;
}

function mocked(step: Step, mocks: Mocks = {}): Result {
  const { outcome = outcomesOf(step)[0], output = {} } = mocks[step.id] ?? {};
  return outcome === 'error'
    ? { outcome, error: { code: 'MOCKED', message: 'The mock says that it fails.' } }
    : { outcome, output };
}

/** Runs a workflow with no effect and no waiting. It has no `Work`, so it cannot have any. */
export function simulate({ workflow, tables, mocks }: Trial, setting: Setting, now: string): Simulation {
  const runs: Run[] = [];
  for (let isFailing = false; ; ) {
    const move = (isFailing ? nextUndoing : nextMove)(workflow.steps, runs);
    const scope = scopeOf(setting, runs, now);
    if (move.kind === 'fail') isFailing = true;
    else if (move.kind !== 'begin')
      return { status: isFailing ? 'failed' : 'completed', runs, vars: isRecord(scope.vars) ? scope.vars : {} };
    else {
      const identity = { stepId: move.step.id, type: move.step.type };
      try {
        const input = inputOf(move.step, scope);
        const { outcome, output, error } = isPure(input)
          ? resultOf(input, scope, tables.get(input.id)?.definition)
          : mocked(input, mocks);
        runs.push({ ...identity, input, outcome, output, error });
      } catch (error) {
        runs.push({ ...identity, ...failureOf(error) });
      }
    }
  }
}

/** What a test case's expected output is held against. */
export const outputOf = (simulation: Simulation | undefined): Values => ({
  is_triggered: simulation !== undefined,
  status: simulation?.status ?? 'completed',
  path: simulation?.runs.map(({ stepId }) => stepId) ?? [],
  vars: simulation?.vars ?? {},
  steps: Object.fromEntries(simulation?.runs.map(({ stepId, type: _type, ...run }) => [stepId, run]) ?? []),
});

/** Where the actual first departs from the expected. An object may have more fields than were expected; a list may not. */
export function firstDifference(expected: unknown, actual: unknown, at = ''): string | undefined {
  const isList = Array.isArray(expected) && Array.isArray(actual) && expected.length === actual.length;
  if (!isList && !(isRecord(expected) && isRecord(actual))) return expected === (actual ?? null) ? undefined : at;
  const given = new Map(Object.entries(Object(actual)));
  for (const [key, each] of Object.entries(Object(expected))) {
    const difference = firstDifference(each, given.get(key), at ? `${at}.${key}` : key);
    if (difference !== undefined) return difference;
  }
  return undefined;
}
