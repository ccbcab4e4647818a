import { given, NOW, STREAM_ID, testId } from '@hearth/platform/testing';
import { test } from 'vitest';
import { accessChanged, changeAccess, registered, user, voidSession } from './user.ts';

const access = (access_version, more) =>
  accessChanged({ user_id: STREAM_ID, access_version, is_active: true, roles: ['finance', 'staff'], ...more });
const identity = { subjectId: STREAM_ID, details: { name: 'Kit', email: 'kit@test.example' } };
const member = (more) => given(user, registered({}, identity), access(1, more));

test('the end of access voids every token, so that none comes back with the user', () =>
  member()
    .when(changeAccess, { isActive: false })
    .thenEvents(access(2, { is_active: false, tokens_from_version: 2 })));

test('the same roles in another order are no change', () =>
  member()
    .when(changeAccess, { roles: ['staff', 'finance'] })
    .thenEvents());

test('an erased user cannot be let back in', () =>
  given(user, registered({}), access(1, { is_active: false }))
    .when(changeAccess, { isActive: true })
    .thenRefused('PERSON_ERASED'));

test('an ended session is named for a day, which is as long as a token can last', () => {
  const earlier = member({ ended_sessions: [testId(2)] });
  earlier.when(voidSession, testId(3), NOW).thenEvents(access(2, { ended_sessions: [testId(2), testId(3)] }));
  earlier
    .when(voidSession, testId(3), '2026-03-16T12:00:01.000Z')
    .thenEvents(access(2, { ended_sessions: [testId(3)] }));
});

test('when no more sessions can be named, all end', () =>
  member({ ended_sessions: Array.from({ length: 100 }, (_, index) => testId(index + 10)) })
    .when(voidSession, testId(3))
    .thenEvents(access(2, { tokens_from_version: 2 })));
