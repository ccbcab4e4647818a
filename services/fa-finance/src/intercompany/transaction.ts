import { intercompanyTransactionCreated } from '@hearth/contracts';
import { aggregate, internal, published, refuse, type Work } from '@hearth/platform';
import { accountIdOf, chosenAccount } from '../ledger/account.ts';
import { postingDate } from '../ledger/ledger.ts';
import { bankAccountId, ledgerOf, pair, postFor } from '../ledger/posting.ts';

export const kinds = ['charge', 'advance', 'repayment'] as const;
export type Kind = (typeof kinds)[number];

export const sides = ['from', 'to'] as const;
export type Side = (typeof sides)[number];

/** `from` charges `to`, lends it cash, or pays it back. Both organizations keep this under the same id. */
export interface Terms {
  readonly transaction_id: string;
  readonly kind: Kind;
  readonly from_entity_id: string;
  readonly to_entity_id: string;
  readonly transaction_date: string;
  readonly amount_cents: number;
  readonly from_account_number: string;
  readonly to_account_number: string;
}

export interface Transaction extends Terms {
  readonly journal_entry_id: string;
  readonly entry_date: string;
}

const recorded = internal('fa_intercompany_side_recorded').of<Transaction>();
const created = published(intercompanyTransactionCreated);

export const transaction = aggregate<Transaction>('intercompany_transaction', {
  notFound: 'INTERCOMPANY_TRANSACTION_NOT_FOUND',
})
  .startsWith(recorded, ({ data }) => data)
  .on(created);

/** A charge is revenue for one and an expense for the other. The rest move cash. */
export async function accountFor(work: Work, kind: Kind, side: Side, number: string) {
  const id = accountIdOf(work.organizationId, number);
  if (kind !== 'charge') return { account_id: await bankAccountId(work, id) };
  return chosenAccount(work, `${side}_account_number`, id, [side === 'from' ? 'revenue' : 'expense']);
}

/** Posts this organization's side, unless it has it already. */
export async function recordSide(work: Work, side: Side, terms: Terms): Promise<Transaction> {
  const { transaction_id, kind, from_entity_id, to_entity_id, transaction_date: date, amount_cents: cents } = terms;
  if (terms[`${side}_entity_id`] !== work.organizationId) throw refuse('INTERCOMPANY_TRANSACTION_NOT_FOUND');
  const existing = await work.find(transaction, transaction_id);
  if (existing) return existing;
  const own = await accountFor(work, kind, side, terms[`${side}_account_number`]);
  const id = work.newId();
  const news = created({
    transaction_id,
    from_entity_id,
    to_entity_id,
    transaction_amount: cents,
    created_at: work.now,
  });
  const ours = recorded({ ...terms, journal_entry_id: id, entry_date: postingDate(await ledgerOf(work), date) });
  const outcome = await work.append(transaction, transaction_id, ours, ...(side === 'from' ? [news] : []));
  const control = (side === 'from') === (kind === 'repayment') ? 'due_to_affiliates' : 'due_from_affiliates';
  const lines = side === 'from' ? pair(cents, control, own) : pair(cents, own, control);
  await postFor(work, outcome, { id, date, source: 'intercompany', documentId: transaction_id, lines });
  return outcome.state;
}
