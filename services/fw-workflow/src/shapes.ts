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

export type Values = Record<string, unknown>;

export const Json = Type.Unsafe<unknown>({});
export const JsonObject = Type.Unsafe<Values>({ type: 'object', additionalProperties: true });

/** Objects that their `type` tells apart. */
export const Tagged = <const Kinds extends readonly TSchema[]>(kinds: Kinds) =>
  Type.Unsafe<Static<Kinds[number]>>({ type: 'object', discriminator: { propertyName: 'type' }, oneOf: kinds });

/** A name that becomes a key of an object. */
export const Name = Type.String({ pattern: '^(?!constructor$)[a-z][a-z0-9_]*$', maxLength: 64 });

export const ByToken = Shape({ token: Type.String({ maxLength: 100 }) });
