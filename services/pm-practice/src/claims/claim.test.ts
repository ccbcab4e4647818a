import { Refusal } from '@hearth/platform';
import { expect, test } from 'vitest';
import { refer } from '../collections/collecting.ts';
import { claim, drafted } from './claim.ts';
import { billPatient, clear, noteStatus, putInBatch, send, takeBack, voidClaim } from './filing.ts';
import { adjudicate, post } from './postings.ts';

const fold = (state, events) =>
  events.reduce(
    (so, each) => claim.evolve(so, { ...each, personal: each.personal?.details, recordedAt: '2026-03-10' }),
    state,
  );

/** Takes a claim of 200 dollars through decisions, to its state or to the first refusal's code. */
function after(...steps) {
  let state = fold(undefined, [drafted({ total_cents: 20_000, service_date: '2026-01-01', lines: [] })]);
  for (const [decide, command] of steps) {
    const decision = decide(state, command);
    if (decision instanceof Refusal) return decision.code;
    state = fold(state, decision);
  }
  return state;
}

const checks = { today: '2026-06-30', filingDays: 180, missing: [], findings: [] };
const sent = [
  [clear, checks],
  [putInBatch, 'b'],
  [send, { batchId: 'b' }],
];
const ruled = (status_code, paid, reasons) => {
  const adjustments = Object.entries(reasons).map(([code, dollars]) => ({
    group: code.slice(0, 2),
    reason: code.slice(3),
    amount_cents: dollars * 100,
  }));
  return [
    adjudicate,
    { day: '2026-03-10', ruling: { status_code, paid_cents: paid * 100, adjustments, remark_codes: [] } },
  ];
};

test('a claim may be filed on the last day, and not on the next', () =>
  expect([after([clear, checks]).status, after([clear, { ...checks, today: '2026-07-01' }])]).toEqual([
    'ready',
    'FILING_DEADLINE_PASSED',
  ]));

test.each([
  ['paid in full', ['1', 150, { 'CO-45': 50 }], 'paid', 0, 0, false],
  ['left to the deductible', ['1', 0, { 'CO-45': 50, 'PR-1': 150 }], 'partially_paid', 150, 150, false],
  ['with one line refused', ['1', 80, { 'CO-45': 20, 'CO-197': 100 }], 'partially_paid', 100, 0, true],
  ['refused under a status of processed', ['1', 0, { 'CO-29': 200 }], 'denied', 200, 0, true],
  ['denied, which takes nothing off', ['4', 0, { 'CO-45': 50, 'CO-50': 150 }], 'denied', 200, 0, true],
  ['denied at the cost of the patient', ['4', 0, { 'PR-204': 200 }], 'denied', 200, 200, true],
  ['covered by a capitation', ['1', 0, { 'CO-24': 200 }], 'closed', 0, 0, false],
])('a claim that is %s, and then reversed', (_, [code, paid, reasons], status, balance, due, isDenial) => {
  const [, ruling] = ruled(code, paid, reasons);
  expect(adjudicate(after(...sent), ruling).some(({ type }) => type === 'denial_received')).toBe(isDenial);
  expect(after(...sent, [adjudicate, ruling])).toMatchObject({
    status,
    balance_cents: balance * 100,
    patient_due_cents: due * 100,
  });
  const reversal = ruled(
    '22',
    0 - paid,
    Object.fromEntries(Object.entries(reasons).map(([key, dollars]) => [key, -dollars])),
  );
  expect(after(...sent, [adjudicate, ruling], reversal)).toMatchObject({
    status: 'accepted',
    balance_cents: 20_000,
    patient_due_cents: 0,
  });
});

test('late news of a rejection does not undo a ruling', () => {
  const late = [
    [noteStatus, { verdict: 'rejected', code: 'A7:1' }],
    [takeBack, { batchId: 'b', to: 'rejected' }],
  ];
  expect(late.map((step) => after(...sent, step).status)).toEqual(['rejected', 'rejected']);
  expect(after(...sent, ruled('1', 200, {}), ...late).status).toBe('paid');
});

test('money goes only to a claim that is owed, and then keeps it from being voided', () => {
  const pay = (dollars) => [post, { patient_paid_cents: dollars * 100 }];
  expect(after(pay(1))).toBe('INVALID_STATUS');
  expect(after([billPatient], pay(201))).toBe('INSUFFICIENT_BALANCE');
  expect(after([billPatient], pay(20), pay(-21))).toBe('AMOUNT_TOO_LARGE');
  expect(after([billPatient], pay(20), [voidClaim])).toBe('CLAIM_HAS_POSTINGS');
  expect(after([billPatient], pay(200), pay(-50))).toMatchObject({ status: 'partially_paid', patient_due_cents: 5000 });
});

test("collections take only a patient's debt, and none where the payer forbids it", () => {
  const referral = { entryId: 'e', tier: 'early', isAllowed: true };
  expect(after(...sent, [refer, referral])).toBe('INSUFFICIENT_BALANCE');
  expect(after([billPatient], [refer, { ...referral, isAllowed: false }])).toBe('INELIGIBLE_PAYER');
  expect(after([billPatient], [refer, referral], [refer, referral]).collections_tier).toBe('early');
});
