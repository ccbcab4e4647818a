import { isInstant, isRecord } from '../formats.ts';

export const operators = [
  'equals',
  'not_equals',
  'greater_than',
  'at_least',
  'less_than',
  'at_most',
  'is_one_of',
  'contains',
  'is_present',
  'is_absent',
] as const;

export type Scalar = string | number | boolean;

/** A test of one field, or a group: every one of `all` must hold, and at least one of `any`. An empty one holds. */
export interface Condition {
  all?: Condition[];
  any?: Condition[];
  /** A path, with dots for inner fields. */
  field?: string;
  operator?: (typeof operators)[number];
  value?: Scalar | Scalar[];
  /** Compare with this field instead of a value. */
  other_field?: string;
}

export const valueAt = (values: unknown, path: string): unknown =>
  path
    .split('.')
    .reduce((inner, key) => (isRecord(inner) && Object.hasOwn(inner, key) ? inner[key] : undefined), values);

export const isEmpty = (value: unknown): boolean =>
  value === undefined ||
  value === null ||
  (typeof value === 'string' && value.trim() === '') ||
  (Array.isArray(value) && value.length === 0);

export function holds(condition: Condition, values: unknown): boolean {
  const { all, any } = condition;
  const passes = (inner: Condition) => holds(inner, values);
  return passesTest(condition, values) && (all?.every(passes) ?? true) && (any?.some(passes) ?? true);
}

function passesTest({ field, operator, value, other_field }: Condition, values: unknown): boolean {
  if (field === undefined || operator === undefined) return true;
  const actual = valueAt(values, field);
  const wanted = other_field === undefined ? value : valueAt(values, other_field);
  const [left, right] = [comparable(actual), comparable(wanted)];
  switch (operator) {
    case 'is_present':
    case 'is_absent':
      return isEmpty(actual) === (operator === 'is_absent');
    case 'equals':
    case 'not_equals':
      return (left !== undefined && left === right) === (operator === 'equals');
    case 'is_one_of':
      return Array.isArray(wanted) && wanted.some((each) => comparable(each) === left);
    case 'contains':
      if (Array.isArray(actual)) return actual.some((each) => comparable(each) === right);
      return (
        typeof actual === 'string' && typeof wanted === 'string' && actual.toLowerCase().includes(wanted.toLowerCase())
      );
    default:
      if (left === undefined || right === undefined || typeof left !== typeof right) return false;
      return { greater_than: left > right, at_least: left >= right, less_than: left < right, at_most: left <= right }[
        operator
      ];
  }
}

/** One instant can be written with many offsets. */
function comparable(value: unknown): Scalar | undefined {
  if (typeof value === 'string') return isInstant(value) ? Date.parse(value) : value;
  return typeof value === 'number' || typeof value === 'boolean' ? value : undefined;
}

/** Every test in a condition, with the path to it. */
export function testsIn(condition: Condition, at: string): [at: string, test: Condition][] {
  const { all, any, ...test } = condition;
  const inner = Object.entries({ all, any }).flatMap(([group, list = []]) =>
    list.flatMap((each, index) => testsIn(each, `${at}.${group}.${index}`)),
  );
  return Object.keys(test).length > 0 ? [[at, test], ...inner] : inner;
}
