import { expect, test } from 'vitest';
import { nextTime, problemWithCron, timeRelativeTo } from './calendar.ts';

function times(cron, from, count) {
  let at = `${from}:00.000Z`;
  return Array.from({ length: count }, () => (at = nextTime(cron, 'America/New_York', at)).slice(5, 16));
}

test('nine in the morning stays nine as the clocks change', () =>
  expect([times('0 9 * * *', '2026-03-07T00:00', 2), times('0 9 * * *', '2026-10-31T00:00', 2)]).toEqual([
    ['03-07T14:00', '03-08T13:00'],
    ['10-31T13:00', '11-01T14:00'],
  ]));

test('a time that spring skips runs when the clocks jump', () =>
  expect(times('30 2 * * *', '2026-03-07T00:00', 3)).toEqual(['03-07T07:30', '03-08T07:00', '03-09T06:30']));

test('a time that autumn repeats runs once, even if we look again inside the repeated hour', () =>
  expect([times('30 1 * * *', '2026-11-01T00:00', 2), times('30 1 * * *', '2026-11-01T06:10', 1)]).toEqual([
    ['11-01T05:30', '11-02T06:30'],
    ['11-02T06:30'],
  ]));

test('an hourly schedule misses no hour in autumn', () =>
  expect(times('0 * * * *', '2026-11-01T04:30', 3)).toEqual(['11-01T05:00', '11-01T06:00', '11-01T07:00']));

test.each(['* * * * * *', '2026-03-10T09:00:00', '61 * * * *', '0 0 30 2 *'])('%s is no schedule', (cron) =>
  expect(problemWithCron(cron, '2026-01-01T00:00:00Z')).toMatch(/^(must have five parts|names a day that never comes)/),
);

test('an offset counts days of the local calendar', () =>
  expect(
    ['2026-03-11', '2026-03-12T03:00:00Z', undefined, '9999-12-31'].map((value) =>
      timeRelativeTo(value, { offset_days: -4 }, 'America/New_York'),
    ),
  ).toEqual(['2026-03-07T14:00:00.000Z', '2026-03-07T14:00:00.000Z', undefined, undefined]));
