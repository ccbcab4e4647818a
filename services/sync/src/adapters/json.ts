import { isRecord } from '@hearth/contracts';

// Another system's JSON may have any shape, so it is only ever looked into through these.

export const at = (value: unknown, ...path: readonly (string | number)[]): unknown =>
  path.reduce<unknown>(
    (outer, key) => (outer instanceof Object && Object.hasOwn(outer, key) ? Reflect.get(outer, key) : undefined),
    value,
  );

export const listAt = (value: unknown, ...path: readonly (string | number)[]): unknown[] =>
  [at(value, ...path) ?? []].flat();

export const entriesOf = (value: unknown) => (isRecord(value) ? Object.entries(value) : []);

/** One character over what any field of ours takes, so that a longer text is refused, and not cut in silence. */
const MAX_LENGTH = 5001;

/** One line. Nothing, if it is blank or is not text. */
export function textAt(value: unknown, ...path: readonly (string | number)[]): string | undefined {
  const text = at(value, ...path);
  if (typeof text !== 'string') return undefined;
  return (
    text
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim()
      .slice(0, MAX_LENGTH)
      .toWellFormed() || undefined
  );
}

/** Safe in an address, and in a job's payload. */
export function idAt(value: unknown, ...path: readonly (string | number)[]): string | undefined {
  const id = at(value, ...path);
  return (typeof id === 'string' || typeof id === 'number') && /^\w[\w.-]{0,63}$/.test(String(id))
    ? String(id)
    : undefined;
}
