import { Amount, ById, Choice, Id, IsoDate, Label, Shape, toCents } from '@hearth/contracts';
import { type Feature, inAmounts, Upload } from '@hearth/platform';
import { tableOptions } from '@hearth/platform/tables';
import { Type } from 'typebox';
import { bankAccountId } from '../ledger/posting.ts';
import { dimensions } from '../ledger/shapes.ts';
import { allShown, recordOf } from '../records/reading.ts';
import { collection, command, query, route, stateView } from '../toolkit.ts';
import {
  bookTransaction,
  matchAutomatically,
  matchByHand,
  reconcile,
  reconciliationOf,
  undoMatch,
} from './reconciling.ts';
import { bankFeed, importStatement, statement } from './statement.ts';
import { readStatement } from './statement-file.ts';
import { bankTransaction, clearing } from './transaction.ts';

const { Optional, Integer } = Type;

const MAX_FILE_BYTES = 1024 * 1024;
const statuses = ['unmatched', 'matched'] as const;

const heading = {
  statement_id: Id,
  bank_account_id: Id,
  end_date: IsoDate,
  closing_balance: Amount,
  status: Label(['open', 'reconciled']),
};

const statementEntity = collection(
  Shape({ ...heading, organization_id: Id, opening_balance: Amount, transaction_count: Integer() }),
  {
    type: 'fa_bank_statement',
    label: 'Bank statement',
    path: '/bank-statements',
    idField: 'statement_id',
    notFound: 'BANK_STATEMENT_NOT_FOUND',
    permissions: { view: 'fa.bank.view', update: 'fa.bank.reconcile' },
    table: (db) => db.bank_statements,
    present: allShown,
    list: {
      summary: 'List bank statements, latest first',
      name: 'statements',
      filters: { bank_account_id: Id },
      orderBy: [{ end_date: 'desc' }],
    },
  },
);

const transactionEntity = collection(
  Shape({
    transaction_id: Id,
    organization_id: Id,
    statement_id: Id,
    transaction_date: IsoDate,
    amount: Amount,
    description: Optional(Type.String()),
    journal_entry_ids: Type.Array(Id),
    status: Label(statuses),
  }),
  {
    type: 'fa_bank_transaction',
    label: 'Bank transaction',
    path: '/bank-transactions',
    idField: 'transaction_id',
    notFound: 'BANK_TRANSACTION_NOT_FOUND',
    // A bank's descriptions name residents, so the auditor's grant does not cover them.
    permissions: { view: 'fa.bank.read', update: 'fa.bank.reconcile' },
    hideable: ['description'],
    table: (db) => db.bank_transactions,
    present: allShown,
    list: {
      summary: 'List bank transactions, oldest first',
      name: 'transactions',
      filters: { statement_id: Id, status: Choice(statuses) },
      orderBy: [{ transaction_date: 'asc' }, { statement_id: 'asc' }, { position: 'asc' }],
    },
  },
);

const reconciling = { method: 'POST', permission: 'fa.bank.reconcile', params: ById } as const;
const withMatches = { matched_count: Integer() };

const routes = [
  statementEntity.list,

  route({
    method: 'POST',
    path: '/bank-statements',
    summary: "Import a bank's CSV or xlsx file, and match what is plain. The same statement again changes nothing.",
    permission: 'fa.bank.import',
    query: Shape({
      bank_account_id: Id,
      opening_balance: Amount,
      closing_balance: Amount,
      end_date: Optional(Type.String({ ...IsoDate, description: 'By default, the day of the last transaction' })),
      ...tableOptions,
    }),
    body: Upload(MAX_FILE_BYTES),
    status: 201,
    response: statementEntity.with({ is_new: Type.Boolean(), ...withMatches }),
    async handle(
      { query: { bank_account_id, opening_balance, closing_balance, end_date, ...options }, body },
      { inspect, transact },
    ) {
      await inspect((work) => bankAccountId(work, bank_account_id));
      const balances = {
        opening_balance_cents: toCents(opening_balance),
        closing_balance_cents: toCents(closing_balance),
      };
      const movements = await readStatement(body, options);
      return transact(async (work) => {
        const { state, isNew } = await importStatement(work, { bank_account_id, end_date, ...balances, movements });
        return {
          ...recordOf(work, state),
          is_new: isNew,
          matched_count: isNew ? await matchAutomatically(work, state) : 0,
        };
      });
    },
  }),

  command({
    ...reconciling,
    path: '/bank-statements/:id/match',
    summary: 'Match what is plain once more, after entries have been added',
    response: Shape(withMatches),
    handle: async ({ params }, work) => ({
      matched_count: await matchAutomatically(work, await work.load(statement, params.id)),
    }),
  }),

  query({
    path: '/bank-statements/:id/reconciliation',
    summary: "From the bank's balance to the ledger's, with the entries that the bank has not shown",
    permission: 'fa.bank.view',
    params: ById,
    response: Shape({
      ...heading,
      outstanding_total: Amount,
      booked_later: Amount,
      book_balance: Amount,
      difference: Amount,
      unmatched_count: Integer(),
      outstanding: Type.Array(
        Shape({ journal_entry_id: Id, entry_number: Type.String(), entry_date: IsoDate, amount: Amount }),
        { description: 'The latest 1,000' },
      ),
    }),
    async handle({ params }, db) {
      const report = await reconciliationOf(db, params.id);
      return inAmounts({ ...report, outstanding: report.outstanding.slice(-1000) });
    },
  }),

  command({
    ...reconciling,
    path: '/bank-statements/:id/reconcile',
    summary: 'Make the matches of a statement final, once the books account for all of it',
    response: statementEntity.Record,
    handle: async ({ params }, work) => recordOf(work, await reconcile(work, params.id)),
  }),

  transactionEntity.list,

  command({
    ...reconciling,
    path: '/bank-transactions/:id/match',
    summary: 'Match a transaction to the entries that add up to it',
    body: Shape({ journal_entry_ids: Type.Array(Id, { minItems: 1, maxItems: 1000 }) }),
    response: transactionEntity.Record,
    handle: async ({ params, body }, work) =>
      recordOf(work, await matchByHand(work, params.id, body.journal_entry_ids)),
  }),

  command({
    ...reconciling,
    path: '/bank-transactions/:id/book',
    summary: 'Post a transaction that the books lack, such as a fee, and match it',
    permission: 'fa.ledger.post',
    body: Shape({ account_id: Id, ...dimensions }),
    response: Shape({ transaction_id: Id, journal_entry_ids: Type.Array(Id), status: Label(statuses) }),
    handle: async ({ params, body }, work) => recordOf(work, await bookTransaction(work, params.id, body)),
  }),

  command({
    ...reconciling,
    path: '/bank-transactions/:id/unmatch',
    summary: 'Undo a match on a statement that is not yet reconciled',
    response: transactionEntity.Record,
    handle: async ({ params }, work) => recordOf(work, await undoMatch(work, params.id)),
  }),
];

export const bank: Feature = {
  aggregates: [statement, bankFeed, bankTransaction, clearing],
  views: [
    stateView('bank_statements', statement, (state) => [state]),
    stateView('bank_transactions', bankTransaction, (state) => [state]),
    stateView('clearings', clearing, (state) => [state]),
  ],
  entities: [statementEntity, transactionEntity],
  routes,
};
