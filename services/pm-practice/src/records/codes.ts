import { Type } from 'typebox';

export const ProcedureCode = Type.String({ pattern: '^[A-Z0-9]\\d{3}[A-Z0-9]$', examples: ['90834'] });
export const Modifiers = Type.Array(Type.String({ pattern: '^[A-Z0-9]{2}$', examples: ['95'] }), {
  maxItems: 4,
  uniqueItems: true,
});
export const PlaceOfService = Type.String({ pattern: '^\\d{2}$', examples: ['11'] });

/** An identifier that goes into X12 as it is, and so has none of its delimiters. */
export const Identifier = (maxLength: number) =>
  Type.String({ pattern: '^[A-Za-z0-9][A-Za-z0-9 ._/#-]*[A-Za-z0-9]$', minLength: 2, maxLength });
