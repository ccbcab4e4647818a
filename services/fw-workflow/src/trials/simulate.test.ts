import { expect, test } from 'vitest';
import { nextMove, nextUndoing } from '../workflows/graph.ts';
import { firstDifference, simulate } from './simulate.ts';

const tell = (id, after, more) => ({ type: 'notify', id, message: id, after, ...more });

function run(steps, trigger = {}, mocks = {}) {
  const setting = { id: 'x', input: { trigger }, timeZone: 'America/Phoenix' };
  const { status, runs, vars } = simulate(
    { workflow: { steps }, tables: new Map(), mocks },
    setting,
    '2026-03-10T03:00:00.000Z',
  );
  return { path: `${runs.map(({ stepId }) => stepId).join(' ')}: ${status}`, runs, vars };
}

const diamond = [
  { type: 'condition', id: 'big', expression: 'trigger.n > 10' },
  tell('yes'),
  tell('more'),
  tell('no', [{ step: 'big', on: 'false' }]),
  tell('join', [{ step: 'more' }, { step: 'no' }]),
];

test('one side of a condition is skipped to its end, and the join runs once', () =>
  expect([11, 10].map((n) => run(diamond, { n }).path)).toEqual([
    'big yes more join: completed',
    'big no join: completed',
  ]));

test('a branch takes its first case that holds', () => {
  const cases = [
    { name: 'high', condition: { field: 'trigger.n', operator: 'at_least', value: 100 } },
    { name: 'some', expression: 'trigger.n > 0' },
  ];
  const steps = [
    { type: 'branch', id: 'b', cases },
    ...['high', 'some', 'otherwise'].map((on) => tell(on, [{ step: 'b', on }])),
  ];
  expect([100, 5, 0].map((n) => run(steps, { n }).path)).toEqual([
    'b high: completed',
    'b some: completed',
    'b otherwise: completed',
  ]);
});

test('parallel steps are under way together, and their join waits for both', () => {
  const steps = [tell('a', []), tell('b', []), tell('join', [{ step: 'a' }, { step: 'b' }])];
  const next = (...runs) => {
    const move = nextMove(
      steps,
      runs.map(([stepId, outcome]) => ({ stepId, type: 'notify', outcome })),
    );
    return move.step?.id ?? move.kind;
  };
  expect([next(['a']), next(['a'], ['b', 'done']), next(['a', 'done'], ['b', 'done'])]).toEqual(['b', 'wait', 'join']);
});

const trip = [
  tell('flight'),
  tell('hotel'),
  tell('car'),
  ...['flight', 'hotel', 'car'].map((id) => tell(`un_${id}`, undefined, { undoes: id })),
];

test('a failure undoes what was done, latest first, even if an undoing fails too', () => {
  const fails = { outcome: 'error' };
  expect([{}, { car: fails }, { car: fails, un_hotel: fails }].map((mocks) => run(trip, {}, mocks).path)).toEqual([
    'flight hotel car: completed',
    'flight hotel car un_hotel un_flight: failed',
    'flight hotel car un_hotel un_flight: failed',
  ]);
});

test('nothing is undone while an effect may still land', () =>
  expect(
    nextUndoing(trip, [
      { stepId: 'flight', type: 'notify', outcome: 'done' },
      { stepId: 'hotel', type: 'notify' },
    ]),
  ).toEqual({ kind: 'wait' }));

test('an error that has an edge is no failure', () => {
  const steps = [
    tell('try'),
    tell('fine'),
    tell('rescue', [{ step: 'try', on: 'error' }], { message: '{{ steps.try.error.code }}' }),
  ];
  const { path, runs } = run(steps, {}, { try: { outcome: 'error' } });
  expect([path, runs[1].input.message]).toEqual(['try rescue: completed', 'MOCKED']);
});

test("variables build on each other, and today is the organization's", () => {
  const set = (id, name, expression) => ({ type: 'set', id, variables: [{ name, expression }] });
  expect(
    run([set('a', 'n', 'trigger.n + 0.2'), set('b', 'n', 'vars.n * 2'), set('c', 'day', 'today')], { n: 0.1 }).vars,
  ).toEqual({ n: 0.6, day: '2026-03-09' });
});

test('a step whose input is too large fails', () =>
  expect(
    run([tell('a', [], { message: '{{ trigger.t }}{{ trigger.t }}' })], { t: 'x'.repeat(40_000) }).runs[0].error.code,
  ).toBe('STEP_DATA_TOO_LARGE'));

test.each([
  [{ a: { b: 1 } }, undefined],
  [{ a: { b: 2 } }, 'a.b'],
  [{ list: [1] }, 'list'],
  [{ missing: null }, undefined],
  [{ missing: {} }, 'missing'],
])('expecting %j differs at %s', (expected, at) =>
  expect(firstDifference(expected, { a: { b: 1, c: 2 }, list: [1, 2] })).toBe(at),
);
