import { isDate } from '@hearth/contracts';
import { at, entriesOf, listAt, textAt } from '../json.ts';
import type { Scalar } from '../manifest.ts';

const MAX_DEPTH = 4;

export const codeIn = (concept: unknown, system?: string) =>
  textAt(
    listAt(concept, 'coding').find((coding) => !system || at(coding, 'system') === system),
    'code',
  );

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
  codeIn(at(identifier, 'type')) === 'SS';

/** Any element as one value that a person can read. */
function flattened(value: unknown, depth = 0): Scalar | undefined {
  if (typeof value === 'boolean' || typeof value === 'number') return value;
  if (!(value instanceof Object) || depth === MAX_DEPTH) return textAt(value);
  if (isSocialSecurity(value)) return undefined;
  const said = Array.isArray(value) ? undefined : (wordsFor(value) ?? codeIn(value) ?? textAt(value, 'display'));
  if (said) return said;
  const parts = (
    Array.isArray(value)
      ? value
      : entriesOf(value).flatMap(([key, each]) => (/^(url|system|use|id|_.*)$/.test(key) ? [] : [each]))
  )
    .map((each) => flattened(each, depth + 1))
    .filter((each) => each !== undefined);
  return parts.length === 1 ? parts[0] : textAt([...new Set(parts)].join(Array.isArray(value) ? '; ' : ' '));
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
