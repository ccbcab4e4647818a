import { Choice, Id, IsoDate, Label, PositiveAmount, Shape, toCents } from '@hearth/contracts';
import { type Feature, invalid } from '@hearth/platform';
import { checkOpen } from '../ledger/posting.ts';
import { AccountNumber } from '../ledger/shapes.ts';
import { pastDate } from '../records/guards.ts';
import { allShown, recordOf } from '../records/reading.ts';
import { collection, route, stateView } from '../toolkit.ts';
import { affiliateOf } from './affiliate.ts';
import { TransactionRecord, termsOf } from './shapes.ts';
import { accountFor, kinds, recordSide, transaction } from './transaction.ts';

const PATH = '/intercompany/transactions';
const permission = 'fa.intercompany.create';

const transactionEntity = collection(Shape({ ...TransactionRecord.properties, kind: Label(kinds) }), {
  type: 'fa_intercompany_transaction',
  label: 'Intercompany transaction',
  path: PATH,
  idField: 'transaction_id',
  notFound: 'INTERCOMPANY_TRANSACTION_NOT_FOUND',
  permissions: { view: 'fa.intercompany.view', update: 'fa.intercompany.update' },
  table: (db) => db.intercompany_transactions,
  present: allShown,
  list: {
    summary: 'List dealings with related organizations, latest first',
    name: 'transactions',
    orderBy: [{ transaction_date: 'desc' }],
  },
});

const routes = [
  transactionEntity.list,

  route({
    method: 'POST',
    path: PATH,
    summary: 'Charge, lend to or repay a related organization, in its books and in ours',
    permission,
    body: Shape({
      to_entity_id: Id,
      kind: Choice(kinds),
      transaction_date: IsoDate,
      amount: PositiveAmount,
      from_account_number: AccountNumber,
      to_account_number: AccountNumber,
    }),
    status: 201,
    writes: transactionEntity,
    response: transactionEntity.Record,
    async handle({ body: { amount, ...body } }, context) {
      const { kind, transaction_date, to_account_number, to_entity_id } = body;
      const from_entity_id = context.member.organizationId;
      if (to_entity_id === from_entity_id)
        throw invalid([{ field: 'to_entity_id', problem: 'must be another organization' }]);
      const other = await affiliateOf(context, to_entity_id);
      await other.call(
        'GET',
        `/fa/intercompany/readiness?${new URLSearchParams({ kind, transaction_date, to_account_number }).toString()}`,
      );
      const record = await context.transact(async (work) => {
        await checkOpen(work, 'transaction_date', await pastDate(work, 'transaction_date', transaction_date));
        return recordOf(
          work,
          await recordSide(work, 'from', {
            ...body,
            transaction_id: work.newId(),
            from_entity_id,
            amount_cents: toCents(amount),
          }),
        );
      });
      // No commit spans two organizations. If this fails, the same request with the same Idempotency-Key finishes it.
      await other.call('POST', '/fa/intercompany/counterparts', {
        from_entity_id,
        transaction_id: record.transaction_id,
      });
      return record;
    },
  }),

  route({
    method: 'GET',
    path: '/intercompany/readiness',
    summary: 'Check that we could post the receiving side of a transaction, before its first side is posted',
    permission,
    query: Shape({ kind: Choice(kinds), transaction_date: IsoDate, to_account_number: AccountNumber }),
    response: Shape({ account_id: Id }),
    handle: ({ query }, { inspect }) =>
      inspect(async (work) => {
        await checkOpen(work, 'transaction_date', query.transaction_date);
        return accountFor(work, query.kind, 'to', query.to_account_number);
      }),
  }),

  route({
    method: 'POST',
    path: '/intercompany/counterparts',
    summary: "Post our side of a transaction that is in a related organization's books. A second time changes nothing.",
    permission,
    body: Shape({ from_entity_id: Id, transaction_id: Id }),
    response: transactionEntity.Record,
    async handle({ body }, context) {
      const origin = await affiliateOf(context, body.from_entity_id);
      const terms = termsOf(await origin.call<TransactionRecord>('GET', `/fa${PATH}/${body.transaction_id}`));
      return context.transact(async (work) => recordOf(work, await recordSide(work, 'to', terms)));
    },
  }),
];

export const intercompany: Feature = {
  aggregates: [transaction],
  views: [stateView('intercompany_transactions', transaction, (state) => [state])],
  entities: [transactionEntity],
  routes,
};
