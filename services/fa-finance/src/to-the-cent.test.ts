import { addDays } from '@hearth/platform';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { scheduleOf } from './assets/schedule.ts';
import { sharesOf } from './indirect-costs/rate.ts';
import { apportion } from './records/arithmetic.ts';
import { age } from './reports/ageing.ts';
import { earnedBy } from './revenue/schedule.ts';

const SEEDED = { seed: 11, numRuns: 300 };
const cents = fc.oneof(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 999_999_999_999 }));
const sum = (values) => values.reduce((total, each) => total + each, 0);

test('shares add up to the whole, and none is a cent or more from its proportion', () =>
  fc.assert(
    fc.property(cents, fc.array(cents, { minLength: 1, maxLength: 30 }), (whole, weights) => {
      const shares = apportion(whole, weights);
      const all = BigInt(sum(weights));
      const errors = shares.map((share, index) => BigInt(share) * all - BigInt(whole) * BigInt(weights[index]));
      expect([sum(shares), errors.filter((error) => error >= all || error <= -all)]).toEqual([whole, []]);
    }),
    SEEDED,
  ));

test("projects' indirect costs add up to the rate on their total", () =>
  fc.assert(
    fc.property(
      fc.integer({ min: 0, max: 2_000_000 }),
      fc.array(fc.nat(1e9), { maxLength: 20 }),
      (millionths, costs) => {
        const shares = sharesOf(
          millionths / 1e6,
          costs.map((each, index) => ({ project_id: String(index), cents: each })),
        );
        expect(BigInt(sum([...shares.values()]))).toBe(
          (BigInt(sum(costs)) * BigInt(millionths) + 500_000n) / 1_000_000n,
        );
      },
    ),
    SEEDED,
  ));

test.each([
  ['straight_line', 10_000, 0, 3, undefined, [3333, 3334, 3333]],
  ['straight_line', 2, 0, 4, undefined, [1, 0, 1, 0]],
  // 40% of what is left, until 2,160 over the two last months is more.
  ['declining_balance', 10_000, 0, 5, undefined, [4000, 2400, 1440, 1080, 1080]],
  ['declining_balance', 10_000, 3000, 5, undefined, [4000, 2400, 600, 0, 0]],
  ['declining_balance', 10_000, 0, 5, 150, [3000, 2100, 1633, 1634, 1633]],
])(
  '%s on %d with %d left after %d months',
  (method, purchase_cost_cents, salvage_value_cents, useful_life_months, declining_percent, expected) =>
    expect(
      scheduleOf({ method, purchase_cost_cents, salvage_value_cents, useful_life_months, declining_percent }),
    ).toEqual(expected),
);

test('depreciation adds up to the cost less the salvage value, and is never negative', () =>
  fc.assert(
    fc.property(
      fc.constantFrom('straight_line', 'declining_balance'),
      cents,
      cents,
      fc.integer({ min: 1, max: 600 }),
      fc.integer({ min: 100, max: 300 }),
      (method, a, b, life, percent) => {
        const [salvage_value_cents, purchase_cost_cents] = [Math.min(a, b), Math.max(a, b)];
        const months = scheduleOf({
          method,
          purchase_cost_cents,
          salvage_value_cents,
          useful_life_months: life,
          declining_percent: percent,
        });
        expect([sum(months), months.length, months.filter((each) => each < 0)]).toEqual([Math.abs(a - b), life, []]);
      },
    ),
    SEEDED,
  ));

test('earned revenue only grows, from nothing to the whole', () =>
  fc.assert(
    fc.property(
      fc.constantFrom('daily', 'monthly'),
      cents,
      fc.nat(800),
      fc.nat(120),
      (method, total_cents, offset, days) => {
        const start_date = addDays('2024-01-01', offset);
        const schedule = { method, total_cents, start_date, end_date: addDays(start_date, days) };
        const earned = Array.from({ length: days + 2 }, (_, day) => earnedBy(schedule, addDays(start_date, day - 1)));
        expect([earned[0], earned.at(-1), earned]).toEqual([0, total_cents, earned.toSorted((a, b) => a - b)]);
      },
    ),
    SEEDED,
  ));

test('the columns of an ageing add up to its total', () =>
  fc.assert(
    fc.property(
      fc.array(fc.record({ step: fc.nat(4), cents: fc.nat(1e6) })),
      fc.integer({ min: -5e6, max: 1e6 }),
      (debts, unapplied) => {
        const { total_cents, ...columns } = age([...debts, { cents: unapplied }]);
        expect([sum(Object.values(columns)), total_cents]).toEqual(
          Array(2).fill(sum(debts.map((each) => each.cents)) + unapplied),
        );
      },
    ),
    SEEDED,
  ));
