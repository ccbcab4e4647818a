import { derivedId } from '@hearth/platform';
import { given, NOW, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { entryPosted, ledger, lock, locked, post } from './ledger.ts';
import { fiscalYearHolding } from './periods.ts';

const [organizationId, cash, revenue] = [testId(2), testId(10), testId(11)];
const entry = (debit, credit, date = '2026-03-10') => ({
  id: testId(3),
  organizationId,
  date,
  source: 'accounts_receivable',
  documentId: testId(4),
  cause: { id: testId(5), type: 'payment_received' },
  lines: [
    { account_id: cash, cents: debit },
    { account_id: revenue, cents: -credit },
  ],
});
const posted = (entry_number, more = {}) =>
  entryPosted({
    journal_entry_id: testId(3),
    entry_number,
    entry_date: '2026-03-10',
    total_debit: 500,
    total_credit: 500,
    status: 'posted',
    source: 'accounts_receivable',
    source_document_id: testId(4),
    source_event: 'payment_received',
    source_event_id: testId(5),
    fiscal_period_id: derivedId(organizationId, 'fiscal period', '2026-03'),
    posted_at: NOW,
    lines: [
      { account_id: cash, debit: 500, credit: 0 },
      { account_id: revenue, debit: 0, credit: 500 },
    ],
    ...more,
  });

test('each entry takes the next number', () => {
  const first = given(ledger).when(post, entry(500, 500));
  first.thenEvents(posted('JE-000001'));
  first.andThen().when(post, entry(500, 500)).thenEvents(posted('JE-000002'));
});

test.each([
  [500, 499],
  [0, 0],
])('a debit of %d against a credit of %d is no entry', (debit, credit) =>
  given(ledger).when(post, entry(debit, credit)).thenRefused('UNBALANCED_ENTRY'),
);

test('an entry for a locked day goes to the first open one, and keeps its own', () => {
  const closed = given(ledger, locked({ through: '2026-02-28' }));
  closed
    .when(post, entry(500, 500, '2026-02-28'))
    .thenEvents(posted('JE-000001', { entry_date: '2026-03-01', document_date: '2026-02-28' }));
  closed.when(post, entry(500, 500, '2026-03-01')).thenEvents(posted('JE-000001', { entry_date: '2026-03-01' }));
});

test('closing an earlier period afterwards unlocks nothing', () =>
  given(ledger, locked({ through: '2026-02-28' }))
    .when(lock, '2026-01-31')
    .thenEvents());

test.each([
  ['2026-12-31', 1, 2026, '2026-01-01', '2026-12-31'],
  ['2026-06-30', 7, 2026, '2025-07-01', '2026-06-30'],
  ['2026-07-01', 7, 2027, '2026-07-01', '2027-06-30'],
  ['2024-01-15', 3, 2024, '2023-03-01', '2024-02-29'],
])('%s, with a year that begins in month %d, is in %d', (day, firstMonth, year, start, end) =>
  expect(fiscalYearHolding(day, firstMonth)).toEqual({ year, start, end }),
);
