import { given, NOW, STREAM_ID } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { choosePassword, credential, linked, linkMailed, passwordSet } from './credential.ts';
import { hashPassword, isPassword } from './passwords.ts';
import { stepOf } from './totp.ts';

test('a password is salted, and matches however its accents were typed', async () => {
  const [first, second] = await Promise.all([hashPassword('caf\u00e9 au lait 1'), hashPassword('caf\u00e9 au lait 1')]);
  expect(first).not.toBe(second);
  const tries = [
    isPassword('cafe\u0301 au lait 1', first),
    isPassword('cafe au lait 1', first),
    isPassword('', undefined),
  ];
  expect(await Promise.all(tries)).toEqual([true, false, false]);
});

test("a code is taken a step early or late, and no further (RFC 6238's first vector)", () => {
  const at = (seconds) => stepOf('GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ', '287 082', new Date(seconds * 1000).toISOString());
  expect([0, 59, 89, 90].map(at)).toEqual([1, 1, 1, undefined]);
});

const mailed = (digest) => linkMailed({ purpose: 'reset', digest, expiresAt: '2026-03-15T13:00:00.000Z' });
const choice = { userId: STREAM_ID, purpose: 'reset', digest: 'a', hash: 'new' };

test.each([
  ['expired', [mailed('a')], choice, '2026-03-15T13:00:00.000Z'],
  ['replaced', [mailed('a'), mailed('b')], choice, NOW],
  ['for another purpose', [mailed('a')], { ...choice, purpose: 'invitation' }, NOW],
])('a link that is %s sets no password', (_, history, command, now) =>
  given(credential, ...history)
    .when(choosePassword, command, now)
    .thenRefused('LINK_NOT_VALID'),
);

test('a reset cuts the links to other organizations', () => {
  const before = given(
    credential,
    passwordSet({ isOwn: true }),
    linked({ organizationId: 'other', userId: 'me' }),
    mailed('a'),
  );
  expect([before.state.links.length, before.when(choosePassword, choice).andThen().state.links]).toEqual([1, []]);
});
