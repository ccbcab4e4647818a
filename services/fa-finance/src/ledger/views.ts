import { eventView, stateView } from '../toolkit.ts';
import { ledgerAccount } from './account.ts';
import { entryPosted, ledger } from './ledger.ts';
import { manualEntry } from './manual-entry.ts';

export const views = [
  stateView('ledger_accounts', ledgerAccount, (state) => [{ ...state, is_bank: state.cash_category !== undefined }]),

  stateView('manual_entries', manualEntry, ({ journal_entry_id, description, reversed_by_entry_id }) => [
    { journal_entry_id, description, reversed_by_entry_id },
  ]),

  eventView('journal_entries', ledger, entryPosted, ({ data: { lines: _lines, total_debit, ...entry } }) => [
    { ...entry, total_cents: total_debit },
  ]),

  eventView('journal_lines', ledger, entryPosted, ({ data: { journal_entry_id, entry_date, lines } }) =>
    lines.map(({ debit, credit, ...line }, index) => ({
      ...line,
      journal_entry_id,
      line_number: index + 1,
      entry_date,
      debit_cents: debit,
      credit_cents: credit,
    })),
  ),
];
