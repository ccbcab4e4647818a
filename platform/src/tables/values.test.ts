import { expect, test } from 'vitest';
import { DateSpelling, NumberSpelling, settleDates, settleNumbers } from './spellings.ts';
import { readCents, readDate } from './values.ts';

test.each([
  '2026-03-04',
  '2026/3/4',
  '20260304',
  20_260_304,
  '3/4/2026',
  '03-04-26',
  '4 Mar 2026',
  '04-MAR-26',
  '04Mar2026',
  '4th of March, 2026',
  'Wednesday, March 4, 2026',
  'Mar. 4 2026',
  '3/4/2026 11:30 PM',
  '2026-03-04T23:30:00-07:00',
  '２０２６－０３－０４',
])('%s is a date', (cell) => expect(readDate(cell, 'month_first')).toBe('2026-03-04'));

test.each(['2026-02-30', '25/03/2026', '46085', 46_085, 'March 2026', '3/4', '3/4/202', 'Marsh 4 2026', '4 Ma 2026'])(
  '%s is no date',
  (cell) => expect(readDate(cell, 'month_first')).toBeUndefined(),
);

test.each([
  ['$1,200.00', 'point', 120_000],
  ['(50.00)', 'point', -5000],
  ['($ 50)', 'point', -5000],
  ['−0.1', 'point', -10],
  ['19.99-', 'point', -1999],
  ['$ -', 'point', 0],
  ['1.200,50', 'comma', 120_050],
  ['1 200,5 USD', 'comma', 120_050],
  [1200.5, 'comma', 120_050],
  ['33.333', 'point', undefined],
  ['1,20', 'point', undefined],
  ['1.2E+03', 'point', undefined],
  ['€5', 'point', undefined],
  ['--5', 'point', undefined],
  ['-', 'point', undefined],
])('%s with a decimal %s is %s cents', (cell, mark, cents) => expect(readCents(cell, mark)).toBe(cents));

function settled(Spelling, settle, ...columns) {
  const all = columns.map((cells) => {
    const spelling = new Spelling('A');
    cells.forEach((cell, index) => spelling.note(cell, index + 2));
    return spelling;
  });
  return settle(all[0], all);
}
const order = (...columns) => settled(DateSpelling, settleDates, ...columns);
const mark = (...columns) => settled(NumberSpelling, settleNumbers, ...columns);

test('a column goes by its own cells, or else by the other columns', () =>
  expect([
    order(['03/04/2026', '25/04/2026'], ['04/25/2026']),
    order(['03/04/2026'], ['25/04/2026']),
    mark(['1,200', '5.50']),
    mark(['1.200'], ['5,50']),
    mark(['$1,200']),
  ]).toEqual(['day_first', 'day_first', 'point', 'comma', 'point']));

test.each([
  [() => order(['04/04/2026', '03/04/2026']), /^Row 3, column "A".*no other row tells. Set date_order/],
  [() => order(['03/04/2026', '25/04/2026', '04/25/2026']), 'both ways'],
  [() => order(['03/04/2026'], ['25/04/2026'], ['04/25/2026']), 'both ways'],
  [() => mark(['33.333']), 'Set decimal_mark to point or comma'],
])('doubt %# is not guessed at', (attempt, words) => expect(attempt).toThrow(words));
