import { Amount, IsoDate, Shape, toCents } from '@hearth/contracts';
import { asDate, inAmounts, type MemberContext, refuse } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { affiliateOf } from '../intercompany/affiliate.ts';
import { TransactionRecord, termsOf } from '../intercompany/shapes.ts';
import { kinds } from '../intercompany/transaction.ts';
import { balancesOf } from '../ledger/balances.ts';
import { allShown } from '../records/reading.ts';
import { query } from '../toolkit.ts';
import type { Books } from './combining.ts';

const MAX_TRANSACTIONS = 5000;

const OwnBooks = Shape({
  balances: Type.Array(
    Shape({ account_number: Type.String(), name: Type.String(), type: Type.String(), balance: Amount }),
  ),
  transactions: Type.Array(TransactionRecord),
});

export const ownBooks = query({
  path: '/intercompany/books',
  summary: 'Our balances and dealings with related organizations on a day, from one moment, for a consolidation',
  permission: 'fa.consolidations.view',
  query: Shape({ as_of_date: IsoDate }),
  response: OwnBooks,
  async handle({ query: { as_of_date } }, db) {
    const rows = await db.intercompany_transactions.findMany({
      where: { entry_date: { lte: asDate(as_of_date) } },
      orderBy: [{ entry_date: 'asc' }, { transaction_id: 'asc' }],
      take: MAX_TRANSACTIONS + 1,
    });
    if (rows.length > MAX_TRANSACTIONS) throw refuse('REPORT_TOO_LARGE', { max_rows: MAX_TRANSACTIONS });
    return {
      balances: (await balancesOf(db, { to: as_of_date })).map(({ cents, ...account }) =>
        inAmounts({ ...account, balance_cents: cents }),
      ),
      transactions: allShown(rows).flatMap((row) =>
        kinds.flatMap((kind) => (kind === row.kind ? [{ ...row, kind }] : [])),
      ),
    };
  },
});

/** Refused unless the caller may read the books of every one of them. */
export const booksOf = (
  context: MemberContext,
  scope: { organization_ids: readonly string[]; as_of_date: string },
): Promise<Books[]> =>
  Promise.all(
    scope.organization_ids.map(async (organizationId) => {
      const affiliate = await affiliateOf(context, organizationId);
      const { balances, transactions } = await affiliate.call<Static<typeof OwnBooks>>(
        'GET',
        `/fa/intercompany/books?as_of_date=${scope.as_of_date}`,
      );
      return {
        organizationId,
        balances: balances.map(({ balance, ...account }) => ({ ...account, cents: toCents(balance) })),
        transactions: transactions.map((each) => ({
          ...termsOf(each),
          journal_entry_id: each.journal_entry_id,
          entry_date: each.entry_date,
        })),
      };
    }),
  );

export const checkAccess = (context: MemberContext, organizationIds: readonly string[]) =>
  Promise.all(
    organizationIds.map(async (id) => (await affiliateOf(context, id)).call('GET', '/fa/consolidations?page_size=1')),
  );
