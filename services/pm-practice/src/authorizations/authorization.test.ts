import { given, STREAM_ID, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { authorization, determine, expiring, opened, received, reviewed, termsSet, warn } from './authorization.ts';
import { holdFor } from './validation.ts';

const subject = { patient_id: testId(1), payer_id: testId(2), service_type: 'residential' };
const terms = { status: 'active', effective_date: '2026-03-01', expiration_date: '2026-03-30', authorized_units: 30 };
const granted = (...events) => given(authorization, opened({ ...subject, ...terms }), ...events);
const warning = (days_remaining) =>
  expiring({ authorization_id: STREAM_ID, ...subject, expiration_date: '2026-03-30', days_remaining });

test('expiry is told 14, 7, 3 and 1 days before, and once for several that were missed', () => {
  granted().when(warn, '2026-03-15').thenEvents();
  granted().when(warn, '2026-03-16').thenEvents(warning(14));
  granted(warning(14)).when(warn, '2026-03-22').thenEvents();
  granted(warning(14)).when(warn, '2026-03-28').thenEvents(warning(2));
  granted(warning(2)).when(warn, '2026-03-28').thenEvents();
  granted(warning(2)).when(warn, '2026-03-29').thenEvents(warning(1));
  granted().when(warn, '2026-03-31').thenEvents();
});

test('an appeal adds only the days that its review had not', () =>
  granted()
    .when(determine, { reviewId: 'r', determination: 'modified', days: 4 })
    .andThen()
    .when(determine, { reviewId: 'r', determination: 'approved', days: 10 })
    .thenEvents(
      reviewed({ reviewId: 'r', days: 10, isUnderReview: false }),
      termsSet({ ...terms, expiration_date: '2026-04-09', authorized_units: 40 }),
      received({ prior_authorization_id: STREAM_ID, patient_id: testId(1), status: 'active' }),
    ));

test.each([
  [[], 'no_active_auth', false, 'authorization_missing'],
  [[], 'no_active_auth', true, 'bhrf_continued_stay_auth_required'],
  [[terms], 'date_outside_auth', false, 'authorization_expired'],
  [[terms], 'units_exceeded', false, 'bhrf_continued_stay_auth_required'],
  [[{ ...terms, isUnderReview: true }], 'date_outside_auth', false, 'payer_response_pending'],
])('a night that nothing covers is held with its reason: %#', (held, reason, wasExempt, expected) =>
  expect(
    holdFor(
      held.map((each) => ({ ...subject, ...each })),
      '2026-04-01',
      { reason },
      wasExempt,
    ),
  ).toBe(expected),
);
