import { given, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { account, applied, debited, invoiced, opened, relieved, termsAgreed } from '../rent/account.ts';
import { adjust, lateFeeOn } from './adjustment.ts';

const [first, fee, second] = [11, 12, 13].map(testId);
const rent = (id, start) => invoiced({ id, start, end: '2026-04-01', dueOn: start, cents: 20_000 });
const settle = (invoiceId, cents) => [relieved({ cents }), applied({ invoiceId, cents })];
const lateOnce = [
  opened({ residentId: testId(2) }),
  termsAgreed({
    agreementId: testId(3),
    cents: 20_000,
    frequency: 'weekly',
    startsOn: '2026-03-01',
    lateFeeCents: 2500,
  }),
  rent(first, '2026-03-01'),
  debited({ id: fee, kind: 'late_fee', cents: 2500, start: '2026-03-05', end: '2026-03-06', dueOn: '2026-03-05' }),
  ...settle(first, 20_000),
];

test.each([
  [
    'the whole rent, of which part went to the last fee',
    [rent(second, '2026-03-08'), ...settle(fee, 2500), ...settle(second, 17_500)],
    0,
  ],
  ['a cent less than that', [rent(second, '2026-03-08'), ...settle(fee, 2500), ...settle(second, 17_499)], 2500],
  [
    'the fee in full, and later too little rent',
    [...settle(fee, 2500), rent(second, '2026-03-08'), ...settle(second, 17_500)],
    2500,
  ],
])('a resident who has paid %s', (_, events, expected) =>
  expect(lateFeeOn(given(account, ...lateOnce, ...events).state, second)).toBe(expected),
);

test('a credit cannot be more than was charged, and what was never paid in is not refunded', () => {
  const command = (kind, amount_cents) => ({ id: testId(20), kind, amount_cents, adjustment_date: '2026-03-10' });
  const stay = given(account, ...lateOnce);
  stay.when(adjust, command('credit', -2501)).thenRefused('AMOUNT_TOO_LARGE', { field: 'amount', maximum: 25 });
  given(account, ...lateOnce, relieved({ cents: 5000 }))
    .when(adjust, command('refund', 1))
    .thenRefused('AMOUNT_TOO_LARGE', { field: 'amount', maximum: 0 });
});
