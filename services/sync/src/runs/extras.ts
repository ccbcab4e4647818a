import { isDate, type ModelField, problemWithValue } from '@hearth/contracts';
import { type ApiClient } from '@hearth/platform';
import type { Incoming, Scalar } from '../adapters/manifest.ts';
import { customFieldsOf, defineFields } from '../writing/custom-fields.ts';
import { fieldKeyOf } from '../writing/values.ts';

// What a source has and we do not is kept in custom fields, which are defined as they are met.

/** Of a kind of record's 200, so that the organization keeps room for its own. */
const MAX_PER_SOURCE = 100;

/** By key. A record that is gone has one that says so. */
export const extrasOf = (source: string, { extras = {}, isGone }: Incoming): [string, Scalar][] =>
  Object.entries(isGone ? { deleted: true } : extras).map(([name, value]) => [fieldKeyOf(`${source}_${name}`), value]);

function typeOf(values: readonly Scalar[]) {
  if (values.every((value) => typeof value === 'boolean')) return 'boolean';
  if (values.every((value) => typeof value === 'number')) return 'number';
  return values.every((value) => typeof value === 'string' && isDate(value)) ? 'date' : 'text';
}

function labelOf(key: string): string {
  const [source = '', ...words] = key.split('_');
  return `${words.join(' ').replace(/^./, (first) => first.toUpperCase())} (${source.toUpperCase()})`;
}

/** Defines the fields that these records need. Resolves to those that can be written: not one that is switched off. */
export async function fieldsFor(
  api: ApiClient,
  entityType: string,
  source: string,
  records: readonly Incoming[],
): Promise<ModelField[]> {
  const known = await customFieldsOf(api, entityType);
  const room = MAX_PER_SOURCE - known.filter(({ field_key }) => field_key.startsWith(`${source}_`)).length;
  const missing = [
    ...Map.groupBy(
      records.flatMap((record) => extrasOf(source, record)),
      ([key]) => key,
    ),
  ]
    .filter(([key]) => !known.some(({ field_key }) => field_key === key))
    .slice(0, Math.max(0, room))
    .map(
      ([field_key, pairs]) =>
        ({
          field_key,
          field_label: labelOf(field_key),
          field_type: typeOf(pairs.map(([, value]) => value)),
          source_system: source,
        }) as const,
    );
  if (missing.length === 0) return known;
  await defineFields(api, entityType, missing);
  return customFieldsOf(api, entityType);
}

/** A value that its field will not take is left out and reported, and the rest of the record is written. */
export function customValuesOf(extras: readonly (readonly [string, Scalar])[], fields: readonly ModelField[]) {
  const values: Record<string, Scalar> = {};
  const problems: string[] = [];
  for (const [key, given] of extras) {
    const field = fields.find(({ field_key }) => field_key === key);
    const value = field?.field_type === 'text' ? String(given) : given;
    const problem = field ? problemWithValue(field, value) : undefined;
    if (problem) problems.push(`${key} was left out: it ${problem}.`);
    else if (field) values[key] = value;
    else if (fields.length >= MAX_PER_SOURCE) problems.push(`${key} was left out: there are too many custom fields.`);
  }
  return { values, problems };
}
