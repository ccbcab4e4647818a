/** The parts of JSON Schema that the API uses. */
export interface Schema {
  readonly type?: string | readonly string[];
  readonly format?: string;
  readonly title?: string;
  readonly description?: string;
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly default?: unknown;
  readonly pattern?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly contentEncoding?: string;
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly 'x-entity'?: string;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const listOf = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : []);

export const alternativesOf = (schema: Schema) => schema.anyOf ?? schema.oneOf ?? [];

export const isNullable = (schema: Schema): boolean =>
  [schema.type].flat().includes('null') || alternativesOf(schema).some(isNullable);

/** The same schema without its null, and with a union of constants as an enum. */
export function simplified(schema: Schema): Schema {
  const { anyOf: _anyOf, oneOf: _oneOf, ...rest } = schema;
  const alternatives = alternativesOf(schema).filter(({ type }) => type !== 'null');
  const [first] = alternatives;
  if (first && alternatives.length === 1) return simplified({ ...rest, ...first });
  if (first && alternatives.every((each) => choicesOf(each)))
    return { ...rest, type: first.type, enum: alternatives.flatMap((each) => choicesOf(each) ?? []) };
  const types = [schema.type ?? []].flat().filter((type) => type !== 'null');
  return types.length === 1 ? { ...schema, type: types[0] } : schema;
}

export const choicesOf = (schema: Schema) =>
  schema.enum?.filter((each) => each !== null) ?? (schema.const === undefined ? undefined : [schema.const]);

export const valueAt = (value: unknown, path: string): unknown =>
  path.split('.').reduce((inner, key) => (isRecord(inner) ? inner[key] : undefined), value);

export const schemaAt = (schema: Schema | undefined, path: string) =>
  path.split('.').reduce((inner, key) => {
    const found = inner?.properties?.[key];
    return found && simplified(found);
  }, schema);

const schemas = new WeakMap<object, Schema>();

/** Notes the schema of each object in an answer, so that a table given only rows can tell money from a count. */
export function rememberSchemas(value: unknown, schema: Schema | undefined): void {
  if (!schema || typeof value !== 'object' || value === null) return;
  const own = simplified(schema);
  schemas.set(value, own);
  for (const [key, inner] of Object.entries(value)) rememberSchemas(inner, own.items ?? own.properties?.[key]);
}

export const schemaOf = (value: unknown) => (isRecord(value) ? schemas.get(value) : undefined);
