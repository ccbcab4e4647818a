import { expect, test } from 'vitest';
import { changesOf, startingValue, submissionOf, Unparsed } from './values.ts';

const text = { type: 'string' };
const shape = (properties: object, required: string[] = []) => ({ type: 'object', properties, required });
const line = shape({ account_id: text, debit: { type: 'number', default: 0 } }, ['account_id']);
const entry = shape(
  {
    memo: text,
    lines: { type: 'array', items: line, minItems: 2 },
    payee: shape({ name: text, city: text }, ['name']),
  },
  ['lines'],
);

test('a form starts with defaults and the lines that it must have', () =>
  expect(startingValue(entry, { memo: 'Rent' })).toEqual({ memo: 'Rent', lines: [{ debit: 0 }, { debit: 0 }] }));

test('blank, unknown and hidden fields are not sent, and a missing one is named as the server would', () =>
  expect(
    submissionOf(
      entry,
      { memo: '', version: 3, payee: {}, lines: [{ account_id: 'a', debit: 5 }, {}] },
      { 'lines.debit': { isHidden: true } },
    ),
  ).toEqual({
    body: { lines: [{ account_id: 'a' }, {}] },
    problems: { 'lines.1.account_id': 'This is required.' },
  }));

test('an optional group that is begun must be finished', () =>
  expect(submissionOf(entry, { payee: { city: 'Mesa' } }, {}).problems).toEqual({
    lines: 'Add at least one.',
    'payee.name': 'This is required.',
  }));

test('a union sends only the fields of the chosen variant', () => {
  const union = {
    anyOf: [shape({ type: { const: 'mail' }, to: text }), shape({ type: { const: 'wait' }, days: text })],
  };
  expect(submissionOf(union, { type: 'wait', to: 'x', days: '2' }, {}).body).toEqual({ type: 'wait', days: '2' });
});

test('JSON that does not parse is not sent', () =>
  expect(submissionOf(shape({ data: {} }), { data: new Unparsed('{') }, {}).problems).toEqual({
    data: 'This is not valid JSON.',
  }));

test('an edit sends what changed, and null for what was cleared', () => {
  const schema = shape({ first: text, last: text, phone: { type: ['string', 'null'] }, email: text });
  const before = { first: 'Ada', last: 'Vale', phone: '1', email: 'a@b.example' };
  expect(changesOf(schema, { body: { first: 'Ada', last: 'Vũ' }, problems: {} }, before)).toEqual({
    body: { last: 'Vũ', phone: null, email: null },
    problems: { email: 'This can be changed, but not removed.' },
  });
});
