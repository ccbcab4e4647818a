import { given, NOW, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { shareOf } from './feeding.ts';
import { breached, figure, read, updated, valued } from './figure.ts';
import { startOf } from './periods.ts';

const [metric_id, scorecard_id, owner_id, site_id] = [2, 3, 4, 5].map(testId);
const period_start = '2026-03-09';
const feed = { event: 'fa_revenue_schedule_completed', sum_field: 'total_recognized' };
const metric = {
  metric_id,
  scorecard_id,
  owner_user_id: owner_id,
  direction: 'at_least',
  target: 5,
  feed,
  since: NOW,
  firstPeriod: '2026-03-02',
};
const value = (hundredths, isFinal, is_off_target) =>
  valued({ metric_id, period_start, hundredths, isFinal, is_off_target });
const breach = breached({ scorecard_id, metric_id, period_start, owner_id });

test('a floor is judged when its period closes, and a late event can still mend it', () => {
  given(figure)
    .when(read, { metric, period_start, kind: 'fed', hundredths: 400 })
    .thenEvents(value(400, false, false));
  const closing = given(figure, value(400, false, false)).when(read, { metric, period_start, kind: 'closed' });
  closing.thenEvents(value(400, true, true), updated({ scorecard_id }), breach);
  closing
    .andThen()
    .when(read, { metric, period_start, kind: 'fed', hundredths: 100 })
    .thenEvents(value(500, true, false));
});

test('a correction replaces a figure, and does not repeat its breach', () =>
  given(figure, value(400, true, true), breach)
    .when(read, { metric: { ...metric, feed: undefined }, period_start, kind: 'entered', hundredths: 300 })
    .thenEvents(value(300, true, true), updated({ scorecard_id })));

test.each([
  ['adds up a field', {}, {}, 120_010],
  ['counts', { sum_field: undefined }, {}, 100],
  ['passes by what came before it', {}, { timestamp: '2026-03-15T11:59:59.999Z' }, undefined],
  ['passes by another site', { site_id }, {}, undefined],
  ['takes its own site', { site_id }, { site_id }, 120_010],
  ['passes by an event without the field', { sum_field: 'total_revenue_amount' }, {}, undefined],
])('a feed %s', (_, more, metadata, expected) => {
  const heard = { event: feed.event, payload: { total_recognized: 1200.1 }, metadata: { timestamp: NOW, ...metadata } };
  expect(shareOf({ ...metric, feed: { ...feed, ...more } }, heard)).toBe(expected);
});

test.each([
  ['week', '2026-03-15', '2026-03-09'],
  ['week', '2026-03-16', '2026-03-16'],
  ['week', '2026-01-01', '2025-12-29'],
  ['month', '2028-02-29', '2028-02-01'],
])('the %s of %s begins on %s', (period, day, start) => expect(startOf(period, day)).toBe(start));
