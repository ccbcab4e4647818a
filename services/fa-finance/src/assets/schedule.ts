import { prorate } from '@hearth/contracts';

export const methods = ['straight_line', 'declining_balance'] as const;

export interface Basis {
  readonly method: (typeof methods)[number];
  readonly useful_life_months: number;
  readonly purchase_cost_cents: number;
  readonly salvage_value_cents: number;
  /** For a declining balance: 200, the default, is twice the straight-line rate. */
  readonly declining_percent?: number;
}

/**
 * Each month's depreciation, which adds up to the cost less the salvage value.
 * A declining balance changes to a straight line once that takes more, as it would otherwise never reach its end.
 */
export function scheduleOf(basis: Basis): number[] {
  const {
    method,
    useful_life_months: life,
    purchase_cost_cents: cost,
    salvage_value_cents: salvage,
    declining_percent = 200,
  } = basis;
  let taken = 0;
  return Array.from({ length: life }, (_, month) => {
    const left = cost - salvage - taken;
    const cents =
      method === 'straight_line'
        ? prorate(cost - salvage, month + 1, life) - taken
        : Math.min(
            left,
            Math.max(prorate(cost - taken, declining_percent, 100 * life), prorate(left, 1, life - month)),
          );
    taken += cents;
    return cents;
  });
}
