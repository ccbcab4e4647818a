import { aggregate, daysBetween, derivedId, internal, refuse, type Work } from '@hearth/platform';

interface Listed {
  readonly statement_id: string;
  readonly bank_account_id: string;
  readonly position: number;
  readonly transaction_date: string;
  readonly amount_cents: number;
}

export interface BankTransaction extends Listed {
  readonly transaction_id: string;
  readonly description?: string;
  readonly journal_entry_ids: readonly string[];
  readonly status: 'unmatched' | 'matched';
}

export const listed = internal('fa_bank_transaction_listed').of<Listed>().withPersonal<{ description: string }>();
/** With no entries, the match is undone. */
const matched = internal('fa_bank_transaction_matched').of<{ journal_entry_ids: readonly string[] }>();
/** Changes nothing, but makes a reconciliation and the undoing of a match meet. */
export const confirmed = internal('fa_bank_transaction_confirmed').of<object>();

export const bankTransaction = aggregate<BankTransaction>('bank_transaction', {
  notFound: 'BANK_TRANSACTION_NOT_FOUND',
})
  .startsWith(listed, ({ streamId, data, personal }) => ({
    transaction_id: streamId,
    ...data,
    ...personal,
    journal_entry_ids: [],
    status: 'unmatched',
  }))
  .on(matched, (state, { data }) => ({
    ...state,
    ...data,
    status: data.journal_entry_ids.length > 0 ? 'matched' : 'unmatched',
  }))
  .on(confirmed);

interface Clearing {
  readonly bank_account_id: string;
  readonly journal_entry_id: string;
  readonly cleared_date?: string;
}

const cleared = internal('fa_entry_cleared').of<Clearing>();

/** One for each entry and bank account, so that an entry is matched once. */
export const clearing = aggregate<Clearing>('clearing').startsWith(cleared, ({ data }) => data);

export const clearingIdOf = (accountId: string, entryId: string) => derivedId(accountId, 'clearing', entryId);

export async function link(work: Work, transaction: BankTransaction, journal_entry_ids: readonly string[]) {
  const { transaction_id, bank_account_id, transaction_date } = transaction;
  if (transaction.status === 'matched') throw refuse('ALREADY_MATCHED');
  await Promise.all(
    journal_entry_ids.map((journal_entry_id) =>
      work.start(
        clearing,
        clearingIdOf(bank_account_id, journal_entry_id),
        (state) =>
          state?.cleared_date
            ? refuse('ALREADY_MATCHED', { journal_entry_id })
            : [cleared({ bank_account_id, journal_entry_id, cleared_date: transaction_date })],
        undefined,
      ),
    ),
  );
  return work.append(bankTransaction, transaction_id, matched({ journal_entry_ids }));
}

export async function unlink(work: Work, { transaction_id, bank_account_id, journal_entry_ids }: BankTransaction) {
  await Promise.all(
    journal_entry_ids.map((journal_entry_id) =>
      work.append(
        clearing,
        clearingIdOf(bank_account_id, journal_entry_id),
        cleared({ bank_account_id, journal_entry_id }),
      ),
    ),
  );
  return work.append(bankTransaction, transaction_id, matched({ journal_entry_ids: [] }));
}

/** A check takes days to clear, and a fee may be booked a little after the bank took it. */
const [DAYS_BEFORE, DAYS_AFTER] = [10, 3];

export interface BookItem {
  readonly journal_entry_id: string;
  readonly entry_date: string;
  readonly amount_cents: number;
}

/** Pairs a transaction and an entry of the same amount and about the same day, where neither has another candidate. */
export function pairUp<Transaction extends Pick<Listed, 'transaction_date' | 'amount_cents'>>(
  transactions: readonly Transaction[],
  items: readonly BookItem[],
) {
  const byAmount = Map.groupBy(items, ({ amount_cents }) => amount_cents);
  const candidates = transactions.map((transaction) => ({
    transaction,
    near: (byAmount.get(transaction.amount_cents) ?? []).filter(({ entry_date }) => {
      const days = daysBetween(entry_date, transaction.transaction_date);
      return days <= DAYS_BEFORE && days >= -DAYS_AFTER;
    }),
  }));
  const wanted = new Map<BookItem, number>();
  for (const { near } of candidates) for (const item of near) wanted.set(item, (wanted.get(item) ?? 0) + 1);
  return candidates.flatMap(({ transaction, near: [item, other] }) =>
    item && !other && wanted.get(item) === 1 ? [{ transaction, item }] : [],
  );
}
