import { RE2JS } from 're2js';
import { isDate } from '../formats.ts';
import { looksSensitive } from './sensitive.ts';
import type { FieldDefinition } from './shapes.ts';

/** Repeats such as `(a{100}){10}` multiply a pattern's size, and so the cost of each character. */
const MAX_PATTERN_STEPS = 500;

/** RE2 never backtracks, so no pattern can make a match take more than linear time. Nothing, if it is not one. */
function compile(pattern: string): RE2JS | undefined {
  try {
    const compiled = RE2JS.compile(pattern);
    return compiled.programSize() <= MAX_PATTERN_STEPS ? compiled : undefined;
  } catch {
    return undefined;
  }
}

function problemWithText({ validation_rules: rules = {} }: FieldDefinition, text: string): string | undefined {
  const { minLength = 0, maxLength = Number.POSITIVE_INFINITY, pattern } = rules;
  const { length } = Array.from(text);
  if (length === 0) return undefined;
  if (length < minLength) return `must have at least ${minLength} characters`;
  if (length > maxLength) return `must have at most ${maxLength} characters`;
  return pattern === undefined || compile(pattern)?.matcher(text).find() ? undefined : 'is not in the expected form';
}

function problemWithNumber({ validation_rules: rules = {} }: FieldDefinition, number: number): string | undefined {
  const { min = number, max = number, decimals } = rules;
  if (number < min) return `must be at least ${min}`;
  if (number > max) return `must be at most ${max}`;
  if (decimals === undefined || Number(number.toFixed(decimals)) === number) return undefined;
  return decimals === 0 ? 'must be a whole number' : `must have at most ${decimals} decimals`;
}

function problemWithChoices({ options = [], validation_rules }: FieldDefinition, chosen: readonly unknown[]) {
  const offered = options.filter(({ is_active = true }) => is_active).map(({ value }) => value);
  const isChoice = (value: unknown) =>
    typeof value === 'string' && (validation_rules?.allowOther || offered.includes(value));
  if (!chosen.every(isChoice))
    return `must be one of ${offered.slice(0, 20).join(', ')}${offered.length > 20 ? ', …' : ''}`;
  return new Set(chosen).size < chosen.length ? 'has a choice twice' : undefined;
}

export const SENSITIVE = 'looks like a Social Security or card number, which must not be kept here';

/** Why a value does not fit its field, if it does not. */
export function problemWithValue(field: FieldDefinition, value: unknown): string | undefined {
  if ([value].flat().some((each) => looksSensitive(String(each), `${field.field_key} ${field.field_label}`)))
    return SENSITIVE;
  switch (field.field_type) {
    case 'text':
      return typeof value === 'string' ? problemWithText(field, value) : 'must be text';
    case 'number':
      return typeof value === 'number' && Number.isFinite(value) ? problemWithNumber(field, value) : 'must be a number';
    case 'boolean':
      return typeof value === 'boolean' ? undefined : 'must be true or false';
    case 'date': {
      if (typeof value !== 'string' || !isDate(value)) return 'must be a day that exists, written YYYY-MM-DD';
      const { minDate = value, maxDate = value } = field.validation_rules ?? {};
      return value < minDate
        ? `must not be before ${minDate}`
        : value > maxDate
          ? `must not be after ${maxDate}`
          : undefined;
    }
    case 'select':
      return problemWithChoices(field, [value]);
    case 'multi_select':
      return Array.isArray(value) ? problemWithChoices(field, value) : 'must be a list';
  }
}

export const RULES_BY_TYPE: Readonly<Record<FieldDefinition['field_type'], readonly string[]>> = {
  text: ['minLength', 'maxLength', 'pattern'],
  number: ['min', 'max', 'decimals'],
  boolean: [],
  date: ['minDate', 'maxDate'],
  select: ['allowOther'],
  multi_select: ['allowOther'],
};

/** A definition that no value could meet, or with a rule that would silently do nothing: which part, and why. */
export function problemWithDefinition(field: FieldDefinition): [part: string, problem: string] | undefined {
  const { field_key, field_type, validation_rules: rules = {}, options, default_value } = field;
  if (field_key in Object.prototype) return ['field_key', 'is a reserved word'];
  const stray = Object.keys(rules).find((rule) => !RULES_BY_TYPE[field_type].includes(rule));
  if (stray) return [`validation_rules.${stray}`, `does not apply to a ${field_type} field`];
  if (rules.pattern !== undefined && !compile(rules.pattern))
    return [
      'validation_rules.pattern',
      "must be in RE2's syntax, which has no look-around or back-reference, and not too large",
    ];
  const ranges = [
    [rules.minLength, rules.maxLength],
    [rules.min, rules.max],
    [rules.minDate, rules.maxDate],
  ];
  if (ranges.some(([low, high]) => low !== undefined && high !== undefined && low > high))
    return ['validation_rules', 'has a minimum above its maximum'];
  if (field_type.endsWith('select') !== Boolean(options?.length))
    return ['options', options?.length ? 'are only for a select field' : 'are needed for a select field'];
  if (options && new Set(options.map(({ value }) => value)).size < options.length)
    return ['options', 'have a value twice'];
  const problem = default_value === undefined ? undefined : problemWithValue(field, default_value);
  return problem ? ['default_value', problem] : undefined;
}
