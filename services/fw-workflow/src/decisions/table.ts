import { Choice, Line, Shape, Text } from '@hearth/contracts';
import type { Problem } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { versioned } from '../definitions/versioned.ts';
import { Expression, readExpression, readTest } from '../language/feel.ts';
import { knownNames, problemsWithReading, repeats } from '../language/known.ts';
import { Name } from '../shapes.ts';

const { Optional } = Type;
const MAX_COLUMNS = 12;
const Cells = Type.Array(Expression, { maxItems: MAX_COLUMNS });
const columns = { minItems: 1, maxItems: MAX_COLUMNS };

export const hitPolicies = ['unique', 'first', 'priority', 'any', 'collect', 'rule_order', 'output_order'] as const;

export const Table = Shape({
  name: Line(200),
  hit_policy: Choice(hitPolicies),
  aggregation: Optional(Choice(['sum', 'min', 'max', 'count'])),
  inputs: Type.Array(Shape({ name: Name, type: Choice(['text', 'number', 'boolean', 'date']) }), columns),
  outputs: Type.Array(
    Shape({
      name: Name,
      /** Its values as text, highest first. */
      priorities: Optional(Type.Array(Line(100), { maxItems: 50, uniqueItems: true })),
      default_result: Optional(Expression),
    }),
    columns,
  ),
  rules: Type.Array(Shape({ tests: Cells, results: Cells, note: Optional(Text(200)) }), { minItems: 1, maxItems: 200 }),
});
export type Table = Static<typeof Table>;

export const decisionTables = versioned<Table>('decision_table', 'DECISION_TABLE_NOT_FOUND');

export function problemsWithTable({ hit_policy, aggregation, inputs, outputs, rules }: Table): Problem[] {
  const names = inputs.map(({ name }) => name);
  const scope = knownNames(names);
  const problems = [
    ...repeats(names, (index) => `inputs.${index}.name`),
    ...repeats(
      outputs.map(({ name }) => name),
      (index) => `outputs.${index}.name`,
    ),
    ...outputs.flatMap(({ default_result: text }, index) =>
      text ? problemsWithReading(`outputs.${index}.default_result`, readExpression(text), scope) : [],
    ),
  ];
  if (aggregation && (hit_policy !== 'collect' || outputs.length > 1))
    problems.push({ field: 'aggregation', problem: 'needs the hit policy collect, and one output' });
  if (['priority', 'output_order'].includes(hit_policy) && !outputs.some(({ priorities }) => priorities?.length))
    problems.push({ field: 'outputs.0.priorities', problem: 'are needed for this hit policy' });
  for (const [index, { tests, results }] of rules.entries()) {
    for (const [part, cells, count, read] of [
      ['tests', tests, inputs.length, readTest],
      ['results', results, outputs.length, readExpression],
    ] as const) {
      const at = `rules.${index}.${part}`;
      if (cells.length !== count) problems.push({ field: at, problem: `must have ${count}, one for each column` });
      problems.push(...cells.flatMap((cell, column) => problemsWithReading(`${at}.${column}`, read(cell), scope)));
    }
  }
  return problems;
}
