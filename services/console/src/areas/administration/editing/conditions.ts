import { type Condition, type FieldDefinition, isEmpty, type Scalar, testsIn } from '@hearth/contracts/forms';

export type Operator = NonNullable<Condition['operator']>;

/** What a condition can test. */
export interface Testable extends Pick<FieldDefinition, 'field_label' | 'field_type' | 'options'> {
  readonly field_name: string;
}

const presence = ['is_present', 'is_absent'] as const;
const ordering = ['equals', 'not_equals', 'greater_than', 'at_least', 'less_than', 'at_most', ...presence] as const;

export const operatorsFor: Readonly<Record<Testable['field_type'], readonly Operator[]>> = {
  text: ['equals', 'not_equals', 'is_one_of', 'contains', ...presence],
  select: ['equals', 'not_equals', 'is_one_of', ...presence],
  multi_select: ['contains', ...presence],
  boolean: ['equals', 'not_equals', ...presence],
  number: ordering,
  date: ordering,
};

const words: Readonly<Record<Operator, string>> = {
  equals: 'is',
  not_equals: 'is not',
  greater_than: 'is more than',
  at_least: 'is at least',
  less_than: 'is less than',
  at_most: 'is at most',
  is_one_of: 'is one of',
  contains: 'contains',
  is_present: 'is filled in',
  is_absent: 'is blank',
};

const dateWords: Partial<typeof words> = {
  greater_than: 'is after',
  at_least: 'is on or after',
  less_than: 'is before',
  at_most: 'is on or before',
};

export const operatorInWords = (operator: Operator, field?: Testable) =>
  (field?.field_type === 'date' && dateWords[operator]) || words[operator];

export const takesValue = (operator: Operator | undefined) => !presence.some((each) => each === operator);

export const isGroup = ({ all, any }: Condition) => all !== undefined || any !== undefined;

/** Any condition as one list, of which all or any must hold. */
export function asGroup(condition: Condition | undefined): { match: 'all' | 'any'; parts: Condition[] } {
  const { all, any, ...test } = condition ?? {};
  const own = test.field === undefined ? [] : [test];
  if (any && !all && own.length === 0) return { match: 'any', parts: any };
  return { match: 'all', parts: [...own, ...(all ?? []), ...(any ? [{ any }] : [])] };
}

/** A new test. Its `field` is present, so that it counts as one. */
export const blankTest = (): Condition => ({ field: '' });

export const unfinished = (condition: Condition | undefined) =>
  testsIn(condition ?? {}, '').some(
    ([, { field, operator, value, other_field }]) =>
      !field || !operator || (takesValue(operator) && isEmpty(value) && !other_field),
  ) && 'Finish or remove each condition.';

export function conditionInWords(condition: Condition, fields: readonly Testable[]): string {
  const named = (name: string | undefined) => fields.find(({ field_name }) => field_name === name);
  if (isGroup(condition)) {
    const { match, parts } = asGroup(condition);
    const worded = (part: Condition) =>
      parts.length > 1 && asGroup(part).parts.length > 1
        ? `(${conditionInWords(part, fields)})`
        : conditionInWords(part, fields);
    return parts.map(worded).join(match === 'all' ? ' and ' : ' or ');
  }
  const { field: name, operator, value = [], other_field } = condition;
  if (!operator) return 'always';
  const field = named(name);
  const label = (each: Scalar) =>
    typeof each === 'boolean'
      ? each
        ? 'Yes'
        : 'No'
      : (field?.options?.find((option) => option.value === each)?.label ?? each);
  const compared = other_field
    ? (named(other_field)?.field_label ?? other_field)
    : [value].flat().map(label).join(', ');
  return `${field?.field_label ?? name} ${operatorInWords(operator, field)} ${compared}`.trim();
}
