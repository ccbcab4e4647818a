import { type Static, type TProperties, type TSchema, Type } from 'typebox';
import { MAX_CENTS, toAmount } from '../money.ts';

/** An object that refuses fields it does not list. */
export const Shape = <P extends TProperties>(properties: P) => Type.Object(properties, { additionalProperties: false });

export const Id = Type.String({ format: 'uuid', 'x-lowercase': true });
export const IsoDate = Type.String({ format: 'date' });
export const Instant = Type.String({ format: 'date-time' });
/** On the site's clock. */
export const TimeOfDay = Type.String({ pattern: '^([01]\\d|2[0-3]):[0-5]\\d$', examples: ['22:30'] });
export const TimeZone = Type.String({ format: 'time-zone', maxLength: 64, examples: ['America/Phoenix'] });
export const Email = Type.String({ format: 'email', maxLength: 254, 'x-lowercase': true });

const amount = (minimum: number) =>
  Type.Number({ format: 'money', minimum, maximum: toAmount(MAX_CENTS), description: 'At most two decimals' });

export const Amount = amount(-toAmount(MAX_CENTS));
export const NonNegativeAmount = amount(0);
export const PositiveAmount = amount(0.01);

export const Choice = <const Values extends readonly string[]>(values: Values) =>
  Type.Unsafe<Values[number]>({ type: 'string', enum: values });

/** One line that is not blank. */
export const Line = (maxLength: number) => Type.String({ format: 'line', maxLength });

/** A name that programs use: `in_progress`. */
export const Key = Type.String({ pattern: '^[a-z][a-z0-9_]*$', maxLength: 64 });

/** An event's name or alias, or a pattern in which `*` stands for anything. */
export const EventSelector = Type.String({ pattern: '^[a-z0-9_.*]+$', maxLength: 100, examples: ['rh_*'] });

/** Any number of lines. */
export const Text = (maxLength: number) => Type.String({ maxLength });

/** The record's ETag without its quotes, for If-Match. */
export const Version = Type.Integer({ minimum: 1 });

export const ById = Shape({ id: Id });

export const paging = {
  page: Type.Optional(Type.Integer({ minimum: 1, maximum: 100_000, default: 1 })),
  page_size: Type.Optional(Type.Integer({ minimum: 1, maximum: 100, default: 50 })),
};

/** One page of a list, with its items under the resource's name: `Page({ beds: Type.Array(Bed) })`. */
export const Page = <P extends TProperties>(items: P) =>
  Shape({ ...items, total_count: Type.Integer(), page: Type.Integer(), page_size: Type.Integer() });

export const ErrorBody = Shape({
  error: Shape({
    code: Type.String(),
    message: Type.String(),
    details: Type.Optional(Type.Object({}, { additionalProperties: true })),
  }),
});

export type ErrorBody = Static<typeof ErrorBody>;

/** A `Choice` in a response. Its type is any text: that is what a view's column holds, and the list may grow. */
export const Label = (values: readonly string[]) => Type.String({ enum: values });

/** In a PATCH, null takes a value away. */
export const OrNull = <Schema extends TSchema & { type: string }>(schema: Schema) =>
  Type.Unsafe<Static<Schema> | null>({ ...schema, type: [schema.type, 'null'] });
