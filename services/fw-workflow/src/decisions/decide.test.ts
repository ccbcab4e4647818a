import { expect, test } from 'vitest';
import { decide } from './decide.ts';
import { problemsWithTable } from './table.ts';

const table = (hit_policy, more) => ({
  hit_policy,
  inputs: [
    { name: 'days', type: 'number' },
    { name: 'kind', type: 'text' },
  ],
  outputs: [{ name: 'fee', priorities: ['0.2', '30', '0.1'] }],
  rules: [
    { tests: ['> 5', '-'], results: ['0.1'] },
    { tests: ['[10..20]', '"rent", "food"'], results: ['0.2'] },
    { tests: ['>= 15', 'not("food")'], results: ['days * 2'] },
  ],
  ...more,
});
const fees = (...each) => each.map((fee) => ({ fee }));
const refusedWith = (code) => expect.objectContaining({ code });

test.each([
  ['first', undefined, { fee: 0.1 }],
  ['priority', undefined, { fee: 0.2 }],
  ['rule_order', undefined, fees(0.1, 0.2, 30)],
  ['collect', undefined, fees(0.1, 0.2, 30)],
  ['output_order', undefined, fees(0.2, 30, 0.1)],
  ['collect', 'sum', { fee: 30.3 }],
  ['collect', 'min', { fee: 0.1 }],
  ['collect', 'max', { fee: 30 }],
  ['collect', 'count', { fee: 3 }],
])('three hits under %s %s', (policy, aggregation, outputs) =>
  expect(decide(table(policy, { aggregation }), { days: 15, kind: 'rent' }).outputs).toEqual(outputs),
);

test('unique allows one hit, and any allows several that agree', () => {
  const facts = { days: 10, kind: 'food' };
  for (const policy of ['unique', 'any'])
    expect(() => decide(table(policy), facts)).toThrow(refusedWith('HIT_POLICY_VIOLATED'));
  const rules = ['> 1', '> 2'].map((days) => ({ tests: [days, '-'], results: ['7'] }));
  expect(decide(table('any', { rules }), facts)).toEqual({ matchedRules: [1, 2], outputs: { fee: 7 } });
  expect(decide(table('unique'), { days: 6 })).toEqual({ matchedRules: [1], outputs: { fee: 0.1 } });
});

test('with no hit there is the default, or nothing', () =>
  expect(
    [table('first'), table('collect'), table('first', { outputs: [{ name: 'fee', default_result: '0' }] })].map(
      (each) => decide(each, { days: 1 }).outputs,
    ),
  ).toEqual([null, [], { fee: 0 }]));

test('a missing fact does not pass a negative test', () =>
  expect(decide(table('collect'), { days: 15 }).matchedRules).toEqual([1]));

test('a date is compared as a date', () => {
  const dated = table('first', {
    inputs: [{ name: 'due', type: 'date' }],
    rules: [{ tests: ['< date("2026-03-10")'], results: ['due + duration("P1M")'] }],
  });
  expect(['2026-01-31', '2026-03-10'].map((due) => decide(dated, { due }).outputs)).toEqual([
    { fee: '2026-02-28' },
    null,
  ]);
});

test.each([[{ days: '15' }], [{ dyas: 15 }]])('the facts %j are refused', (facts) =>
  expect(() => decide(table('first'), facts)).toThrow(refusedWith('INVALID_FACTS')),
);

test('saving finds a short row, a misspelled input and a stray aggregation', () =>
  expect(
    problemsWithTable(table('first', { aggregation: 'sum', rules: [{ tests: ['-'], results: ['dais * 2'] }] })),
  ).toEqual([
    { field: 'aggregation', problem: 'needs the hit policy collect, and one output' },
    { field: 'rules.0.tests', problem: 'must have 2, one for each column' },
    { field: 'rules.0.results.0', problem: 'names dais, which is not a known field (did you mean days?)' },
  ]));
