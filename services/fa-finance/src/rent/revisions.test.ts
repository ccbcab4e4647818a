import { addDays } from '@hearth/platform';
import { given, testId } from '@hearth/platform/testing';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { account, opened, owedCents, termsAgreed } from './account.ts';
import { bill, end } from './billing.ts';
import { applyFunds, pay } from './payments.ts';
import { changeRent, correctDates, move } from './revisions.ts';

const today = '2026-03-16';
const terms = { agreementId: testId(3), cents: 21_000, frequency: 'weekly', startsOn: '2026-03-01' };

/** An account that is billed up to today after each step. A step gives the documents that it caused. */
function stay(cents = 21_000) {
  let history = given(account, opened({ residentId: testId(2) }), termsAgreed({ ...terms, cents }));
  const all = [];
  function run(decide, command) {
    const events = decide(history.state, command);
    history = history.when(() => events).andThen();
    all.push(...events);
    return events;
  }
  const step = (decide, command) =>
    [...run(decide, command), ...run(bill, today), ...run(applyFunds)].flatMap(({ type, data }) => {
      if (type === 'fa_rent_invoiced') return [[data.start, data.cents]];
      return type === 'fa_rent_credited' ? [[data.date, -data.cents]] : [];
    });
  return { first: step(bill, today), step, all, state: () => history.state };
}

test('a rise in mid-week cancels that week and the next, and bills them again by the day', () => {
  expect(stay().step(changeRent, { from: '2026-03-11', cents: 28_000, stayVersion: 4 })).toEqual([
    ['2026-03-08', -21_000],
    ['2026-03-15', -21_000],
    // Three days of 30.00 and four of 40.00.
    ['2026-03-08', 25_000],
    ['2026-03-15', 28_000],
  ]);
});

test('a change from a period that is not billed yet touches no invoice', () => {
  expect(stay().step(changeRent, { from: '2026-03-22', cents: 28_000, stayVersion: 4 })).toEqual([]);
});

test('a free bed is billed from the day that it gets a rent', () => {
  const { first, step } = stay(0);
  expect([first, step(changeRent, { from: '2026-03-13', cents: 7000, stayVersion: 4 })]).toEqual([
    [],
    [
      ['2026-03-08', 2000],
      ['2026-03-15', 7000],
    ],
  ]);
});

test('a later start moves every period, and what was paid settles the new invoices', () => {
  const { step, state } = stay();
  step(pay, { id: testId(4), cents: 30_000, method: 'cash', date: today, today });
  expect(step(correctDates, { startsOn: '2026-03-04', stayVersion: 4 })).toEqual([
    ['2026-03-01', -21_000],
    ['2026-03-08', -21_000],
    ['2026-03-15', -21_000],
    ['2026-03-04', 21_000],
    ['2026-03-11', 21_000],
  ]);
  expect(state().open.map(({ start, openCents }) => [start, openCents])).toEqual([['2026-03-11', 12_000]]);
});

test('a later discharge takes back the credit for the earlier one, on its own date', () => {
  const { step } = stay();
  step(end, { endsOn: '2026-03-10', today });
  expect(step(correctDates, { startsOn: '2026-03-01', endsOn: '2026-03-13', stayVersion: 5 })).toEqual([
    ['2026-03-08', -21_000],
    ['2026-03-10', 15_000],
    ['2026-03-08', 21_000],
    ['2026-03-13', -6000],
  ]);
});

test('a change that is heard again, or after a newer one, does nothing', () => {
  const { step, state } = stay();
  step(changeRent, { from: '2026-03-08', cents: 7000, stayVersion: 6 });
  expect([
    changeRent(state(), { from: '2026-03-08', cents: 7000, stayVersion: 6 }),
    correctDates(state(), { startsOn: '2026-03-02', stayVersion: 5 }),
    move(state(), { residenceId: testId(9), stayVersion: 4 }),
  ]).toEqual([[], [], []]);
});

test('after any run of changes, each night is charged once at its own rate, and no document id repeats', async () => {
  const day = (offset) => addDays('2026-02-01', offset);
  const change = fc.record({ isRent: fc.boolean(), on: fc.nat(20), nights: fc.nat(20), daily: fc.nat(3) });
  await fc.assert(
    fc.property(fc.array(change, { minLength: 1, maxLength: 5 }), (changes) => {
      const { step, all, state } = stay();
      step(end, { endsOn: '2026-03-10', today });
      const rates = Array(60).fill(3000);
      let [from, until] = [28, 37];
      for (const [index, { isRent, on, nights, daily }] of changes.entries()) {
        const stayVersion = index + 1;
        if (isRent) {
          rates.fill(daily * 1000, on + nights);
          step(changeRent, { from: day(on + nights), cents: daily * 7000, stayVersion });
        } else {
          [from, until] = [on, on + nights];
          step(correctDates, { startsOn: day(from), endsOn: day(until), stayVersion });
        }
        expect(owedCents(state())).toBe(rates.slice(from, until).reduce((sum, rate) => sum + rate, 0));
        expect(state().spareCents).toBe(0);
      }
      const ids = all.flatMap(({ data }) => data.id ?? []);
      expect(new Set(ids).size).toBe(ids.length);
    }),
    { seed: 7, numRuns: 150 },
  );
});
