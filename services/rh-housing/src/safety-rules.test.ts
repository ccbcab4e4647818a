import { given, NOW, STREAM_ID, testId } from '@hearth/platform/testing';
import { describe, expect, test } from 'vitest';
import { add, approaching, lapse, meet, remind, reportBreach, requirement } from './compliance/requirement.ts';
import { consent, grant, permits, revoke } from './drug-tests/consent.ts';
import { drugTest, record } from './drug-tests/drug-test.ts';
import { close, conclude, investigate, report, significantEvent } from './significant-events/significant-event.ts';

const today = '2026-03-15';
const stay = {
  id: testId(2),
  residentId: testId(3),
  residenceId: testId(4),
  admittedOn: '2026-02-01',
  timeZone: 'UTC',
  today,
};

describe('a consent', () => {
  const scope = { stay, purposes: ['treatment'], reader_user_ids: [testId(5)], expires_on: '2026-04-01' };
  const granted = () => given(consent).when(grant, scope).andThen();
  const reading = { episodeId: stay.id, userId: testId(5), purpose: 'treatment', today: '2026-04-01' };

  test('holds through its last day, until it is revoked', () => {
    expect([granted(), granted().when(revoke).andThen()].map(({ state }) => permits(state, reading))).toEqual([
      true,
      false,
    ]);
  });

  test.each([
    { today: '2026-04-02' },
    { purpose: 'legal' },
    { userId: testId(6) },
    { userId: undefined },
    { episodeId: testId(7) },
  ])('does not cover %j', (difference) => expect(permits(granted().state, { ...reading, ...difference })).toBe(false));

  test('lasts a year at most', () =>
    given(consent)
      .when(grant, { ...scope, expires_on: '2027-03-16' })
      .thenRefused('DATE_OUT_OF_RANGE'));
});

test.each([
  ['positive', []],
  ['negative', ['alcohol']],
])('a %s test cannot name %j', (result, substances) =>
  given(drugTest)
    .when(record, { stay, tested_at: NOW, finding: { result, substances } })
    .thenRefused('SUBSTANCES_MISMATCH'),
);

describe('a significant event', () => {
  const facts = (category, severity) => ({
    stay,
    significant_event_id: STREAM_ID,
    category,
    severity,
    occurred_at: NOW,
    description: 'x',
  });
  const reported = (...kind) =>
    given(significantEvent)
      .when(report, facts(...kind))
      .andThen();

  test('that is an overdose is critical, whatever its reporter says', () => {
    const types = (category) => report(undefined, facts(category, 'low'), NOW).map(({ type }) => type);
    expect([types('overdose'), types('property')]).toEqual([
      ['rh_significant_event_reported', 'rh_critical_significant_event_reported'],
      ['rh_significant_event_reported'],
    ]);
  });

  test('is closed without an investigation only if it is minor', () => {
    reported('violence', 'high').when(close).thenRefused('INVESTIGATION_REQUIRED');
    reported('violence', 'high').when(conclude, { findings: 'x', today }).thenRefused('INVESTIGATION_NOT_OPEN');
    expect(reported('property', 'low').when(close).andThen().state.status).toBe('closed');
  });

  test('gets no corrective action without a date', () =>
    reported('violence', 'high')
      .when(investigate, { investigation_id: testId(8) })
      .andThen()
      .when(conclude, { findings: 'x', corrective_action: 'y', today })
      .thenRefused('ACTION_NEEDS_DATE'));
});

describe('a monthly requirement', () => {
  const monthly = () =>
    given(requirement)
      .when(add, { title: 'Drill', due_date: '2026-01-31', repeat_months: 1, today: '2026-01-01' })
      .andThen();
  const metOn = (history, day) => history.when(meet, { today: day }).andThen();

  test("keeps to the month's end, and skips what was missed", () => {
    const once = metOn(monthly(), '2026-01-20');
    expect([once, metOn(once, '2026-02-28'), metOn(once, '2026-05-02')].map(({ state }) => state.due_date)).toEqual([
      '2026-02-28',
      '2026-03-31',
      '2026-05-31',
    ]);
  });

  test('reminds with the days that are really left, and its old timers do nothing once it is met', () => {
    const review = { timesMet: 0, today: '2026-01-26' };
    monthly()
      .when(remind, review)
      .thenEvents(approaching({ compliance_requirement_id: STREAM_ID, due_date: '2026-01-31', days_until_due: 5 }));
    for (const timer of [remind, lapse]) metOn(monthly(), '2026-01-20').when(timer, review).thenEvents();
  });

  test('is still due on its date after a reported breach has been put right', () => {
    const { status, due_date } = metOn(monthly().when(reportBreach, 'Exit blocked').andThen(), '2026-01-10').state;
    expect([status, due_date]).toEqual(['pending', '2026-01-31']);
  });
});
