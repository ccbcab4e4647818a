import { isDate } from '@hearth/contracts';
import { at, entriesOf, listAt, textAt } from '../json.ts';
import type { Scalar } from '../manifest.ts';

const MAX_DEPTH = 10;

export const codeIn = (concept: unknown, system?: string) =>
  textAt(
    listAt(concept, 'coding').find((coding) => !system || at(coding, 'system') === system),
    'code',
  );

export const hasCode = (concept: unknown, ...codes: readonly string[]) =>
  listAt(concept, 'coding').some((coding) => codes.includes(textAt(coding, 'code') ?? ''));

export const wordsFor = (concept: unknown) =>
  textAt(concept, 'text') ??
  listAt(concept, 'coding')
    .map((coding) => textAt(coding, 'display'))
    .find(Boolean);

/** A whole date. FHIR also allows a year, or a month. */
export function dayIn(value: unknown): string | undefined {
  const day = textAt(value)?.slice(0, 10);
  return day && isDate(day) ? day : undefined;
}

const isSocialSecurity = (identifier: unknown) =>
  /us-ssn|2\.16\.840\.1\.113883\.4\.1$/.test(textAt(identifier, 'system') ?? '') ||
  hasCode(at(identifier, 'type'), 'SS');

function quantityIn(value: unknown): string | undefined {
  const [amount, unit] = [at(value, 'value'), textAt(value, 'unit') ?? textAt(value, 'code')];
  return typeof amount === 'number' && unit ? `${textAt(value, 'comparator') ?? ''}${amount} ${unit}` : undefined;
}

const PERIODS = new Map(Object.entries({ min: 'minute', h: 'hour', d: 'day', wk: 'week', mo: 'month' }));

const hasOnly = (value: unknown, keys: string) => entriesOf(value).every(([key]) => keys.split(' ').includes(key));

/** Its text or, if it is no more than a dose at a frequency, those. Nothing for any other: a part of it would mislead. */
export function dosageIn(dosage: unknown): string | undefined {
  const [dose, repeat] = [quantityIn(at(dosage, 'doseAndRate', 0, 'doseQuantity')), at(dosage, 'timing', 'repeat')];
  const [times = 1, period] = ['frequency', 'period'].map((name) => at(repeat, name));
  const unit = PERIODS.get(textAt(repeat, 'periodUnit') ?? '');
  const isSimple =
    hasOnly(dosage, 'sequence doseAndRate timing route asNeededBoolean') &&
    hasOnly(repeat, 'frequency period periodUnit') &&
    listAt(dosage, 'doseAndRate').length === 1;
  if (textAt(dosage, 'text') || !isSimple || !dose || !unit || typeof times !== 'number' || typeof period !== 'number')
    return textAt(dosage, 'text');
  const often = `${times === 1 ? 'once' : `${times} times`} every ${period === 1 ? unit : `${period} ${unit}s`}`;
  return [dose, wordsFor(at(dosage, 'route')), often, at(dosage, 'asNeededBoolean') === true && 'as needed']
    .filter(Boolean)
    .join(', ');
}

/** Any element as one value that a person can read. */
function flattened(value: unknown, depth = 0): Scalar | undefined {
  if (typeof value === 'boolean' || typeof value === 'number') return value;
  if (!(value instanceof Object) || depth === MAX_DEPTH) return textAt(value);
  if (isSocialSecurity(value)) return undefined;
  const said = Array.isArray(value)
    ? undefined
    : (quantityIn(value) ?? wordsFor(value) ?? codeIn(value) ?? textAt(value, 'display'));
  // A note or a dosage has more to it than its text.
  if (
    said &&
    entriesOf(value).every(([key]) =>
      /^(text|coding|display|reference|type|value|unit|code|comparator|system|id)$/.test(key),
    )
  )
    return said;
  const parts = Object.entries(value).flatMap(([key, each]) => {
    const part = /^(url|system|use|id|_.*)$/.test(key) ? undefined : flattened(each, depth + 1);
    return part === undefined ? [] : [{ key, part }];
  });
  if (parts.length < 2) return parts[0]?.part;
  const named = parts.map(({ key, part }) => `${key} ${/, /.test(String(part)) ? `(${part})` : part}`);
  return textAt(Array.isArray(value) ? parts.map(({ part }) => part).join('; ') : named.join(', '));
}

/** Plumbing, and the narrative that repeats the rest. */
const NEVER_KEPT =
  /^(resourceType|id|meta|text|contained|extension|language|photo|subject|patient|encounter|context|_.*)$/;

/** The elements that no field took, and each extension under the last part of its address. */
export function extrasOf(resource: unknown, taken: readonly string[]): Record<string, Scalar> {
  const extensions = listAt(resource, 'extension').map(
    (each) => [textAt(each, 'url')?.split('/').at(-1) ?? '', each] as const,
  );
  return Object.fromEntries(
    [...entriesOf(resource), ...extensions].flatMap(([name, element]) => {
      const value = NEVER_KEPT.test(name) || taken.includes(name) ? undefined : flattened(element);
      return value === undefined ? [] : [[name, value]];
    }),
  );
}
