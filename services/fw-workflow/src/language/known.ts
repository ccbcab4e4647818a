import {
  type Condition,
  type FieldDefinition,
  type Fields,
  type FieldType,
  isAmount,
  isDate,
  isInstant,
  isUuid,
  testsIn,
} from '@hearth/contracts';
import { isNotAmong, type Problem } from '@hearth/platform';

// A misspelled field or a value of the wrong type would make a rule that silently never runs, so saving looks for them.

/** What is known of a value before there is one: its fields, its type, or nothing. */
export type Known = Map<string, Known> | FieldType | 'open';

/** What an expression or a template refers to, or why it cannot be read. */
export interface Reading {
  readonly paths: readonly (readonly string[])[];
  readonly problem?: string;
}

export const knownAs = (entries: Readonly<Record<string, Known>>) => new Map(Object.entries(entries));

export const knownNames = (names: readonly string[]) => new Map<string, Known>(names.map((name) => [name, 'open']));

export const knownFields = (fields: Fields): Map<string, Known> =>
  new Map(
    Object.entries(fields).map(([name, { type }]) => [name, type.kind === 'record' ? knownFields(type.fields) : type]),
  );

function knownAnswer({ field_type, options = [], validation_rules }: FieldDefinition): Known {
  if (field_type === 'boolean' || field_type === 'date') return { kind: field_type };
  if (field_type === 'number') return { kind: 'decimal', scale: 10 };
  const isClosed = field_type === 'select' && !validation_rules?.allowOther;
  return isClosed ? { kind: 'enum', symbols: options.map(({ value }) => value) } : 'open';
}

export const knownAnswers = (fields: readonly FieldDefinition[]) =>
  new Map(fields.map((field) => [field.field_key, knownAnswer(field)]));

export function lookUp(root: Known, path: readonly string[]): { known?: Known; problem?: string } {
  let known = root;
  for (const [depth, name] of path.entries()) {
    if (!(known instanceof Map)) return { known: 'open' };
    const inner = known.get(name);
    if (!inner) {
      const kind = depth === 0 ? 'a known field' : `a field of ${path.slice(0, depth).join('.')}`;
      return { problem: `names ${name.slice(0, 64)}, which ${isNotAmong(name, [...known.keys()], kind)}` };
    }
    known = inner;
  }
  return { known };
}

export function problemsWithReading(field: string, { paths, problem }: Reading, known: Known): Problem[] {
  const found = problem ?? paths.map((path) => lookUp(known, path).problem).find(Boolean);
  return found ? [{ field, problem: found }] : [];
}

function fits(type: FieldType, value: unknown): boolean {
  if (typeof value === 'number')
    return type.kind === 'money'
      ? isAmount(value)
      : type.kind === 'int'
        ? Number.isInteger(value)
        : type.kind === 'decimal';
  if (typeof value !== 'string') return type.kind === 'boolean' && typeof value === 'boolean';
  if (type.kind === 'enum') return type.symbols.includes(value);
  if (type.kind === 'code') return value.length <= type.maxLength && type.pattern.test(value);
  return (
    (type.kind === 'uuid' && isUuid(value)) ||
    (type.kind === 'date' && isDate(value)) ||
    (type.kind === 'timestamp' && isInstant(value))
  );
}

const ORDERED: readonly string[] = ['money', 'int', 'decimal', 'date', 'timestamp'];
const COMPARISONS: readonly string[] = ['greater_than', 'at_least', 'less_than', 'at_most'];

function problemWithTest(test: Condition, root: Known): [part: keyof Condition, problem: string] | undefined {
  const { field, operator, value, other_field } = test;
  if (field === undefined || operator === undefined) return [field ? 'operator' : 'field', 'is required'];
  const { known = 'open', problem } = lookUp(root, field.split('.'));
  if (problem) return ['field', problem];
  if (operator === 'is_present' || operator === 'is_absent')
    return (value ?? other_field) === undefined ? undefined : ['value', `must be left out with ${operator}`];
  if (known instanceof Map) return ['operator', 'must be is_present or is_absent for a group of fields'];
  if ((value === undefined) === (other_field === undefined)) return ['value', 'or other_field is required, not both'];
  if (other_field !== undefined) {
    const other = lookUp(root, other_field.split('.')).problem;
    return other ? ['other_field', other] : undefined;
  }
  if (Array.isArray(value) !== (operator === 'is_one_of')) return ['value', 'is a list with is_one_of, and only then'];
  if (known === 'open' || (known.kind === 'code' && operator === 'contains')) return undefined;
  if ((known.kind === 'list') !== (operator === 'contains')) return ['operator', `does not apply to a ${known.kind}`];
  if (COMPARISONS.includes(operator) && !ORDERED.includes(known.kind))
    return ['operator', 'needs a number, a date or a time'];
  const type = known.kind === 'list' ? known.item : known;
  if ([value].flat().every((each) => fits(type, each))) return undefined;
  return ['value', type.kind === 'enum' ? `must be one of ${type.symbols.join(', ')}` : `must be a valid ${type.kind}`];
}

export const problemsWithCondition = (field: string, condition: Condition | undefined, known: Known): Problem[] =>
  testsIn(condition ?? {}, field).flatMap(([at, test]) => {
    const [part, problem] = problemWithTest(test, known) ?? [];
    return problem ? [{ field: `${at}.${part}`, problem }] : [];
  });

/** Each name that an earlier item of the list has too. */
export const repeats = (names: readonly string[], fieldAt: (index: number) => string): Problem[] =>
  names.flatMap((name, index) =>
    names.indexOf(name) < index ? [{ field: fieldAt(index), problem: 'is used twice' }] : [],
  );
