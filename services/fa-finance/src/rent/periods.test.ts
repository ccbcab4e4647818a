import { addDays } from '@hearth/platform';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { indexAt, periodOf, priceOf } from './periods.ts';

test.each([
  ['weekly', '2025-12-25', ['2025-12-25', '2026-01-01', '2026-01-08', '2026-01-15']],
  ['bi_weekly', '2024-02-15', ['2024-02-15', '2024-02-29', '2024-03-14', '2024-03-28']],
  ['monthly', '2025-01-15', ['2025-01-15', '2025-02-15', '2025-03-15', '2025-04-15']],
  ['monthly', '2025-01-31', ['2025-01-31', '2025-02-28', '2025-03-31', '2025-04-30']],
  ['monthly', '2025-01-30', ['2025-01-30', '2025-02-28', '2025-03-30', '2025-04-30']],
  ['monthly', '2025-02-28', ['2025-02-28', '2025-03-31', '2025-04-30', '2025-05-31']],
  ['monthly', '2024-02-28', ['2024-02-28', '2024-03-28', '2024-04-28', '2024-05-28']],
  ['monthly', '2023-11-30', ['2023-11-30', '2023-12-31', '2024-01-31', '2024-02-29']],
])('%s from %s', (frequency, startsOn, starts) => {
  expect([0, 1, 2, 3].map((index) => periodOf({ frequency, startsOn }, index).start)).toEqual(starts);
});

test.each([
  ['monthly', 20, '2025-01-20'],
  ['monthly', 15, '2025-01-15'],
  ['monthly', 1, '2025-02-01'],
  ['monthly', undefined, '2025-01-15'],
  ['weekly', 20, '2025-01-15'],
])('%s rent from 15 January with due day %s is first due on %s', (frequency, dueDayOfMonth, dueOn) => {
  expect(periodOf({ frequency, startsOn: '2025-01-15', dueDayOfMonth }, 0).dueOn).toBe(dueOn);
});

test.each([
  ['2025-01-20', 28, 78_000],
  ['2025-02-01', 28, 78_000],
  ['2025-02-11', 18, 50_143],
  ['2025-02-28', 1, 2786],
  ['2025-03-01', 0, 0],
  ['2025-04-01', 0, 0],
])("leaving on %s leaves %d of February's days unused: %d of 78,000 cents", (endsOn, _days, cents) => {
  expect(priceOf({ cents: 78_000 }, { start: '2025-02-01', end: '2025-03-01' }, endsOn)).toBe(cents);
});

test('every day from the start is in exactly the period that indexAt names', async () => {
  await fc.assert(
    fc.property(
      fc.constantFrom('weekly', 'bi_weekly', 'monthly'),
      fc.nat(1500),
      fc.nat(4000),
      (frequency, offset, days) => {
        const terms = { frequency, startsOn: addDays('2023-01-01', offset) };
        const day = addDays(terms.startsOn, days);
        const { start, end } = periodOf(terms, indexAt(terms, day));
        return start <= day && day < end;
      },
    ),
    { seed: 3, numRuns: 1000 },
  );
});
