import { resolveJurisdiction } from '@hearth/contracts';
import { given, NOW, STREAM_ID, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { assessmentOf } from './facilities/facility.ts';
import { deadlineOf } from './incidents/deadline.ts';
import { adherence } from './procedures/procedure.ts';
import { check, checked, requirement, statusChanged, written } from './requirements/requirement.ts';
import { assess, entered, risk } from './risks/risk.ts';
import { nextDue } from './training/course.ts';

const overrides = { compliance: { restraint_report_days: 5 } };
const { compliance } = resolveJurisdiction({ organization: { program_code: 'az-ahcccs', overrides } });

// Eight on Friday evening, 6 March, in Phoenix.
test.each([
  ['death', 'critical', '2026-03-10T07:00:00.000Z'],
  ['serious_injury', 'high', '2026-03-11T07:00:00.000Z'],
  ['restraint_seclusion', 'high', '2026-03-12T07:00:00.000Z'],
  ['security_incident', 'low', '2026-05-06T07:00:00.000Z'],
  ['workplace_injury', 'critical', '2026-03-07T11:00:00.000Z'],
  ['workplace_injury', 'high', '2026-03-08T03:00:00.000Z'],
  ['workplace_injury', 'medium', undefined],
  ['abuse', 'high', undefined],
])('a %s of %s severity is to be reported by %s', (incident_type, severity, due) => {
  const incident = { incident_type, severity, discovered_at: '2026-03-07T03:00:00.000Z' };
  expect(deadlineOf(incident, compliance, 'America/Phoenix').report_due_at).toBe(due);
});

test("something new to look at puts compliance in question, and only a person's check ends a failure", () => {
  const [check_id, today] = [testId(2), '2026-01-31'];
  const change = (old_status, new_status) =>
    statusChanged({ check_id, requirement_id: STREAM_ID, old_status, new_status, changed_at: NOW });
  const being = (status) =>
    given(requirement, written({ title: 'Drills', check_every_months: 1 }), change('pending', status));
  const [doubt, pass] = [
    { check_id, result: 'pending', cause: 'grievance' },
    { check_id, result: 'compliant', cause: 'manual' },
  ];
  being('compliant')
    .when(check, { ...doubt, today })
    .thenEvents(checked(doubt), change('compliant', 'pending'));
  being('non_compliant')
    .when(check, { ...doubt, today })
    .thenEvents();
  being('non_compliant')
    .when(check, { ...pass, today })
    .thenEvents(checked({ ...pass, next_check_on: '2026-02-28' }), change('non_compliant', 'compliant'));
});

test.each([
  [2, 2, 'low'],
  [1, 5, 'medium'],
  [3, 3, 'medium'],
  [2, 5, 'high'],
  [4, 4, 'high'],
  [4, 5, 'critical'],
])('a risk of %i by %i is %s', (likelihood, impact, level) => {
  const { state } = given(risk, entered({ risk_id: STREAM_ID }))
    .when(assess, { likelihood, impact })
    .andThen();
  expect(state.risk_level).toBe(level);
});

test('a course is due after the first day at work, and comes round again', () => {
  const course = { is_active: true, audience: 'clinical', due_days: 30, repeat_months: 12 };
  const member = { is_employed: true, is_clinical: true, hire_date: '2026-04-01' };
  const done = { status: 'completed', completion_date: '2026-04-10' };
  expect([
    nextDue(course, member, undefined, '2026-03-15'),
    nextDue(course, { ...member, is_clinical: false }, undefined, '2026-03-15'),
    nextDue(course, member, { status: 'overdue' }, '2026-06-01'),
    nextDue(course, member, done, '2027-03-10'),
    nextDue(course, member, done, '2027-03-11'),
    nextDue(course, { ...member, is_employed: false }, done, '2027-03-11'),
  ]).toEqual(['2026-05-01', undefined, undefined, undefined, '2027-04-10', undefined]);
});

test.each([
  [0, 0, 0, 100, false],
  [4, 1, 0, 80, false],
  [2, 1, 0, 66.67, true],
  [9, 0, 1, 90, true],
])(
  '%i runs completed, %i abandoned and %i overdue is %d percent',
  (completed_count, abandoned_count, overdue_count, completion_rate_pct, has_gap) =>
    expect(adherence({ completed_count, abandoned_count, overdue_count }, 80)).toMatchObject({
      completion_rate_pct,
      has_gap,
    }),
);

test.each([
  [{}, '2026-03-16', 'awaited'],
  [{}, '2026-03-17', 'late'],
  [{ assessed_on: '2026-03-16' }, '2026-03-20', 'on_time'],
  [{ assessed_on: '2026-03-17' }, '2026-03-20', 'late'],
  [{ discharge_date: '2026-03-16' }, '2026-03-20', 'not_needed'],
])('an assessment that is due on 16 March, with %j, is on %s %s', (facts, today, standing) =>
  expect(assessmentOf({ assessment_due_date: '2026-03-16', ...facts }, today)).toBe(standing),
);
