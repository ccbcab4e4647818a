import { given, STREAM_ID, testId } from '@hearth/platform/testing';
import { describe, expect, test } from 'vitest';
import { changeRent, correctDates, sign, transfer } from './changes.ts';
import { admit, corrected, discharge, episode, placementsOf, rentChanged } from './episode.ts';
import { redate } from './stay.ts';

const today = '2026-03-15';
const residentId = testId(2);
const bed = (n) => ({ id: testId(n), residenceId: testId(3), facilityType: 'recovery_housing' });
const stay = (start_date = '2026-03-01', date = '2026-03-01') => {
  const payment_terms = { amount: 21_000, frequency: 'weekly', start_date, payment_methods: ['cash'] };
  const agreement = { agreement_id: testId(5), payment_terms };
  return given(episode)
    .when(admit, { id: STREAM_ID, residentId, bed: bed(10), date, agreement, today })
    .andThen();
};
const moved = () =>
  stay()
    .when(transfer, { to: bed(11), date: '2026-03-08', today })
    .andThen();
const ended = () => moved().when(discharge, { date: '2026-03-12', type: 'planned', today }).andThen();
const fix = (dates) => ({ ...dates, reason: 'Typo', today });
const because = { subjectId: residentId, details: { reason: 'Typo' } };

describe('a transfer', () => {
  test('splits the nights between the beds', () => {
    expect(placementsOf(ended().state).map(({ bedId, from, until }) => [bedId, from, until])).toEqual([
      [testId(10), '2026-03-01', '2026-03-08'],
      [testId(11), '2026-03-08', '2026-03-12'],
    ]);
  });

  test.each(['2026-03-07', '2026-03-16'])('on %s is before the last one, or in the future', (date) =>
    moved()
      .when(transfer, { to: bed(12), date, today })
      .thenRefused('DATE_OUT_OF_RANGE', { field: 'transfer_date', earliest: '2026-03-08', latest: today }),
  );

  test('of a reservation is dated on its admission day', () =>
    stay('2026-04-01', '2026-04-01')
      .when(transfer, { to: bed(11), date: today, today })
      .thenRefused('DATE_OUT_OF_RANGE', { field: 'transfer_date', earliest: '2026-04-01', latest: '2026-04-01' }));

  test('cannot follow the discharge, nor the discharge come before it', () => {
    ended()
      .when(transfer, { to: bed(12), date: '2026-03-10', today })
      .thenRefused('EPISODE_NOT_ACTIVE');
    moved().when(discharge, { date: '2026-03-07', type: 'ama', today }).thenRefused('DATE_CROSSES_TRANSFER');
  });
});

describe('a change of rent', () => {
  const change = (from) => ({ agreementId: testId(6), cents: 25_000, from, today });

  test('is published with its agreement', () =>
    stay()
      .when(changeRent, change('2026-03-10'))
      .thenEvents(
        rentChanged({ episode_id: STREAM_ID, agreement_id: testId(6), amount: 25_000, effective_date: '2026-03-10' }),
      ));

  test('cannot reach behind the last, or begin once the stay is over', () => {
    stay()
      .when(changeRent, change('2026-03-10'))
      .andThen()
      .when(changeRent, change('2026-03-09'))
      .thenRefused('DATE_OUT_OF_RANGE');
    ended().when(changeRent, change('2026-03-12')).thenRefused('EPISODE_NOT_ACTIVE');
  });

  test('an agreement is signed once', () => {
    const signature = { agreementId: testId(5), on: '2026-03-01', today };
    stay().when(sign, signature).andThen().when(sign, signature).thenRefused('AGREEMENT_ALREADY_SIGNED');
  });
});

describe('a correction', () => {
  test.each([
    ['moves rent that began with the stay', '2026-03-01', '2026-03-03'],
    ['leaves rent that was agreed to begin later', '2026-03-09', '2026-03-09'],
  ])('of the admission %s', (_, start, rent_start_date) =>
    stay(start)
      .when(correctDates, fix({ admittedOn: '2026-03-03' }))
      .thenEvents(corrected({ episode_id: STREAM_ID, admission_date: '2026-03-03', rent_start_date }, because)),
  );

  test('that changes nothing records nothing', () =>
    ended()
      .when(correctDates, fix({ dischargedOn: '2026-03-12' }))
      .thenEvents());

  test.each([
    [moved, { dischargedOn: '2026-03-12' }, 'EPISODE_NOT_ENDED'],
    [ended, { admittedOn: '2026-03-09' }, 'DATE_CROSSES_TRANSFER'],
    [ended, { dischargedOn: '2026-03-07' }, 'DATE_CROSSES_TRANSFER'],
    [ended, { dischargedOn: '2026-02-20' }, 'DISCHARGE_BEFORE_ADMISSION'],
    [ended, { admittedOn: '2006-03-01' }, 'DATE_OUT_OF_RANGE'],
  ])('is refused (%#)', (history, dates, code) => history().when(correctDates, fix(dates)).thenRefused(code));

  test('may touch the stays before and after, but not overlap them', () => {
    const span = (n, from, until) => ({ episodeId: testId(n), from: `2026-03-${from}`, until: `2026-03-${until}` });
    const spans = [span(1, '01', '05'), span(2, '07', '10'), span(3, '12', '14')];
    const to = (from, until) => redate(spans, { ...span(2, from, until), wasFrom: '2026-03-07' }, 'BED_OCCUPIED');
    expect([to('05', '12'), to('04', '10').details, to('07', '13').details]).toEqual([
      [spans[0], span(2, '05', '12'), spans[2]],
      { field: 'admission_date', available_from: '2026-03-05' },
      { field: 'discharge_date', available_until: '2026-03-12' },
    ]);
  });
});
