import { given, NOW, STREAM_ID, testId } from '@hearth/platform/testing';
import { describe, expect, test } from 'vitest';
import { assign, cancelled, chore, lapse, missed, nextDueDate } from './chores/chore.ts';
import { attend, meeting } from './meetings/index.ts';
import { advance, advanced, entered, progress } from './phases/progress.ts';
import { countByNight, median } from './reports/figures.ts';
import { decide, pass, request, use } from './whereabouts/pass.ts';
import { check, comeBack, ended, latestReturn, leave, overdue, signOut } from './whereabouts/sign-out.ts';

const stay = {
  id: testId(2),
  residentId: testId(3),
  residenceId: testId(4),
  admittedOn: '2026-02-01',
  timeZone: 'UTC',
  today: '2026-03-15',
};
const gone = (on) => ({ ...stay, discharge: { on } });

describe('phases', () => {
  const phases = [1, 2].map((position) => ({ phase_id: testId(10 + position), position, minimum_days: 14 }));
  const first = () => given(progress).when(advance, { stay, phases, on: '2026-03-01' }).andThen();
  const second = advanced({
    episode_id: stay.id,
    phase_id: testId(12),
    previous_phase_id: testId(11),
    advanced_at: NOW,
  });

  test('the next begins when the minimum days are up, or sooner with a reason', () => {
    first()
      .when(advance, { stay, phases, on: '2026-03-14' })
      .thenRefused('PHASE_NOT_FINISHED', { field: 'entered_on', eligible_on: '2026-03-15' });
    first()
      .when(advance, { stay, phases, on: '2026-03-15' })
      .thenEvents(entered({ phase_id: testId(12), entered_on: '2026-03-15' }), second);
    first()
      .when(advance, { stay, phases, on: '2026-03-14', earlyReason: 'Job' })
      .thenEvents(
        entered(
          { phase_id: testId(12), entered_on: '2026-03-14' },
          { subjectId: stay.residentId, details: { early_reason: 'Job' } },
        ),
        second,
      );
  });

  test('there is none after the last', () =>
    first()
      .when(advance, { stay, phases: phases.slice(0, 1), on: '2026-03-15' })
      .thenRefused('NO_NEXT_PHASE'));
});

test.each(['2026-01-31', '2026-03-11'])('a meeting on %s is outside the stay', (meeting_date) =>
  given(meeting)
    .when(attend, { stay: gone('2026-03-10'), meeting_date })
    .thenRefused('DATE_OUT_OF_RANGE'),
);

describe('a weekly chore', () => {
  const weekly = () =>
    given(chore).when(assign, { stay, title: 'Bins', due_date: '2026-03-16', repeats_weekly: true }).andThen();

  test('is missed, unless the resident had left the house', () => {
    weekly().when(lapse, stay).thenEvents(missed({}));
    weekly().when(lapse, gone('2026-03-16')).thenEvents(cancelled({}));
    weekly()
      .when(lapse, { ...stay, residenceId: testId(5) })
      .thenEvents(cancelled({}));
  });

  test('comes round on the same weekday, after an outage too, until the stay ends', () => {
    const stays = [{ ...stay, today: '2026-03-17' }, { ...stay, today: '2026-04-01' }, gone('2026-03-23')];
    expect(stays.map((each) => nextDueDate(weekly().state, each))).toEqual(['2026-03-23', '2026-04-06', undefined]);
  });
});

describe('going out', () => {
  test.each([
    ['in the afternoon', '22:30', '2026-03-07', '2026-03-07T22:00:00.000Z', '2026-03-08T06:30:00.000Z'],
    ['after midnight, in the curfew', '22:30', '2026-03-08', '2026-03-08T09:00:00.000Z', '2026-03-08T09:00:00.000Z'],
    [
      'once it has ended, on the day the clocks change',
      '22:30',
      '2026-03-08',
      '2026-03-08T13:00:00.000Z',
      '2026-03-09T05:30:00.000Z',
    ],
    [
      'before a curfew that starts after midnight',
      '01:00',
      '2026-03-05',
      '2026-03-06T07:00:00.000Z',
      '2026-03-06T09:00:00.000Z',
    ],
  ])('%s in Los Angeles', (_, starts, today, now, due) => {
    expect(latestReturn({ timeZone: 'America/Los_Angeles', today }, { starts, ends: '06:00' }, now)).toBe(due);
  });

  const curfew = { starts: '22:00', ends: '06:00' };
  const out = () => given(signOut).when(leave, { stay, curfew }).andThen();

  test('past the curfew takes a pass', () =>
    given(signOut)
      .when(leave, { stay, curfew, dueBackAt: '2026-03-15T22:01:00.000Z' })
      .thenRefused('RETURN_TOO_LATE', { field: 'due_back_at', latest: '2026-03-15T22:00:00.000Z' }));

  test('raises the alarm once, and not for someone who is back or has left', () => {
    const facts = { sign_out_id: STREAM_ID, episode_id: stay.id, residence_id: stay.residenceId };
    out()
      .when(check, stay)
      .thenEvents(overdue({ ...facts, due_back_at: '2026-03-15T22:00:00.000Z' }));
    out().when(check, stay).andThen().when(check, stay).thenEvents();
    out().when(comeBack).andThen().when(check, stay).thenEvents();
    out()
      .when(check, gone('2026-03-15'))
      .thenEvents(ended({ status: 'discharged' }));
  });

  test('a pass is good once, when approved, for its own stay and its own hours', () => {
    const times = { leaves_at: '2026-03-15T11:00:00.000Z', returns_at: '2026-03-17T11:00:00.000Z' };
    const asked = given(pass)
      .when(request, { stay, ...times })
      .andThen();
    const approved = asked.when(decide, 'approved').andThen();
    asked.when(use, stay.id).thenRefused('PASS_NOT_VALID');
    approved.when(use, testId(9)).thenRefused('PASS_NOT_VALID');
    approved.when(use, stay.id, '2026-03-15T10:59:00.000Z').thenRefused('PASS_NOT_VALID');
    approved.when(use, stay.id).andThen().when(use, stay.id).thenRefused('PASS_NOT_VALID');
  });
});

test('a night counts for a span from its first day, and not on its last', () => {
  const spans = [
    { from_date: '2026-02-01' },
    { from_date: '2026-03-02', until_date: '2026-03-04' },
    { from_date: '2026-03-03', until_date: '2026-03-03' },
    { from_date: '2026-03-05' },
  ];
  expect(countByNight(spans, '2026-03-01', '2026-03-04')).toEqual([1, 2, 2, 1]);
  expect([[], [9, 1, 4], [9, 1, 4, 5]].map(median)).toEqual([undefined, 4, 4.5]);
});
