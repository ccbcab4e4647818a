import { given, STREAM_ID, testId } from '@hearth/platform/testing';
import { test } from 'vitest';
import {
  added,
  alerted,
  assess,
  cleared,
  created,
  expired,
  expiring,
  license,
  reminded,
  renew,
  review,
  seatTaken,
} from './license.ts';

const [license_id, expiration_date] = [STREAM_ID, '2026-06-30'];
const seats = (count) => Array.from({ length: count }, (_, index) => seatTaken({ employeeId: testId(index + 2) }));
const bought = (...events) =>
  given(
    license,
    added({ software_name: 'Scribe', license_count: 2 }),
    created({ license_id, total_seats: 2, cost: 0, expiration_date }),
    ...events,
  );
const alert = (total_seats, assigned_seats) =>
  alerted({ license_id, total_seats, assigned_seats, compliance_status: 'non_compliant' });

test('the first seat too many raises the alert, and the next does not', () => {
  bought(...seats(2))
    .when(assess)
    .thenEvents();
  bought(...seats(3))
    .when(assess)
    .thenEvents(alert(2, 3));
  bought(...seats(4), alert(2, 3))
    .when(assess)
    .thenEvents();
});

test('its end is brought up 30 and 7 days before, once each', () => {
  const reminder = (on) => [reminded({ on }), expiring({ license_id, expiration_date })];
  bought().when(review, '2026-05-30').thenEvents();
  bought()
    .when(review, '2026-05-31')
    .thenEvents(...reminder('2026-05-31'));
  bought(...reminder('2026-05-31'))
    .when(review, '2026-06-22')
    .thenEvents();
  bought(...reminder('2026-05-31'))
    .when(review, '2026-06-23')
    .thenEvents(...reminder('2026-06-23'));
  bought(...reminder('2026-06-23'))
    .when(review, '2026-06-30')
    .thenEvents();
});

test('after its last day it covers nobody, until it is renewed to a later one', () => {
  bought().when(review, '2026-07-01').thenEvents(expired({}));
  bought(...seats(1), expired({}))
    .when(assess)
    .thenEvents(alert(0, 1));
  const lapsed = bought(...seats(1), expired({}), alert(0, 1));
  const renewal = { cost: 0, today: '2026-07-02' };
  lapsed.when(renew, { ...renewal, expiration_date }).thenRefused('DATE_OUT_OF_RANGE');
  lapsed
    .when(renew, { ...renewal, expiration_date: '2027-06-30' })
    .andThen()
    .when(assess)
    .thenEvents(cleared({ license_id, total_seats: 2, assigned_seats: 1 }));
});
