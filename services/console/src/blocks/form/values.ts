import { alternativesOf, choicesOf, isNullable, isRecord, listOf, type Schema, simplified } from '../../api/schema.ts';
import { type FieldsOptions, inside, optionsAt } from './field-options.ts';

/** Text in a JSON field that does not parse yet. */
export class Unparsed {
  readonly text: string;
  constructor(text: string) {
    this.text = text;
  }
}

/** A union of objects that one field tells apart. */
export function variantsOf(schema: Schema): { key: string; variants: Map<unknown, Schema> } | undefined {
  const alternatives = alternativesOf(schema).filter(({ type }) => type !== 'null');
  const tagsOf = (each: Schema, key: string) => choicesOf(each.properties?.[key] ?? {}) ?? [];
  for (const key of Object.keys(alternatives[0]?.properties ?? {})) {
    const tagged = alternatives.flatMap((each) => tagsOf(each, key).map((tag) => [tag, each] as const));
    const variants = new Map(tagged);
    if (variants.size === tagged.length && alternatives.every((each) => tagsOf(each, key).length > 0))
      return { key, variants };
  }
  return undefined;
}

/** For such a union, the object that the value has chosen, with the choice as its first field. */
export function shapeOf(outer: Schema, value: unknown): Schema {
  const schema = simplified(outer);
  const union = variantsOf(schema);
  if (!union) return schema;
  const { key, variants } = union;
  const { properties = {}, required = [] } = variants.get(isRecord(value) ? value[key] : undefined) ?? {};
  const { [key]: _tag, ...others } = properties;
  return {
    type: 'object',
    properties: { [key]: { type: 'string', enum: [...variants.keys()] }, ...others },
    required: [key, ...required],
  };
}

/** The schema's defaults, and as many blank lines as a list must have. */
export function startingValue(outer: Schema, given: unknown, isRequired = true): unknown {
  const schema = shapeOf(outer, given);
  if (schema.properties && (isRequired || isRecord(given))) {
    const own = isRecord(given) ? given : {};
    const inner = Object.entries(schema.properties).map(([key, each]) => [
      key,
      // Throughout the API, what does not say otherwise is active.
      startingValue(
        each,
        own[key] ?? (key === 'is_active' ? (each.default ?? true) : undefined),
        schema.required?.includes(key) ?? false,
      ),
    ]);
    return { ...own, ...Object.fromEntries(inner) };
  }
  const { items } = schema;
  if (given === undefined && isRequired && items && shapeOf(items, undefined).properties)
    return Array.from({ length: schema.minItems ?? 0 }, () => startingValue(items, undefined));
  return given ?? schema.default;
}

export interface Submission {
  readonly body: unknown;
  /** By dotted path, as the server names them. */
  readonly problems: Record<string, string>;
}

/** What to send: only the schema's fields, without those that are hidden or blank. */
export function submissionOf(root: Schema, values: unknown, fields: FieldsOptions): Submission {
  function walk(
    outer: Schema,
    value: unknown,
    path: string,
    isNeeded: boolean,
    problems: Record<string, string>,
  ): unknown {
    const schema = shapeOf(outer, value);
    const options = optionsAt(fields, path);
    const isRequired = options.isRequired ?? isNeeded;
    if (options.isHidden || options.isWithheld) return undefined;
    if (value instanceof Unparsed) problems[path] = 'This is not valid JSON.';
    const isWhole = options.input !== undefined || options.as === 'json';
    if (schema.properties && !isWhole) {
      const inner: Record<string, string> = {};
      const entries = Object.entries(schema.properties)
        .map(
          ([key, each]) =>
            [
              key,
              walk(
                each,
                isRecord(value) ? value[key] : undefined,
                inside(path, key),
                schema.required?.includes(key) ?? false,
                inner,
              ),
            ] as const,
        )
        .filter(([, each]) => each !== undefined);
      // An optional group that nobody touched is left out, whatever it would require.
      if (
        !isRequired &&
        entries.every(([key]) => !isRecord(value) || [undefined, ''].some((blank) => blank === value[key]))
      )
        return undefined;
      Object.assign(problems, inner);
      return Object.fromEntries(entries);
    }
    const { items } = schema;
    if (items && !isWhole) {
      const list = listOf(value).map((each, index) => walk(items, each, inside(path, index), true, problems));
      if (list.length === 0 && isRequired && schema.minItems) problems[path] = 'Add at least one.';
      return list.length > 0 || isRequired || (Array.isArray(value) && !schema.minItems) ? list : undefined;
    }
    if (value !== undefined && value !== null && value !== '') return value;
    if (!isRequired) return undefined;
    if (schema.type === 'boolean') return false;
    if (isNullable(outer) && !options.isRequired) return null;
    problems[path] = 'This is required.';
    return undefined;
  }
  const problems: Record<string, string> = {};
  return { body: walk(root, values, '', true, problems), problems };
}

/** For a PATCH: what differs from the record. A value that was taken away is null, or a problem if it cannot be. */
export function changesOf(schema: Schema, { body, problems }: Submission, before: unknown): Submission {
  if (!isRecord(body) || !isRecord(before)) return { body, problems };
  const changes: Record<string, unknown> = {};
  const refused = { ...problems };
  for (const [key, field] of Object.entries(schema.properties ?? {})) {
    if (JSON.stringify(body[key]) === JSON.stringify(before[key]) && !schema.required?.includes(key)) continue;
    changes[key] = body[key] ?? null;
    if (changes[key] === null && !isNullable(field)) refused[key] ??= 'This can be changed, but not removed.';
  }
  return { body: changes, problems: refused };
}
