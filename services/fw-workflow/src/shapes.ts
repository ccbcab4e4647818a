import { Id, Key, Shape } from '@hearth/contracts';
import { type Static, type TSchema, Type } from 'typebox';

/** A JSON column in a response. It met this schema when it was saved. */
export const Stored = (schema: TSchema) => Type.Unsafe<unknown>(schema);

export const Whole = (minimum: number, maximum: number) => Type.Integer({ minimum, maximum });

export const People = Shape({
  roles: Type.Optional(Type.Array(Key, { maxItems: 20, uniqueItems: true })),
  user_ids: Type.Optional(Type.Array(Id, { maxItems: 50, uniqueItems: true })),
});
export type People = Static<typeof People>;
