import { expect, test } from 'vitest';
import { rateOf, withSample } from './rates.ts';

const rateAfter = (...points: [seconds: number, total: number][]) =>
  rateOf(
    points
      .map(([seconds, total]) => ({ atMs: seconds * 1000, totals: new Map([['a', total]]) }))
      .reduce(withSample, []),
    'a',
  );

test('one sample gives no rate', () => expect(rateAfter([0, 5])).toBeUndefined());
test('a rate forgets what is over ten seconds old', () =>
  expect(rateAfter([0, 0], [4, 1000], [8, 1010], [12, 1020])).toBe(2.5));
test('after a long gap, the rate spans the gap', () => expect(rateAfter([0, 0], [60, 30])).toBe(0.5));
test('a topic that shrank has no negative rate', () => expect(rateAfter([0, 9], [2, 1])).toBe(0));
