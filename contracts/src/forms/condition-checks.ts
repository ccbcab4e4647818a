import { type Condition, testsIn } from './condition.ts';
import type { FieldProblem } from './evaluate.ts';
import type { FieldDefinition } from './shapes.ts';
import { problemWithValue } from './values.ts';

const ORDERING = ['greater_than', 'at_least', 'less_than', 'at_most'];

/** What would keep a condition on these fields from ever holding. `unknown` words the problem with a name that is none. */
export function problemsWithCondition(
  condition: Condition,
  path: string,
  fields: ReadonlyMap<string, FieldDefinition>,
  unknown: (name: string) => string,
): FieldProblem[] {
  function problemWith({
    field: name,
    operator,
    value,
    other_field,
  }: Condition): [part: string, problem: string] | undefined {
    if (name === undefined || operator === undefined) return [name ? 'operator' : 'field', 'is required'];
    const field = fields.get(name);
    if (!field) return ['field', unknown(name)];
    const compared = [value, other_field].filter((each) => each !== undefined).length;
    if (operator === 'is_present' || operator === 'is_absent')
      return compared > 0 ? ['value', `must be left out with ${operator}`] : undefined;
    if (compared !== 1) return ['value', 'or other_field is required, and not both'];
    if (ORDERING.includes(operator) && field.field_type !== 'number' && field.field_type !== 'date')
      return ['operator', 'needs a number or a date'];
    if (field.field_type === 'multi_select' && operator !== 'contains')
      return ['operator', 'must be contains, is_present or is_absent for a list'];
    if (other_field !== undefined) return fields.has(other_field) ? undefined : ['other_field', unknown(other_field)];
    if (Array.isArray(value) !== (operator === 'is_one_of'))
      return ['value', 'must be a list with is_one_of, and only then'];
    const { options, validation_rules: { allowOther = !options } = {} } = field;
    const loose = {
      ...field,
      options: options?.map(({ value: each, label }) => ({ value: each, label })),
      validation_rules: { allowOther },
    };
    const problem = [value]
      .flat()
      .map((each) => problemWithValue(loose, field.field_type === 'multi_select' ? [each] : each))
      .find(Boolean);
    return problem ? ['value', problem] : undefined;
  }
  return testsIn(condition, path).flatMap(([at, test]) => {
    const [part, problem] = problemWith(test) ?? [];
    return problem ? [{ field: `${at}.${part}`, problem }] : [];
  });
}
