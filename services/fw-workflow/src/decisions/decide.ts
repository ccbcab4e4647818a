import { isDeepStrictEqual } from 'node:util';
import { isDate, valueAt } from '@hearth/contracts';
import { invalid, isNotAmong, Refusal, refuse } from '@hearth/platform';
import { asDecimal, feelDate, passes, valueOf } from '../language/feel.ts';
import { withinTime } from '../language/time-limit.ts';
import type { Values } from '../shapes.ts';
import type { Table } from './table.ts';

export interface Verdict {
  /** Numbered from 1. */
  readonly matchedRules: readonly number[];
  /** A list under a policy that keeps every hit. */
  readonly outputs: Values | Values[] | null;
}

function scopeOf({ inputs }: Table, facts: Values): Values {
  const names = inputs.map(({ name }) => name);
  const wrong = (name: string, problem: string) =>
    invalid([{ field: `facts.${name.slice(0, 64)}`, problem }], 'INVALID_FACTS');
  const stray = Object.keys(facts).find((name) => !names.includes(name));
  if (stray !== undefined) throw wrong(stray, isNotAmong(stray, names, 'an input of the table'));
  const typed = inputs.map(({ name, type }) => {
    const fact = valueAt(facts, name) ?? null;
    if (type === 'date' && typeof fact === 'string' && isDate(fact)) return [name, feelDate(fact)];
    if (fact === null || typeof fact === (type === 'text' ? 'string' : type)) return [name, fact];
    throw wrong(name, `must be ${type === 'text' ? type : `a ${type}`}`);
  });
  return Object.fromEntries(typed);
}

function byPriority({ outputs }: Table, hits: readonly Values[]): Values[] {
  const rank = (hit: Values, { name, priorities = [] }: Table['outputs'][number]) => {
    const place = priorities.indexOf(String(hit[name]));
    return place < 0 ? priorities.length : place;
  };
  return hits.toSorted((a, b) => outputs.map((output) => rank(a, output) - rank(b, output)).find(Boolean) ?? 0);
}

function aggregated(how: NonNullable<Table['aggregation']>, values: readonly unknown[]): number | null {
  if (how === 'count') return values.length;
  const numbers = values.filter((value) => typeof value === 'number');
  if (numbers.length < values.length) throw new Refusal('EXPRESSION_FAILED', undefined, `Only numbers have a ${how}.`);
  if (numbers.length === 0) return null;
  return how === 'sum' ? asDecimal(numbers.reduce((sum, each) => sum + each)) : Math[how](...numbers);
}

function verdictOf(table: Table, scope: Values): Verdict {
  const { hit_policy, aggregation, inputs, outputs, rules } = table;
  const isPassed = (test: string, column: number) => {
    const fact = scope[inputs[column]?.name ?? ''];
    // A missing fact is not known to differ from anything, so it passes no test but these two.
    return test.trim() === '-' || (fact === null ? test.trim() === 'null' : passes(test, fact, scope));
  };
  const rowOf = (cells: readonly (string | undefined)[]): Values =>
    Object.fromEntries(outputs.map(({ name }, column) => [name, valueOf(cells[column] ?? 'null', scope)]));

  const matchedRules: number[] = [];
  const hits: Values[] = [];
  for (const [index, { tests, results }] of rules.entries()) {
    if (!tests.every(isPassed)) continue;
    matchedRules.push(index + 1);
    hits.push(rowOf(results));
    if (hit_policy === 'first') break;
  }
  const isClash =
    hit_policy === 'unique'
      ? hits.length > 1
      : hit_policy === 'any' && hits.some((hit) => !isDeepStrictEqual(hit, hits[0]));
  if (isClash) throw refuse('HIT_POLICY_VIOLATED', { rules: matchedRules });

  const defaults = outputs.map(({ default_result }) => default_result);
  const name = outputs[0]?.name ?? '';
  const isDefault = hits.length === 0 && defaults.some(Boolean);
  if (aggregation) {
    const total = isDefault
      ? rowOf(defaults)
      : {
          [name]: aggregated(
            aggregation,
            hits.map((hit) => hit[name]),
          ),
        };
    return { matchedRules, outputs: total };
  }
  const rows = isDefault
    ? [rowOf(defaults)]
    : ['priority', 'output_order'].includes(hit_policy)
      ? byPriority(table, hits)
      : hits;
  return {
    matchedRules,
    outputs: ['collect', 'rule_order', 'output_order'].includes(hit_policy) ? rows : (rows[0] ?? null),
  };
}

export const decide = (table: Table, facts: Values): Verdict =>
  withinTime(() => verdictOf(table, scopeOf(table, facts)));
