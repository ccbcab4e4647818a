import { prorate } from '@hearth/contracts';

export const sumOf = <Item>(items: readonly Item[], centsOf: (item: Item) => number) =>
  items.reduce((sum, item) => sum + centsOf(item), 0);

/** The opposite amount, and never minus zero. */
export const minus = (cents: number) => 0 - cents;

/** Shares in proportion to the weights that add up to the whole. Odd cents go to the largest remainders, earliest first. */
export function apportion(cents: number, weights: readonly number[]): number[] {
  const whole = BigInt(sumOf(weights, (weight) => weight));
  if (whole === 0n) return weights.map(() => 0);
  const shares = weights.map((weight) => {
    const exact = BigInt(cents) * BigInt(weight);
    return { cents: Number(exact / whole), remainder: exact % whole };
  });
  const odd = cents - sumOf(shares, (share) => share.cents);
  const roundedUp = new Set(shares.toSorted((a, b) => Number(b.remainder - a.remainder)).slice(0, odd));
  return shares.map((share) => share.cents + (roundedUp.has(share) ? 1 : 0));
}

/** To two decimals, and 0 of nothing. */
export const percentOf = (part: number, whole: number) =>
  whole === 0 ? 0 : prorate(whole < 0 ? minus(part) : part, 10_000, Math.abs(whole)) / 100 + 0;
