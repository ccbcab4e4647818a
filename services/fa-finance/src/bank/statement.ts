import { toAmount } from '@hearth/contracts';
import { about, addDays, aggregate, derivedId, internal, refuse, type Work } from '@hearth/platform';
import { bankAccountId } from '../ledger/posting.ts';
import { sumOf } from '../records/arithmetic.ts';
import { pastDate } from '../records/guards.ts';
import type { Movement } from './statement-file.ts';
import { bankTransaction, listed } from './transaction.ts';

interface Imported {
  readonly bank_account_id: string;
  readonly end_date: string;
  readonly opening_balance_cents: number;
  readonly closing_balance_cents: number;
  readonly transaction_count: number;
}

export interface Statement extends Imported {
  readonly statement_id: string;
  readonly status: 'open' | 'reconciled';
}

const imported = internal('fa_bank_statement_imported').of<Imported>();
export const reconciled = internal('fa_bank_statement_reconciled').of<object>();

export const statement = aggregate<Statement>('bank_statement', { notFound: 'BANK_STATEMENT_NOT_FOUND' })
  .startsWith(imported, ({ streamId, data }) => ({ statement_id: streamId, ...data, status: 'open' }))
  .on(reconciled, (state) => ({ ...state, status: 'reconciled' }));

interface Reach {
  readonly endDate: string;
  readonly cents: number;
}

const extended = internal('fa_bank_feed_extended').of<Reach>();

/** Where an account's statements have got to. As the next must follow on from it, no day can be imported twice. */
export const bankFeed = aggregate<Reach>('bank_feed').startsWith(extended, ({ data }) => data);

export interface Import extends Omit<Imported, 'transaction_count' | 'end_date'> {
  readonly end_date?: string;
  readonly movements: readonly Movement[];
}

export const transactionIdOf = (statementId: string, position: number) => derivedId(statementId, position);

export async function importStatement(work: Work, { movements, ...given }: Import) {
  const { opening_balance_cents: opening, closing_balance_cents: closing } = given;
  const bank_account_id = await bankAccountId(work, given.bank_account_id);
  const [first, last] = [movements.at(0)?.date, movements.at(-1)?.date];
  if (first) await pastDate(work, 'file', first);
  const end_date = await pastDate(work, 'end_date', given.end_date ?? last, last);
  const found = opening + sumOf(movements, ({ cents }) => cents);
  if (found !== closing)
    throw refuse('STATEMENT_DOES_NOT_ADD_UP', {
      transaction_count: movements.length,
      closing_balance_found: toAmount(found),
    });

  // By what it says and not by its bytes, so that the same statement saved another way is still the same.
  const content = movements.map(({ date, cents }) => `${date} ${cents}`).sort();
  const id = derivedId(bank_account_id, 'statement', opening, ...(first ? content : [end_date]));
  const [known, reach] = await Promise.all([work.find(statement, id), work.find(bankFeed, bank_account_id)]);
  if (known) return { state: known, isNew: false };
  if (reach && (reach.cents !== opening || (first ?? end_date) <= reach.endDate))
    throw refuse('STATEMENT_NOT_CONSECUTIVE', {
      last_end_date: reach.endDate,
      last_closing_balance: toAmount(reach.cents),
    });
  await work.append(bankFeed, bank_account_id, extended({ endDate: end_date, cents: closing }));

  // The books must account for the balance with which the first statement begins, as for any transaction.
  const brought =
    reach || opening === 0
      ? []
      : [{ date: addDays(first ?? end_date, -1), cents: opening, description: 'Balance brought forward' }];
  const all = [...brought, ...movements];
  const details = {
    bank_account_id,
    end_date,
    opening_balance_cents: opening,
    closing_balance_cents: closing,
    transaction_count: all.length,
  };
  const { state } = await work.append(statement, id, imported(details));
  await Promise.all(
    all.map(({ date, cents, description }, position) => {
      const transactionId = transactionIdOf(id, position);
      const line = { statement_id: id, bank_account_id, position, transaction_date: date, amount_cents: cents };
      return work.append(bankTransaction, transactionId, listed(line, about(transactionId, { description })));
    }),
  );
  return { state, isNew: true };
}
