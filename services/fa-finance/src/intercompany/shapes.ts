import { Amount, Choice, Id, IsoDate, Shape, toCents } from '@hearth/contracts';
import type { Static } from 'typebox';
import { AccountNumber } from '../ledger/shapes.ts';
import { kinds, type Terms } from './transaction.ts';

export const TransactionRecord = Shape({
  transaction_id: Id,
  organization_id: Id,
  kind: Choice(kinds),
  from_entity_id: Id,
  to_entity_id: Id,
  transaction_date: IsoDate,
  amount: Amount,
  from_account_number: AccountNumber,
  to_account_number: AccountNumber,
  journal_entry_id: Id,
  entry_date: IsoDate,
});
export type TransactionRecord = Static<typeof TransactionRecord>;

export function termsOf(record: TransactionRecord): Terms {
  const {
    transaction_id,
    kind,
    from_entity_id,
    to_entity_id,
    transaction_date,
    from_account_number,
    to_account_number,
  } = record;
  return {
    transaction_id,
    kind,
    from_entity_id,
    to_entity_id,
    transaction_date,
    from_account_number,
    to_account_number,
    amount_cents: toCents(record.amount),
  };
}
