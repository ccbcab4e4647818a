import { given, NOW, testId } from '@hearth/platform/testing';
import { test } from 'vitest';
import { deadLetterWatch, eased, exceeded, failed, watch } from './index.ts';

const notice = (depth) => ({
  dead_letter_id: testId(2),
  service: 'fa',
  consumer: 'rent',
  failed_event_id: testId(3),
  error_code: 'TypeError',
  depth,
  failedAt: NOW,
  limit: 10,
});
const failure = failed({
  dlq_entry_id: testId(2),
  source_type: 'fa_rent',
  source_id: testId(3),
  error_classification: 'TypeError',
  failed_at: NOW,
});
const alarm = exceeded({ threshold_count: 10, current_depth: 11, source_scope: 'fa', checked_at: NOW });

test.each([
  ['the tenth is no alarm', [], 10, [failure]],
  ['the eleventh is', [failure], 11, [failure, alarm]],
  ['the twelfth is not another', [failure, alarm], 12, [failure]],
  ['one after they were cleared eases it', [failure, alarm], 1, [failure, eased({})]],
  ['and then the eleventh is again', [failure, alarm, failure, eased({})], 11, [failure, alarm]],
])('%s', (_, history, depth, events) =>
  given(deadLetterWatch, ...history)
    .when(watch, notice(depth))
    .thenEvents(...events),
);

test('a report that was overtaken does not ease it, however many come', () => {
  const late = (failed_at) => failed({ ...failure.data, failed_at });
  const [first, second] = ['2026-03-15T11:59:58.000Z', '2026-03-15T11:59:59.000Z'];
  given(deadLetterWatch, failure, alarm, late(first))
    .when(watch, { ...notice(4), failedAt: second })
    .thenEvents(late(second));
});
