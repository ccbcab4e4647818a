import { given, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { problemsWithChain } from './chain.ts';
import { answer, delegate, escalate, openNextStep, withdraw } from './decisions.ts';
import { drafted, request, standingOf } from './request.ts';

const [submitter, ana, ben, cy, dee] = [10, 11, 12, 13, 14].map(testId);
const terms = {
  request_id: testId(1),
  chain_id: testId(2),
  submitted_by: submitter,
  source_type: 'entity',
  source_id: testId(3),
  priority: 'normal',
};

const asked = (step, ...people) =>
  given(request, drafted({ ...terms, steps: [{ approvers: { roles: ['finance'] }, ...step }] }))
    .when(
      openNextStep,
      people.map((user_id) => ({ user_id, through: 'role' })),
    )
    .andThen();
const say = (userId, decision = 'approved', holdsRole = true) => ({ userId, decision, holdsRole });
const after = (start, ...answers) => answers.reduce((now, each) => now.when(answer, each).andThen(), start);

test.each([
  [{ mode: 'any' }, 'y', 'approved'],
  [{ mode: 'any' }, 'n', 'rejected'],
  [{ mode: 'all' }, 'yy', 'pending'],
  [{ mode: 'all' }, 'yyy', 'approved'],
  [{ mode: 'all' }, 'yn', 'rejected'],
  [{ mode: 'quorum', quorum: 2 }, 'yn', 'pending'],
  [{ mode: 'quorum', quorum: 2 }, 'yny', 'approved'],
  [{ mode: 'quorum', quorum: 2 }, 'nn', 'rejected'],
])('%j of three, answered %s, is %s', (step, answers, status) => {
  const said = answers
    .split('')
    .map((letter, index) => say([ana, ben, cy][index], letter === 'y' ? 'approved' : 'rejected'));
  expect(after(asked(step, ana, ben, cy), ...said).state.status).toBe(status);
});

test('a step whose only approver is the submitter waits, until someone gains the role', () => {
  const stuck = asked({ mode: 'all' }, submitter);
  expect([stuck.state.status, standingOf(stuck.state).shortfall]).toEqual(['pending', 1]);
  stuck.when(answer, say(submitter)).thenRefused('SELF_APPROVAL');
  expect(after(stuck, say(dee)).state.status).toBe('approved');
});

test('a newcomer cannot stand in where each of certain people is needed', () =>
  asked({ mode: 'all' }, ana, ben).when(answer, say(dee)).thenRefused('NOT_AN_APPROVER'));

test('a seat is lost with the role', () =>
  asked({ mode: 'any' }, ana)
    .when(answer, say(ana, 'approved', false))
    .thenRefused('NOT_AN_APPROVER'));

test.each([
  ['the submitter', submitter],
  ['another approver', ben],
  ['oneself', ana],
])('a seat cannot be handed to %s', (_, toUserId) =>
  asked({ mode: 'all' }, ana, ben)
    .when(delegate, { ...say(ana), toUserId })
    .thenRefused('APPROVER_NOT_ELIGIBLE'),
);

test('whoever has handed a seat on cannot come back by their role', () =>
  asked({ mode: 'quorum', quorum: 2 }, ana, ben)
    .when(delegate, { ...say(ana), toUserId: dee })
    .andThen()
    .when(answer, say(ana))
    .thenRefused('NOT_AN_APPROVER'));

test('a timeout never brings in the submitter', () => {
  const { state } = asked({ mode: 'any' }, ana)
    .when(escalate, { reason: 'timeout', userIds: [submitter, dee] })
    .andThen();
  expect(standingOf(state).pending.map(({ user_id }) => user_id)).toEqual([ana, dee]);
});

test('only the submitter withdraws, and then nobody can approve', () => {
  asked({ mode: 'any' }, ana).when(withdraw, ana).thenRefused('ACCESS_DENIED');
  asked({ mode: 'any' }, ana)
    .when(withdraw, submitter)
    .andThen()
    .when(answer, say(ana))
    .thenRefused('APPROVAL_NOT_PENDING');
});

test('a chain cannot let a small amount past everyone, or read a field that its event lacks', () =>
  expect(
    problemsWithChain({
      starts_on: { event: 'payment_received', source_id_field: 'paymnt_id', amount_field: 'payment_date' },
      steps: [{ mode: 'any', min_amount: 5 }],
    }).map(({ field }) => field),
  ).toEqual(['starts_on.source_id_field', 'starts_on.amount_field', 'steps.0.min_amount']));
