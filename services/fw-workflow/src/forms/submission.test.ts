import { given, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { answersFor } from './form.ts';
import { codeMissed, codeSent, codeUsed, sendCode, tryCode, verification } from './portal.ts';
import { fill, opened, review, sign, submission } from './submission.ts';

const [writer, manager] = [10, 11].map(testId);
const field = (field_key, field_type, more) => ({ field_key, field_label: field_key, field_type, ...more });
const form = {
  fields: [
    field('has_car', 'boolean', { default_value: false }),
    field('seats', 'number', { is_required: true, show_if: { field: 'has_car', operator: 'equals', value: true } }),
    field('spare', 'text', { show_if: { field: 'seats', operator: 'at_least', value: 5 } }),
  ],
  signatures: [{ key: 'own' }, { key: 'witness', roles: ['staff'] }],
};

test('answers to questions that are no longer asked go, and those that hung on them', () =>
  expect(answersFor(form, { has_car: true, seats: 7, spare: 'two' }, { has_car: false }, false)).toEqual({
    has_car: false,
  }));

test.each([
  [{ has_car: true }, true, undefined],
  [{ has_car: true }, false, 'answers.seats is required.'],
  [{ has_car: true, seats: 'four' }, true, 'answers.seats must be a number.'],
  [{ has_cra: true }, true, 'answers.has_cra is not a field of the form (did you mean has_car?).'],
])('%j, as a draft: %s', (changes, isDraft, message) =>
  expect(answersFor(form, {}, changes, isDraft).message).toBe(message),
);

const handedIn = given(
  submission,
  opened({ formId: testId(2), formVersion: 1, signatureKeys: ['own', 'witness'], userId: writer }),
)
  .when(fill, { form, changes: {}, isSubmitting: true, isFirst: true })
  .andThen();
const signing = (key, userId, revision = 1) => ({
  form,
  key,
  signedName: 'A',
  revision,
  signer: { userId, roles: ['staff'] },
});
const change = { form, changes: { has_car: true, seats: 2 }, isSubmitting: false };

test('every revision is kept, and one that has been overtaken cannot be signed', () => {
  const changed = handedIn.when(fill, change).andThen();
  expect(changed.state.revisions).toEqual([{ has_car: false }, { has_car: true, seats: 2 }]);
  changed.when(sign, signing('witness', manager)).thenRefused('VERSION_MISMATCH');
});

test('what has been signed cannot change', () =>
  handedIn.when(sign, signing('own', writer)).andThen().when(fill, change).thenRefused('SUBMISSION_LOCKED'));

test('nobody signs for the writer, and the writer neither witnesses nor approves', () => {
  handedIn.when(sign, signing('own', manager)).thenRefused('NOT_THE_SIGNER');
  handedIn.when(sign, signing('witness', writer)).thenRefused('NOT_THE_SIGNER');
  handedIn.when(review, { status: 'approved', userId: writer }).thenRefused('SELF_APPROVAL');
});

const sent = codeSent({ digest: 'right' });

test.each([
  ['used', [codeUsed({})], undefined],
  ['guessed at five times', Array(5).fill(codeMissed({})), undefined],
  ['fifteen minutes old', [], '2026-03-15T12:15:00.000Z'],
])('a code that is %s no longer works', (_, history, now) =>
  given(verification, sent, ...history)
    .when(tryCode, 'right', now)
    .thenRefused('INVALID_FORM_CODE'),
);

test('an address gets five codes an hour', () => {
  const five = given(verification, ...Array(5).fill(sent));
  five.when(sendCode, 'right', '2026-03-15T12:59:59.000Z').thenRefused('PORTAL_BUSY');
  five.when(sendCode, 'right', '2026-03-15T13:00:00.000Z').thenEvents(sent);
});
