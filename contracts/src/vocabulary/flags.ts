import { createHash } from 'node:crypto';
import { type Static, Type } from 'typebox';
import { cores } from '../cores.ts';
import { Choice, Key, Line, Shape } from '../http/shapes.ts';

export const FlagKey = Type.String({
  pattern: `^(${Object.keys(cores).join('|')})\\.[a-z][a-z0-9_]*$`,
  maxLength: 100,
});

export const Flag = Shape({
  flag_type: Choice(['boolean', 'percentage', 'variant']),
  is_enabled: Type.Boolean(),
  description: Type.Optional(Line(500)),
  percentage: Type.Optional(Type.Number({ minimum: 0, maximum: 100, description: 'The share of users who get it' })),
  variants: Type.Optional(
    Type.Array(Shape({ key: Key, weight: Type.Integer({ minimum: 0, maximum: 10_000 }) }), {
      minItems: 1,
      maxItems: 20,
    }),
  ),
});
export type Flag = Static<typeof Flag>;

export interface FlagResult {
  readonly enabled: boolean;
  readonly variant: string | null;
}

export const OFF: FlagResult = { enabled: false, variant: null };

/** A number from 0 up to 1 that depends on nothing else, so raising a percentage takes the feature from nobody. */
const drawOf = (...parts: string[]) => createHash('sha256').update(parts.join(' ')).digest().readUInt32BE() / 2 ** 32;

export function evaluateFlag(key: string, flag: Flag | undefined, userId: string): FlagResult {
  if (!flag?.is_enabled || drawOf('share', key, userId) * 100 >= (flag.percentage ?? 100)) return OFF;
  if (!flag.variants) return { enabled: true, variant: null };
  let left = drawOf('variant', key, userId) * flag.variants.reduce((sum, { weight }) => sum + weight, 0);
  const chosen = flag.variants.find(({ weight }) => (left -= weight) < 0);
  return chosen ? { enabled: true, variant: chosen.key } : OFF;
}
