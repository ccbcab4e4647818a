import { resolveJurisdiction } from '@hearth/contracts';
import { given, NOW, STREAM_ID, testId } from '@hearth/platform/testing';
import { describe, expect, test } from 'vitest';
import { assess, assessment, scoreOf } from './assessments/assessment.ts';
import { reportDueAt } from './incidents/incident.ts';
import { order, place, receive, signalOf } from './labs/order.ts';
import { severityUnder } from './notifications/policy.ts';
import { add, problem } from './problems/problem.ts';
import { opened as admitted, episode, followStay, isLate, noteProgress } from './residential/episode.ts';
import { determine, escalate, opened, review } from './reviews/review.ts';
import { attempt, followUp, miss, missed, planned } from './safety-plans/safety-plan.ts';
import { plan, remind, sign, write } from './treatment-plans/plan.ts';

const [chart_id, by] = [testId(2), testId(3)];

const totalling = (total, items) =>
  Array.from({ length: items }, (_, index) => Math.min(3, Math.max(0, total - 3 * index)));

test.each([
  [
    'phq9',
    9,
    {
      4: 'minimal',
      5: 'mild',
      9: 'mild',
      10: 'moderate',
      14: 'moderate',
      15: 'moderately_severe',
      19: 'moderately_severe',
      20: 'severe',
      27: 'severe',
    },
  ],
  [
    'gad7',
    7,
    { 0: 'minimal', 4: 'minimal', 5: 'mild', 9: 'mild', 10: 'moderate', 14: 'moderate', 15: 'severe', 21: 'severe' },
  ],
])('%s has its bands, and takes exactly %i answers', (code, items, bands) => {
  for (const [total, severity] of Object.entries(bands))
    expect(scoreOf(code, totalling(Number(total), items))).toMatchObject({ score: Number(total), severity });
  given(assessment)
    .when(assess, { id: STREAM_ID, by, chart_id, instrument_code: code, answers: totalling(0, items - 1) })
    .thenRefused('VALIDATION_FAILED');
});

test("the PHQ-9's last item counts whatever the total", () =>
  expect(
    [scoreOf('phq9', [0, 0, 0, 0, 0, 0, 0, 0, 1]), scoreOf('phq9', totalling(24, 9))].map(
      (each) => each.has_self_harm_answer,
    ),
  ).toEqual([true, false]));

test('no topic hears of a protected problem or test, save for a critical alert', () => {
  const typesOf = (events) => events.map(({ type }) => type);
  expect(typesOf(add(undefined, { problem_id: STREAM_ID, chart_id, icd10_code: 'F10.20' }, NOW))).toEqual([
    'cl_problem_added',
  ]);
  expect(
    given(problem).when(add, { problem_id: STREAM_ID, chart_id, icd10_code: 'F32.1', is_protected: true }).andThen()
      .state.is_protected,
  ).toBe(true);
  const { state } = given(order)
    .when(place, { id: STREAM_ID, by, chart_id, priority: 'stat', loinc_code: '5643-2', test_name: 'Serum' })
    .andThen();
  expect(typesOf(receive(state, { result_id: by, source: 'manual', value: '410' }))).toEqual(['cl_lab_order_resulted']);
  expect(['H', 'HH'].map((abnormal_flag) => signalOf(state, { abnormal_flag }))).toEqual([undefined, 'lab_critical']);
});

test.each([
  ['death', {}, '2026-03-17T07:00:00.000Z'],
  ['serious_injury', {}, '2026-03-18T07:00:00.000Z'],
  ['serious_injury', { serious_injury_report_business_days: 1 }, '2026-03-17T07:00:00.000Z'],
  ['abuse', {}, '2026-03-14T07:00:00.000Z'],
])('%s on a Friday evening in Phoenix, with the overrides %j, is reported by %s', (type, compliance, due) =>
  expect(
    reportDueAt(
      type,
      '2026-03-14T03:00:00Z',
      'America/Phoenix',
      resolveJurisdiction({ organization: { program_code: 'az-ahcccs', overrides: { compliance } } }),
    ),
  ).toBe(due),
);

describe('a treatment plan', () => {
  const signing = { by, today: '2026-03-15', reviewDays: 90 };
  const half = () =>
    given(plan)
      .when(write, { chart_id, summary: 'Rest' })
      .andThen()
      .when(sign, { ...signing, signature_type: 'hcdm' })
      .andThen();

  test("takes one signature from the member's side, and a review within the jurisdiction's time", () => {
    half()
      .when(sign, { ...signing, signature_type: 'member' })
      .thenRefused('ALREADY_SIGNED');
    half()
      .when(sign, { ...signing, signature_type: 'clinician', review_due_date: '2026-06-14' })
      .thenRefused('DATE_OUT_OF_RANGE');
  });

  test('reminds 30 days before its review, once', () => {
    const active = half()
      .when(sign, { ...signing, signature_type: 'clinician' })
      .andThen();
    active.when(remind, '2026-05-13').thenEvents();
    const reminded = active.when(remind, '2026-05-14').andThen();
    expect(reminded.state.remindedOf).toBe('2026-06-13');
    reminded.when(remind, '2026-05-15').thenEvents();
  });
});

test('a follow-up is missed only if nobody has tried, and stays open until the patient is reached', () => {
  const booked = given(followUp, planned({ chart_id, followup_type: '24h', scheduled_at: NOW }));
  booked.when(miss).thenEvents(missed({}));
  const tried = booked.when(attempt, { is_reached: false }).andThen();
  tried.when(miss).thenEvents();
  tried
    .when(attempt, { is_reached: true })
    .andThen()
    .when(attempt, { is_reached: true })
    .thenRefused('CHART_ENTRY_CLOSED');
});

describe("a payer's review", () => {
  const due = () =>
    given(
      review,
      opened({
        chart_id,
        authorization_id: by,
        review_type: 'concurrent',
        level_of_care: 'iop',
        review_due_date: '2026-03-10',
      }),
    );
  const ruling = { by, today: '2026-03-15' };

  test('rises through each tier once', () => {
    let so = due();
    const tiers = ['10', '11', '12', '13', '13', '17', '25'].map((day) => {
      const [event] = escalate(so.state, `2026-03-${day}`, NOW);
      so = so.when(escalate, `2026-03-${day}`).andThen();
      return event?.data.escalation_tier;
    });
    expect(tiers).toEqual([undefined, 'soft', undefined, 'supervisor', undefined, 'director', undefined]);
  });

  test('has days only when approved, and the same ruling twice counts once', () => {
    due()
      .when(determine, { ...ruling, determination: 'approved' })
      .thenRefused('VALIDATION_FAILED');
    due()
      .when(determine, { ...ruling, determination: 'pending', approved_days: 3 })
      .thenRefused('VALIDATION_FAILED');
    const modified = { ...ruling, determination: 'modified', approved_days: 3 };
    const ruled = due().when(determine, modified).andThen();
    ruled.when(determine, modified).thenEvents();
    ruled.when(escalate, '2026-04-01').thenEvents();
  });
});

test('a residential episode is late from its deadline until it ends, and ignores older news of its stay', () => {
  const stay = given(episode, admitted({ admitted_at: NOW, hours: { assessment: 48, plan: 72 }, stayVersion: 3 }));
  const lateAt = ({ state }, now) => ['assessment', 'plan'].filter((task) => isLate(state, task, now));
  expect([lateAt(stay, '2026-03-17T11:59:59.000Z'), lateAt(stay, '2026-03-17T12:00:00.000Z')]).toEqual([
    [],
    ['assessment'],
  ]);
  stay.when(followStay, { stayVersion: 2, ends_on: '2026-03-16' }).thenEvents();
  const ended = stay.when(followStay, { stayVersion: 4, ends_on: '2026-03-15', isCancelled: true }).andThen();
  expect([ended.state.status, lateAt(ended, '2026-04-01T00:00:00.000Z')]).toEqual(['cancelled', []]);
  ended.when(noteProgress, { intakeAt: NOW }).thenEvents();
});

test.each([
  [{ priority: 'stat', count: 9 }, 'critical'],
  [{ priority: 'routine', count: 0 }, 'informational'],
  [{ count: '0' }, 'urgent'],
  [{}, 'urgent'],
])('under two rules, an urgent signal with %j is %s', (metadata, severity) => {
  const rules = [
    { field: 'priority', operator: 'not_equals', value: 'routine', severity: 'critical' },
    { field: 'count', operator: 'less_than', value: '1', severity: 'informational' },
  ];
  expect(severityUnder(rules, 'urgent', metadata)).toBe(severity);
});
