import { Amount, ById, consolidationCompleted, Id, IsoDate, Label, Line, Shape } from '@hearth/contracts';
import { actorOf, type Feature, inAmounts, notice } from '@hearth/platform';
import { Type } from 'typebox';
import { accountIdOf } from '../ledger/account.ts';
import { accountTypes, chart } from '../ledger/chart.ts';
import { periodWithId } from '../ledger/periods.ts';
import { sumOf } from '../records/arithmetic.ts';
import { pastDate } from '../records/guards.ts';
import { allShown, fromStream, recordOf } from '../records/reading.ts';
import { collection, route, stateView } from '../toolkit.ts';
import { booksOf, checkAccess, ownBooks } from './books.ts';
import { combine, dealingsWithin, eliminatedBy } from './combining.ts';
import { begun, complete, consolidation, eliminate, eliminationIdOf } from './consolidation.ts';

const MAX_ORGANIZATIONS = 20;
const permission = 'fa.consolidations.create';

const scope = {
  name: Line(200),
  as_of_date: IsoDate,
  organization_ids: Type.Array(Id, { minItems: 1, maxItems: MAX_ORGANIZATIONS }),
};

const Statement = Shape({
  assets: Amount,
  liabilities: Amount,
  net_assets: Amount,
  accounts: Type.Array(
    Shape({
      account_number: Type.String(),
      name: Type.String(),
      type: Label(accountTypes),
      combined: Amount,
      eliminated: Amount,
      consolidated: Amount,
    }),
  ),
});

const consolidationEntity = collection(
  Shape({
    consolidation_id: Id,
    organization_id: Id,
    ...scope,
    status: Label(['open', 'completed']),
    statement: Type.Optional(Statement),
  }),
  {
    type: 'fa_consolidation',
    label: 'Consolidation',
    path: '/consolidations',
    idField: 'consolidation_id',
    notFound: 'CONSOLIDATION_NOT_FOUND',
    permissions: { view: 'fa.consolidations.view', update: 'fa.consolidations.update' },
    async find(id, context) {
      const record = await fromStream(consolidation)(id, context);
      if (record) await checkAccess(context, record.organization_ids);
      return record;
    },
    table: (db) => db.consolidations,
    present: allShown,
    list: { summary: 'List consolidations without their figures, latest first', orderBy: [{ as_of_date: 'desc' }] },
  },
);

const routes = [
  consolidationEntity.list,
  ownBooks,

  route({
    method: 'POST',
    path: '/consolidations',
    summary: 'Begin to combine our books with those of other organizations that you belong to',
    permission,
    body: Shape(scope),
    status: 201,
    writes: consolidationEntity,
    response: consolidationEntity.Record,
    async handle({ body }, context) {
      const organization_ids = [...new Set([context.member.organizationId, ...body.organization_ids])];
      await checkAccess(context, organization_ids);
      return context.transact(async (work) => {
        await pastDate(work, 'as_of_date', body.as_of_date);
        return recordOf(
          work,
          (await work.append(consolidation, work.newId(), begun({ ...body, organization_ids }))).state,
        );
      });
    },
  }),

  route({
    method: 'POST',
    path: '/intercompany/eliminations/generate',
    summary: "Cancel a period's dealings within the group for a consolidation, and list them. A second time adds none.",
    permission,
    body: Shape({ consolidation_id: Id, fiscal_period_id: Id }),
    response: Shape({
      elimination_count: Type.Integer(),
      total_elimination_amount: Amount,
      eliminations: Type.Array(
        Shape({ elimination_id: Id, intercompany_account_id: Id, elimination_amount: Amount, journal_entry_id: Id }),
      ),
    }),
    async handle({ body: { consolidation_id: id, fiscal_period_id } }, context) {
      const state = await context.inspect(({ load }) => load(consolidation, id));
      const { start, end } = await context.inspect((work) => periodWithId(work, fiscal_period_id));
      const dealings = dealingsWithin(await booksOf(context, state)).filter(
        ({ entry_date }) => entry_date >= start && entry_date <= end,
      );
      const eliminations = dealings.map((dealing) => ({
        elimination_id: eliminationIdOf(id, dealing),
        intercompany_account_id: accountIdOf(
          dealing.from_entity_id,
          chart[dealing.kind === 'repayment' ? 'due_to_affiliates' : 'due_from_affiliates'].account_number,
        ),
        elimination_amount_cents: eliminatedBy(dealing),
        journal_entry_id: dealing.journal_entry_id,
      }));
      return context.transact(async ({ execute }) => {
        await execute(consolidation, id, eliminate, dealings);
        return inAmounts({
          elimination_count: dealings.length,
          total_elimination_amount_cents: sumOf(dealings, eliminatedBy),
          eliminations,
        });
      });
    },
  }),

  route({
    method: 'POST',
    path: '/consolidations/:id/complete',
    summary: 'Eliminate what is left, and fix the combined statement',
    permission,
    params: ById,
    response: consolidationEntity.Record,
    async handle({ params: { id } }, context) {
      const group = await booksOf(context, await context.inspect(({ load }) => load(consolidation, id)));
      const dealings = dealingsWithin(group);
      const statement = combine(group, dealings);
      return context.transact(async (work) => {
        await work.execute(consolidation, id, eliminate, dealings);
        const command = { dealings, statement, parentId: work.organizationId, by: actorOf(work) };
        return recordOf(work, (await work.execute(consolidation, id, complete, command)).state);
      });
    },
  }),
];

export const consolidations: Feature = {
  aggregates: [consolidation],
  views: [
    stateView('consolidations', consolidation, ({ eliminationIds: _eliminationIds, statement: _statement, ...row }) => [
      row,
    ]),
  ],
  entities: [consolidationEntity],
  routes,
  notices: [
    notice(consolidationCompleted, {
      title: 'A consolidation as of {as_of_date} is complete',
      link: '/fa/consolidations/{consolidation_id}',
      to: { permission },
    }),
  ],
};
