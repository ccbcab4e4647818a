import { isRecord } from '@hearth/contracts';

export type Value = string | number | boolean | readonly string[];

/** By the API's names, with a dot for each level: `payment_terms.amount`, `addresses.0.city`. */
export type Values = Record<string, Value | undefined>;

/** As a request's body has them. Every name is ours, or a custom field's key, so none reaches a prototype's own fields. */
export function nested(values: Values): Record<string, unknown> {
  const root: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) continue;
    const path = name.split('.');
    let outer: object = root;
    for (const [depth, key] of path.slice(0, -1).entries()) {
      if (!Object.hasOwn(outer, key)) Reflect.set(outer, key, path[depth + 1] === '0' ? [] : {});
      outer = Reflect.get(outer, key);
    }
    Reflect.set(outer, path.at(-1) ?? '', value);
  }
  return root;
}

/** Those top-level fields, as a request's body. */
export const bodyOf = (values: Values, ...names: readonly string[]) =>
  Object.fromEntries(Object.entries(nested(values)).filter(([name]) => names.includes(name)));

export const idIn = (answer: unknown, field: string): string => String(isRecord(answer) && answer[field]);

/** A custom field's key, from a column's name or another system's: `birthPlace` and "Birth place" are `birth_place`. */
export const fieldKeyOf = (name: string): string =>
  name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(?<=[a-z])(?=[A-Z])/g, '_')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '_')
    .replace(/^_|_$/g, '')
    .replace(/^(?=\d)/, 'field_')
    .slice(0, 64);
