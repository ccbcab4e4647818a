import { asDate, found, idsIn, mention, plain, refuse, type Work, wrongStatus } from '@hearth/platform';
import { checkDimensions } from '../dimensions/checking.ts';
import { chosenAccount } from '../ledger/account.ts';
import { BOTH_SIDES, netOf } from '../ledger/balances.ts';
import type { Dimensions } from '../ledger/ledger.ts';
import { pair, postFor } from '../ledger/posting.ts';
import { sumOf } from '../records/arithmetic.ts';
import { checkDistinct } from '../records/guards.ts';
import { account } from '../rent/account.ts';
import type { Db } from '../toolkit.ts';
import { reconciled, type Statement, statement, transactionIdOf } from './statement.ts';
import { type BankTransaction, bankTransaction, confirmed, link, pairUp, unlink } from './transaction.ts';

/** Entries on a bank account that the bank had not shown by a day, with their net amounts on it. */
async function uncleared(db: Db, accountId: string, byDay: string) {
  const rows = await db.$queryRaw<
    { journal_entry_id: string; entry_number: string; entry_date: Date; amount_cents: bigint }[]
  >`
    select journal_entry_id, e.entry_number, e.entry_date, sum(l.debit_cents - l.credit_cents)::bigint as amount_cents
    from journal_lines l join journal_entries e using (organization_id, journal_entry_id)
    where l.account_id = ${accountId}::uuid and not exists (
      select from clearings c where c.bank_account_id = l.account_id and c.journal_entry_id = l.journal_entry_id and c.cleared_date <= ${byDay}::date)
    group by 1, 2, 3, e.version having sum(l.debit_cents - l.credit_cents) <> 0 order by e.version`;
  return rows.map(plain);
}

const NEVER = '9999-12-31';

const transactionsOf = ({ load }: Work, { statement_id, transaction_count }: Statement) =>
  Promise.all(
    Array.from({ length: transaction_count }, (_, position) =>
      load(bankTransaction, transactionIdOf(statement_id, position)),
    ),
  );

/** A bank's description of a resident's or a vendor's payment names them, so it is erased with them. */
async function linkAll(
  work: Work<Db>,
  key: string,
  matches: readonly { transaction: BankTransaction; entryIds: readonly string[] }[],
) {
  const parties = await work.query(
    `parties ${key}`,
    (db) =>
      db.$queryRaw<{ journal_entry_id: string; episode_id: string | null; party_id: string | null }[]>`
      select e.journal_entry_id, p.episode_id, coalesce(v.vendor_id, t.payer_id, x.employee_id) as party_id from journal_entries e
      left join payments p on p.payment_id = e.source_document_id
      left join vendor_payments v on v.payment_id = e.source_document_id
      left join payer_payments t on t.payment_id = e.source_document_id
      left join expense_reports x on x.expense_report_id = e.source_document_id
      where e.journal_entry_id = any(${matches.flatMap(({ entryIds }) => entryIds)}::uuid[])`,
  );
  const people = new Map(
    await Promise.all(
      parties.map(
        async ({ journal_entry_id, episode_id, party_id }) =>
          [journal_entry_id, episode_id ? (await work.load(account, episode_id)).residentId : party_id] as const,
      ),
    ),
  );
  await Promise.all(
    matches.map(async ({ transaction, entryIds }) => {
      await link(work, transaction, entryIds);
      await mention(work, transaction.transaction_id, idsIn(entryIds.map((id) => people.get(id))));
    }),
  );
}

export async function matchAutomatically(work: Work<Db>, state: Statement): Promise<number> {
  const { bank_account_id, statement_id } = state;
  const items = await work.query(`uncleared ${bank_account_id}`, (db) => uncleared(db, bank_account_id, NEVER));
  const pairs = pairUp(
    (await transactionsOf(work, state)).filter(({ status }) => status === 'unmatched'),
    items,
  );
  const matches = pairs.map(({ transaction, item }) => ({ transaction, entryIds: [item.journal_entry_id] }));
  await linkAll(work, statement_id, matches);
  return matches.length;
}

export async function matchByHand(work: Work<Db>, id: string, entryIds: readonly string[]): Promise<BankTransaction> {
  checkDistinct('journal_entry_ids', entryIds);
  const transaction = await work.load(bankTransaction, id);
  const key = `${id} ${entryIds.join()}`;
  const sums = await work.query(`amounts ${key}`, (db) =>
    db.journal_lines.groupBy({
      by: ['journal_entry_id'],
      where: { account_id: transaction.bank_account_id, journal_entry_id: { in: [...entryIds] } },
      _sum: BOTH_SIDES,
    }),
  );
  if (sums.length < entryIds.length)
    throw refuse('JOURNAL_ENTRY_NOT_FOUND', { field: 'journal_entry_ids', account_id: transaction.bank_account_id });
  const cents = sumOf(sums, netOf);
  if (cents !== transaction.amount_cents) throw refuse('MATCH_DIFFERS', { entries_total: cents / 100 });
  await linkAll(work, key, [{ transaction, entryIds }]);
  return work.load(bankTransaction, id);
}

/** For what only the bank knew of, such as a fee or interest. */
export async function bookTransaction(
  work: Work,
  id: string,
  { account_id, ...where }: Dimensions & { account_id: string },
) {
  const transaction = await work.load(bankTransaction, id);
  const { amount_cents, bank_account_id, transaction_date: date } = transaction;
  if (account_id === bank_account_id) throw refuse('ACCOUNT_NOT_ALLOWED', { field: 'account_id', account_id });
  await checkDimensions(work, where);
  const lines = pair(
    amount_cents,
    { account_id: bank_account_id },
    await chosenAccount(work, 'account_id', account_id),
    where,
  );
  const entryId = work.newId();
  const outcome = await link(work, transaction, [entryId]);
  await postFor(work, outcome, { id: entryId, date, source: 'bank_import', documentId: id, lines });
  return outcome.state;
}

export async function undoMatch(work: Work, id: string): Promise<BankTransaction> {
  const transaction = await work.load(bankTransaction, id);
  const state = await work.load(statement, transaction.statement_id);
  if (state.status !== 'open') throw wrongStatus(state);
  return (await unlink(work, transaction)).state;
}

/** From the bank's balance to the ledger's, on the statement's last day. */
export async function reconciliationOf(db: Db, statement_id: string) {
  const row = plain(found(await db.bank_statements.findFirst({ where: { statement_id } }), 'BANK_STATEMENT_NOT_FOUND'));
  const { bank_account_id, end_date, closing_balance_cents } = row;
  const byThen = { lte: asDate(end_date) };
  const outstanding = (await uncleared(db, bank_account_id, end_date)).filter(
    ({ entry_date }) => entry_date <= end_date,
  );
  const unmatched = await db.bank_transactions.aggregate({
    where: { bank_account_id, status: 'unmatched', transaction_date: byThen },
    _sum: { amount_cents: true },
    _count: true,
  });
  const [later] = await db.$queryRaw<{ cents: bigint }[]>`
    select coalesce(sum(debit_cents - credit_cents), 0)::bigint as cents from clearings c
    join journal_lines l on l.journal_entry_id = c.journal_entry_id and l.account_id = c.bank_account_id
    where c.bank_account_id = ${bank_account_id}::uuid and c.cleared_date <= ${end_date}::date and l.entry_date > ${end_date}::date`;
  const book_balance_cents = netOf(
    await db.journal_lines.aggregate({ where: { account_id: bank_account_id, entry_date: byThen }, _sum: BOTH_SIDES }),
  );
  const [outstanding_total_cents, booked_later_cents] = [
    sumOf(outstanding, (item) => item.amount_cents),
    Number(later?.cents),
  ];
  return {
    ...row,
    book_balance_cents,
    outstanding_total_cents,
    booked_later_cents,
    unmatched_count: unmatched._count,
    difference_cents: closing_balance_cents + outstanding_total_cents - booked_later_cents - book_balance_cents,
    outstanding,
  };
}

export async function reconcile(work: Work<Db>, id: string): Promise<Statement> {
  const state = await work.load(statement, id);
  if (state.status !== 'open') throw wrongStatus(state);
  const { unmatched_count, difference_cents } = await work.query(`reconciliation ${id}`, (db) =>
    reconciliationOf(db, id),
  );
  const transactions = await transactionsOf(work, state);
  if (unmatched_count > 0 || difference_cents !== 0 || transactions.some(({ status }) => status === 'unmatched'))
    throw refuse('NOT_RECONCILED', { unmatched_count, difference: difference_cents / 100 });
  await Promise.all(
    transactions.map(({ transaction_id }) => work.append(bankTransaction, transaction_id, confirmed({}))),
  );
  return (await work.append(statement, id, reconciled({}))).state;
}
