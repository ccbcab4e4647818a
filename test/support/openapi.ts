import { isRecord } from '@hearth/contracts';

type Schema = Record<string, unknown>;

export interface Operation {
  readonly method: string;
  /** Below `/api/v1`, with its `{parameters}`. */
  readonly path: string;
  readonly permission: string;
  readonly parameters: readonly { name: string; in: string; required?: boolean; schema: Schema }[];
  readonly body: Schema | undefined;
}

export async function operationsOf(origin: string): Promise<Operation[]> {
  const { paths }: { paths: Record<string, Record<string, Schema>> } = JSON.parse(
    await (await fetch(`${origin}/openapi.json`)).text(),
  );
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { 'x-permission': permission, parameters, requestBody }]) => {
      const [content] =
        isRecord(requestBody) && isRecord(requestBody.content) ? Object.values(requestBody.content) : [];
      return {
        method: method.toUpperCase(),
        path: path.slice('/api/v1'.length),
        permission: String(permission),
        parameters: Array.isArray(parameters) ? parameters : [],
        body: isRecord(content) && isRecord(content.schema) ? content.schema : undefined,
      };
    }),
  );
}

const FORMATS: Record<string, () => string> = {
  date: () => new Date().toISOString().slice(0, 10),
  'date-time': () => new Date().toISOString(),
  email: () => 'someone@test.example',
  'time-zone': () => 'UTC',
};

const TEXTS = [
  'example text',
  'example',
  '0'.repeat(64),
  '1000',
  '2026-03',
  '12:00',
  'rh.beds.view',
  'rh.example',
  'F41.1',
  '14334-7',
  '90834',
];

/** The smallest value that a schema admits, with each id from `idFor`. */
export function smallestOf(schema: Schema, name: string, idFor: (name: string) => string): unknown {
  const {
    type,
    format,
    properties,
    items,
    required,
    minItems = 0,
    minimum = 1,
    maximum = 1e9,
    minLength = 0,
    maxLength = 99,
    pattern = '',
  } = schema;
  const [alternative] = [schema.oneOf].flat();
  if (isRecord(alternative)) return smallestOf(alternative, name, idFor);
  const [first] = [schema.enum ?? schema.const ?? []].flat();
  if (first !== undefined) return first;
  const [kind] = [type].flat();
  if (kind === 'object') {
    const fields = Object.entries(isRecord(properties) ? properties : {}).filter(
      ([key]) => Array.isArray(required) && required.includes(key),
    );
    return Object.fromEntries(fields.map(([key, inner]) => [key, isRecord(inner) && smallestOf(inner, key, idFor)]));
  }
  if (kind === 'array')
    return Array.from(
      { length: Number(minItems) },
      () => isRecord(items) && smallestOf(items, name.replace(/s$/, ''), idFor),
    );
  if (kind === 'integer' || kind === 'number') return Math.min(Number(maximum), Math.max(1, Number(minimum)));
  if (kind === 'boolean') return true;
  if (format === 'uuid') return idFor(name);
  const fits = (text: string) =>
    new RegExp(String(pattern)).test(text) && text.length >= Number(minLength) && text.length <= Number(maxLength);
  return (
    FORMATS[String(format)]?.() ??
    [...TEXTS, ...[schema.examples ?? []].flat().map(String)].find(fits) ??
    'x'.repeat(Math.max(1, Number(minLength)))
  );
}
