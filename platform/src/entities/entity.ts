import {
  type EntityDeclaration,
  type ErrorCode,
  type FieldDefinition,
  FieldValues,
  isRecord,
  type Permission,
  type Scalar,
  Shape,
} from '@hearth/contracts';
import { type Static, type TObject, type TOptional, type TProperties, type TSchema, type TUnsafe, Type } from 'typebox';
import type { Work } from '../domain/work.ts';
import type { MemberContext } from '../http/route.ts';

/** A kind of business record. Declaring it gives it custom fields, layouts, a history, and its route for reading one. */
export interface EntitySpec<Db = unknown, Fields = Readonly<Record<string, unknown>>> {
  /** `{core}_{entity}`. It is stored, so it must never change. */
  readonly type: string;
  readonly label: string;
  /** Its collection, below the core: `/residents`. */
  readonly path: string;
  readonly idField: keyof Fields & string;
  readonly notFound: ErrorCode;
  readonly permissions: { readonly view: Permission; readonly update: Permission };
  /** Optional fields that an organization may keep from a role. Never one that an event publishes. */
  readonly hideable?: readonly (keyof Fields & string)[];
  readonly isSiteAware?: boolean;
  readonly auditsReads?: boolean;
  find(id: string, context: MemberContext<Db>): Promise<Fields | null | undefined>;
  /** The person whose erasure takes its custom fields with it. */
  subjectOf?(record: Fields, work: Work<Db>): string | Promise<string>;
}

export interface Entity<Properties extends TProperties = TProperties> {
  readonly spec: EntitySpec;
  readonly fields: readonly FieldDefinition[];
  /** Use it in responses, at any depth. The platform adds `custom_fields`, and takes out what the caller may not see. */
  readonly Record: TObject<Properties>;
  /** The same with more fields. */
  with<More extends TProperties>(more: More): TObject<Properties & More>;
  /** Spread it into a list's query, and `customFilter(query)` into its `where`. */
  readonly filter: { readonly custom_fields: TOptional<TUnsafe<FieldValues>> };
}

const PLUMBING = /^(organization_id|version)$/;

function definitionOf(field_key: string, schema: TSchema): FieldDefinition {
  const { type, format, enum: values } = isRecord(schema) ? schema : {};
  const words = (text: string) =>
    text
      .replace(/_id$/, '')
      .replaceAll('_', ' ')
      .replace(/^./, (first) => first.toUpperCase());
  const options = Array.isArray(values)
    ? values.map((value) => ({ value: String(value), label: words(String(value)) }))
    : undefined;
  const plain =
    type === 'boolean'
      ? type
      : type === 'number' || type === 'integer'
        ? 'number'
        : format === 'date'
          ? format
          : 'text';
  return {
    field_key,
    field_label: words(field_key),
    field_type: options ? 'select' : type === 'array' ? 'multi_select' : plain,
    options,
  };
}

export function entity<Properties extends TProperties>(
  shape: TObject<Properties>,
  spec: EntitySpec,
): Entity<Properties> {
  const marked = <Own extends TProperties>(properties: Own) =>
    Object.assign(Shape(properties), {
      'x-entity': spec.type,
      properties: { ...properties, custom_fields: FieldValues },
    });
  const description = 'A JSON object of custom fields and the values that they must have';
  return {
    spec,
    fields: Object.entries(shape.properties).flatMap(([name, schema]) =>
      PLUMBING.test(name) ? [] : [definitionOf(name, schema)],
    ),
    Record: marked(shape.properties),
    with: (more) => marked({ ...shape.properties, ...more }),
    filter: {
      custom_fields: Type.Optional(
        Type.Unsafe<FieldValues>({ type: 'string', maxLength: 2000, description, 'x-filters': spec.type }),
      ),
    },
  };
}

/** Marks a response field or a query parameter that would give away fields of an entity, and so is hidden with them. */
export const revealing = <Schema extends TSchema>(schema: Schema, type: string, ...fields: string[]) =>
  Type.Optional(
    Object.assign(Type.Unsafe<Static<Schema>>({ ...schema }), {
      'x-reveals': fields.map((field) => `${type}.${field}`),
    }),
  );

/** For a Prisma model that has the relation `custom`. A list matches a record that has all of its values. */
export function customFilter({ custom_fields }: { readonly custom_fields?: FieldValues }) {
  const tests = Object.entries<Scalar | Scalar[]>(custom_fields ?? {}).map(([key, value]) => ({
    fields: Array.isArray(value) ? { path: [key], array_contains: value } : { path: [key], equals: value },
  }));
  return tests.length > 0 ? { custom: { is: { AND: tests } } } : {};
}

export const declarationOf = (core: string, { spec, fields }: Entity): EntityDeclaration => ({
  entity_type: spec.type,
  label: spec.label,
  path: `/${core}${spec.path}`,
  fields,
  hideable: spec.hideable ?? [],
});
