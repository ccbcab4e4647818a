import { given, NOW, STREAM_ID, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { close, closed, goal, planned, revised, smartScoreOf } from '../goals/goal.ts';
import { add, change, move } from './action.ts';

const [by, a, b, c] = [2, 11, 12, 13].map(testId);
const plan = {
  goal_id: STREAM_ID,
  title: 'Open',
  fiscal_year: 2026,
  quarter: 'Q1',
  due_date: '2026-03-31',
  owner_user_id: by,
};
const step = (action_id, ...depends_on_action_ids) => ({
  action_id,
  title: 'Step',
  assigned_user_id: by,
  depends_on_action_ids,
  by,
});
const withSteps = (...steps) =>
  steps.reduce((rock, each) => rock.when(add, each).andThen(), given(goal, planned(plan)));
const moved = (rock, action_id, status) => rock.when(move, { action_id, status, by }).andThen();
const waiting = (action_id, ...depends_on_action_ids) => ({ action_id, depends_on_action_ids, by });
const statuses = ({ state }) => state.actions.map(({ status }) => status);

test('a cycle is refused with its path, however long', () => {
  const chain = withSteps(step(a), step(b, a), step(c, b));
  const field = 'depends_on_action_ids';
  chain.when(change, waiting(a, a)).thenRefused('DEPENDENCY_CYCLE', { field, cycle: [a, a] });
  chain.when(change, waiting(a, c)).thenRefused('DEPENDENCY_CYCLE', { field, cycle: [a, c, b, a] });
  chain.when(change, waiting(a, testId(99))).thenRefused('GOAL_ACTION_NOT_FOUND');
  expect(statuses(chain.when(change, waiting(c, a, b)).andThen())).toEqual(['not_started', 'blocked', 'blocked']);
});

test('an action is unblocked by the last of those that it waits for, and goes back to its status', () => {
  const started = moved(withSteps(step(a), step(b), step(c)), c, 'in_progress');
  const blocked = started.when(change, waiting(c, a, b)).andThen();
  const half = moved(blocked, a, 'complete');
  half.when(move, { action_id: c, status: 'complete', by }).thenRefused('ACTION_BLOCKED', { action_ids: [b] });
  half.when(move, { action_id: a, status: 'in_progress', by }).thenRefused('INVALID_STATUS');
  expect(
    move(half.state, { action_id: b, status: 'complete', by }, NOW).map(({ type, data }) => [type, data.action_id]),
  ).toEqual([
    ['action_status_changed', b],
    ['action_completed', b],
    ['action_status_changed', c],
    ['action_unblocked', c],
  ]);
  expect(statuses(moved(half, b, 'complete'))).toEqual(['complete', 'complete', 'in_progress']);
  expect(statuses(half.when(change, waiting(c, a)).andThen())).toEqual(['complete', 'not_started', 'in_progress']);
});

test('a goal that is missed is closed with how far it got, and its actions stop', () => {
  const closing = moved(withSteps(step(a), step(b), step(c)), a, 'complete').when(close, {
    is_achieved: false,
    by,
    today: '2026-03-15',
  });
  closing.thenEvents(
    revised({ status: 'missed', completed_on: '2026-03-15' }),
    closed({
      goal_id: STREAM_ID,
      goal_quarter: '2026-Q1',
      completed_by: by,
      completed_at: NOW,
      progress_percentage: 33.33,
      smart_score: 20,
    }),
  );
  closing.andThen().when(move, { action_id: b, status: 'complete', by }).thenRefused('INVALID_STATUS');
});

test('a goal scores in full if it is described, measured, planned, aligned and timed', () => {
  const framed = { description: 'Eight beds', success_measure: 'One resident', strategic_goal_id: a };
  expect([[], [{}], [{ due_date: '2026-03-20' }]].map((actions) => smartScoreOf({ ...framed, actions }))).toEqual([
    60, 80, 100,
  ]);
});
