import { given, NOW, STREAM_ID, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { cancel, change, implement, propose, review, statusOf } from './change.ts';

const [requester_id, ann, bo] = [2, 3, 4].map(testId);
const plan = {
  change_id: STREAM_ID,
  change_number: 'CHG-000001',
  title: 'Move',
  asset_ids: [],
  planned_at: NOW,
  requester_id,
};
const proposing = (change_type, risk, rollback_plan = 'Move back') =>
  given(change).when(propose, { ...plan, change_type, risk, rollback_plan });
const yes = (decided_by) => ({ approved: true, decided_by });
const attempt = (outcome) => ({ outcome, implemented_by: ann });

test('only a low risk is standard, and needs no approval', () => {
  expect(statusOf(proposing('standard', 'low').andThen().state)).toBe('approved');
  proposing('standard', 'medium').thenRefused('VALIDATION_FAILED');
});

test('a high risk needs a way back, and two approvers other than who asked', () => {
  proposing('normal', 'high', ' ').thenRefused('VALIDATION_FAILED');
  const half = proposing('normal', 'high').andThen().when(review, yes(ann)).andThen();
  half.when(review, yes(ann)).thenRefused('CHANGE_ALREADY_REVIEWED');
  half.when(review, yes(requester_id)).thenRefused('SELF_APPROVAL');
  half.when(implement, attempt('succeeded')).thenRefused('INVALID_STATUS');
  expect(statusOf(half.when(review, { approved: false, decided_by: bo }).andThen().state)).toBe('rejected');
  const tried = half.when(review, yes(bo)).andThen().when(implement, attempt('rolled_back')).andThen();
  expect(statusOf(tried.when(implement, attempt('succeeded')).andThen().state)).toBe('completed');
});

test('an emergency change is made first, and then reviewed by someone who did not make it', () => {
  const made = proposing('emergency', 'medium').andThen().when(implement, attempt('succeeded')).andThen();
  made.when(cancel).thenRefused('INVALID_STATUS', { current_status: 'awaiting_review' });
  made.when(review, yes(ann)).thenRefused('SELF_APPROVAL');
  expect(statusOf(made.when(review, yes(bo)).andThen().state)).toBe('completed');
});
