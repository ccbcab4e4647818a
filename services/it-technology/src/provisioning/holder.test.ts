import { given, testId } from '@hearth/platform/testing';
import { test } from 'vitest';
import { holder, learn, learned, take, took } from './holder.ts';

const left = learned({ isLeaving: true, since: '2026-03-02T00:00:00.000Z', offboardingId: testId(2) });
const laptop = { asset_id: testId(3) };

test('an onboarding that is heard after a later offboarding does not undo it, and a rehire does', () => {
  const after = (since) => given(holder, left).when(learn, { isLeaving: false, since }).andThen().when(take, laptop);
  after('2026-03-01T00:00:00.000Z').thenRefused('EMPLOYEE_IS_LEAVING');
  after('2026-03-03T00:00:00.000Z').thenEvents(took(laptop));
});
