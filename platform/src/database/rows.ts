import { type ErrorCode, isRecord, toAmount } from '@hearth/contracts';
import type { Static, TSchema } from 'typebox';
import { Refusal } from '../domain/refusal.ts';

/** Prisma's type for a JSON column is a union of everything, which we leave to the feature to narrow. */
type IsJson<Value> = [string | number | boolean] extends [Value] ? true : false;
type Scalar<Value> = Value extends Date ? string : Value extends bigint ? number : Value;
type Column<Value> = IsJson<Value> extends true ? unknown : Scalar<NonNullable<Value>>;
type NullableKeys<Model> = {
  [K in keyof Model]: IsJson<Model[K]> extends true ? never : null extends Model[K] ? K : never;
}[keyof Model];

/** A Prisma model as our code holds it: days and instants as text, big integers as numbers, and no null. */
export type Plain<Model> = { [K in Exclude<keyof Model, NullableKeys<Model>>]: Column<Model[K]> } & {
  [K in NullableKeys<Model>]?: Column<Model[K]>;
};

type WithReadonlyLists<Shape> = {
  [K in keyof Shape]: Shape[K] extends readonly (infer Item)[] ? readonly Item[] : Shape[K];
};

/** What a view gives for one row of the model's table. */
export type Row<Model> = WithReadonlyLists<Plain<Omit<Model, 'organization_id' | 'stream_id' | 'version'>>>;

/** A column whose name ends in `_at` is an instant; any other date is a calendar day. */
export function plain<Model extends object>(model: Model): Plain<Model> {
  const row: Record<string, unknown> = {};
  for (const [column, value] of Object.entries(model)) {
    if (value instanceof Date)
      row[column] = column.endsWith('_at') ? value.toISOString() : value.toISOString().slice(0, 10);
    else if (value !== null) row[column] = typeof value === 'bigint' ? Number(value) : value;
  }
  return row as Plain<Model>;
}

export const plainIfAny = <Model extends object>(model: Model | null) => model && plain(model);

export const plainRows = <Model extends object>(models: readonly Model[]) => models.map(plain);

/** A JSON column, as the shape that its view wrote there. */
export const fromJson = <Schema extends TSchema>(_shape: Schema, column: unknown) => column as Static<Schema>;

export type InAmounts<Value> = Value extends readonly (infer Item)[]
  ? InAmounts<Item>[]
  : Value extends object
    ? { -readonly [K in keyof Value as K extends `${infer Name}_cents` ? Name : K]: InAmounts<Value[K]> }
    : Value;

function converted(value: unknown, isMoney = false): unknown {
  if (isMoney && typeof value === 'number') return toAmount(value);
  if (Array.isArray(value)) return value.map((each) => converted(each, isMoney));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) =>
      key.endsWith('_cents') ? [key.slice(0, -'_cents'.length), converted(each, true)] : [key, converted(each)],
    ),
  );
}

/** As the API writes money, at any depth: `total_cents: 1250` becomes `total: 12.5`. */
export const inAmounts = <Value>(value: Value) => converted(value) as InAmounts<Value>;

/** Another organization's row is not found either. */
export function found<Model>(model: Model | null | undefined, code: ErrorCode): Model {
  if (model === null || model === undefined) throw new Refusal(code);
  return model;
}

/** A day as Prisma wants it in a filter. */
export const asDate = <Day extends string | undefined>(day: Day) => (day === undefined ? undefined : new Date(day));
