import { given, NOW } from '@hearth/platform/testing';
import { test } from 'vitest';
import { count, counted, limited, quota, violated } from './quota.ts';

const APRIL = '2026-04-01T00:00:00.000Z';
const calls = (amount) => ({ resource: 'api_calls', amount });
const nine = given(quota, limited({ soft_limit: 10, period: 'month' }), counted({ used: 9, resetAt: APRIL }));

test('passing a soft limit is told once a day', () => {
  nine.when(count, calls(1)).thenEvents(counted({ used: 10, resetAt: APRIL }));
  const passed = nine.when(count, calls(2));
  passed.thenEvents(
    counted({ used: 11, resetAt: APRIL }),
    violated({
      occurred_at: NOW,
      violated_at: NOW,
      resource_type: 'api_calls',
      limit_type: 'soft',
      quota_value: 10,
      actual_usage: 11,
    }),
  );
  passed
    .andThen()
    .when(count, calls(1))
    .thenEvents(counted({ used: 12, resetAt: APRIL }));
});

test('a new month starts from nothing', () =>
  nine.when(count, calls(2), APRIL).thenEvents(counted({ used: 2, resetAt: '2026-05-01T00:00:00.000Z' })));
