import { given, NOW } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { delivery, queued, recordAttempt, redeliver } from './delivery.ts';

test('a delivery is tried nine times over nearly eighteen hours, and can then be asked for again', () => {
  let history = given(delivery, queued({ endpointId: 'a', event: {} }));
  history.when(redeliver).thenRefused('DELIVERY_PENDING');
  let now = NOW;
  while (history.state.status === 'pending') {
    history = history.when(recordAttempt, { attempted_at: now, status_code: 500 }, now).andThen();
    now = history.state.nextAttemptAt ?? now;
  }
  expect([history.state.status, history.state.attempts.length, now]).toEqual(['failed', 9, '2026-03-16T05:36:06.000Z']);
  expect(history.when(redeliver).andThen().state).toMatchObject({ status: 'pending', failures: 0 });
});
