import { given, NOW, STREAM_ID, testId } from '@hearth/platform/testing';
import { test } from 'vitest';
import {
  credential,
  credit,
  credited,
  expired,
  expiring,
  recorded,
  renew,
  renewed,
  verified,
  verify,
  watch,
} from './credential.ts';

const [employee_id, credential_type_id, by] = [2, 3, 4].map(testId);
const expiration_date = '2026-06-30';
const keys = { employee_id, credential_id: STREAM_ID };
const confirmed = verified({ ...keys, credential_type_id, verified_by: by, verified_at: NOW });
const lapsed = expired({ ...keys, credential_type_id, expiration_date });
const held = (...events) =>
  given(credential, recorded({ employee_id, credential_type_id, expiration_date }), confirmed, ...events);
const warning = (days_until_expiration) => expiring({ ...keys, expiration_date, days_until_expiration });

test('a credential warns at 90, 60 and 30 days, once each, and holds through its last day', () => {
  held().when(watch, '2026-03-31').thenEvents();
  held().when(watch, '2026-04-01').thenEvents(warning(90));
  held(warning(90)).when(watch, '2026-04-30').thenEvents();
  held(warning(90)).when(watch, '2026-05-01').thenEvents(warning(60));
  held(warning(90)).when(watch, '2026-06-20').thenEvents(warning(10));
  held(warning(10)).when(watch, '2026-06-30').thenEvents();
  held(warning(10)).when(watch, '2026-07-01').thenEvents(lapsed);
  held(lapsed).when(watch, '2026-07-02').thenEvents();
});

test('only a renewal that someone else verifies ends an expiry', () => {
  const today = '2026-07-05';
  held(lapsed).when(verify, { by, today }).thenRefused('INVALID_STATUS');
  held(lapsed).when(renew, { until: '2026-07-04', today }).thenRefused('DATE_OUT_OF_RANGE');
  const asked = held(lapsed).when(renew, { until: '2028-06-30', today }).andThen();
  asked.when(verify, { by: employee_id, today }).thenRefused('OWN_RECORD');
  asked.when(verify, { by, today }).thenEvents(renewed({ expiration_date: '2028-06-30', renewedOn: today }), confirmed);
});

test('a course counts once, and not if it was finished before the last renewal', () => {
  const earned = { enrollment_id: testId(5), hours: 1.5 };
  const course = { ...earned, on: '2026-03-01' };
  held().when(credit, course).thenEvents(credited(earned));
  held(credited(earned)).when(credit, course).thenEvents();
  held(renewed({ expiration_date, renewedOn: '2026-03-02' }))
    .when(credit, course)
    .thenEvents();
});
