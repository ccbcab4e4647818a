import { given, STREAM_ID } from '@hearth/platform/testing';
import { test } from 'vitest';
import { added, contracted, expiring, partner, remind, renew, revised } from './partner.ts';

const ends_on = '2026-06-30';
const under = (...events) =>
  given(
    partner,
    added({ name: 'Clinic', renewal_notice_days: 60, is_active: true }),
    contracted({ contract_ends_on: ends_on }),
    ...events,
  );
const reminder = (days_left) => expiring({ partner_id: STREAM_ID, ends_on, days_left });

test('a contract is brought up when its notice period begins and a week before it ends, once each', () => {
  under().when(remind, '2026-04-30').thenEvents();
  under().when(remind, '2026-05-01').thenEvents(reminder(60));
  under(reminder(60)).when(remind, '2026-06-22').thenEvents();
  under(reminder(60)).when(remind, '2026-06-23').thenEvents(reminder(7));
  under(reminder(3)).when(remind, '2026-06-27').thenEvents();
});

test('a renewal, or the end of the partnership, silences the old reminders', () => {
  under().when(renew, { endsOn: '2027-06-30', today: '2026-04-01' }).andThen().when(remind, '2026-05-01').thenEvents();
  under(revised({ is_active: false }))
    .when(remind, '2026-05-01')
    .thenEvents();
});
