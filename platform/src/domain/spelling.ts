import { closest, distance } from 'fastest-levenshtein';

const MAX_NAME_LENGTH = 100;

/** The name that was probably meant, if any is near. */
export function nearestName(typed: string, names: readonly string[]): string | undefined {
  const wanted = typed
    .slice(0, MAX_NAME_LENGTH)
    .trim()
    .replace(/(?<=[a-z0-9])(?=[A-Z])|[- ]/g, '_')
    .toLowerCase();
  if (names.length === 0) return undefined;
  const nearest = closest(wanted, names);
  const isNear = distance(wanted, nearest) <= Math.max(2, wanted.length / 4);
  return isNear ? nearest : names.find((name) => wanted.length > 3 && name.includes(wanted));
}

/** Completes "FIELD ...", for a name that is not among those known. */
export function isNotAmong(typed: string, names: readonly string[], kind: string): string {
  const meant = nearestName(typed, names);
  return `is not ${kind}${meant ? ` (did you mean ${meant}?)` : ''}`;
}
