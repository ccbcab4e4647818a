import { Amount, ById, Id, idcRateCalculated, Label, Line, Shape } from '@hearth/contracts';
import { asDate, type Feature, inAmounts, invalid, notice, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { chosenAccount } from '../ledger/account.ts';
import { BOTH_SIDES, netOf } from '../ledger/balances.ts';
import { fiscalYear, periodWithId, type Span } from '../ledger/periods.ts';
import { MAX_LINES, Year } from '../ledger/shapes.ts';
import { sumOf } from '../records/arithmetic.ts';
import { checkDistinct, todayOf } from '../records/guards.ts';
import { allShown, recordOf } from '../records/reading.ts';
import { collection, command, type Db, stateView } from '../toolkit.ts';
import { allocate, allocation, calculated, pool, poolOpened, rate, rateOf, rateSet } from './rate.ts';

const MAX_RATE = 10;
const Ids = Type.Array(Id, { minItems: 1, maxItems: MAX_LINES });
const permissions = { view: 'fa.idc.view', update: 'fa.idc.update' } as const;

const poolEntity = collection(Shape({ pool_id: Id, organization_id: Id, name: Line(200), account_ids: Ids }), {
  type: 'fa_cost_pool',
  label: 'Pool of indirect costs',
  path: '/idc/pools',
  idField: 'pool_id',
  notFound: 'COST_POOL_NOT_FOUND',
  permissions,
  table: (db) => db.cost_pools,
  present: allShown,
  list: { summary: 'List pools of indirect costs', name: 'pools', orderBy: [{ pool_id: 'asc' }] },
});

const rateEntity = collection(
  Shape({
    rate_id: Id,
    organization_id: Id,
    pool_id: Id,
    fiscal_year: Year,
    idc_rate: Type.Number(),
    basis: Label(['actual', 'negotiated']),
    pool_costs: Amount,
    direct_costs: Amount,
  }),
  {
    type: 'fa_cost_rate',
    label: 'Indirect cost rate',
    path: '/idc/rates',
    idField: 'rate_id',
    notFound: 'COST_RATE_NOT_FOUND',
    permissions,
    table: (db) => db.cost_rates,
    present: allShown,
    list: {
      summary: 'List indirect cost rates, latest first',
      name: 'rates',
      filters: { pool_id: Id, fiscal_year: Year },
      orderBy: [{ fiscal_year: 'desc' }],
    },
  },
);

const during = ({ start, end }: Span) => ({ gte: asDate(start), lte: asDate(end) });

/** Expenses that name a project, without the indirect costs that it has been charged. */
async function directCosts(db: Db, span: Span) {
  const accounts = await db.ledger_accounts.findMany({ where: { type: 'expense', is_control: false } });
  const sums = await db.journal_lines.groupBy({
    by: ['project_id'],
    where: {
      account_id: { in: accounts.map(({ account_id }) => account_id) },
      project_id: { not: null },
      entry_date: during(span),
    },
    orderBy: { project_id: 'asc' },
    _sum: BOTH_SIDES,
  });
  return sums.flatMap((sum) => (sum.project_id ? [{ project_id: sum.project_id, cents: netOf(sum) }] : []));
}

const routes = [
  poolEntity.list,

  command({
    method: 'POST',
    path: '/idc/pools',
    summary: 'Name the expense accounts whose costs projects share',
    permission: 'fa.idc.create',
    body: Shape({ name: Line(200), account_ids: Ids }),
    status: 201,
    writes: poolEntity,
    response: poolEntity.Record,
    async handle({ body }, work) {
      checkDistinct('account_ids', body.account_ids);
      await Promise.all(body.account_ids.map((id) => chosenAccount(work, 'account_ids', id, ['expense'])));
      return recordOf(work, (await work.append(pool, work.newId(), poolOpened(body))).state);
    },
  }),

  rateEntity.list,

  command({
    method: 'POST',
    path: '/idc/rates',
    summary: "Work out a pool's rate from a year's costs so far, or record one that was negotiated",
    permission: 'fa.idc.create',
    body: Shape({
      pool_id: Id,
      fiscal_year: Year,
      negotiated_rate: Type.Optional(Type.Number({ minimum: 0, maximum: MAX_RATE, description: '0.15 is 15%' })),
    }),
    status: 201,
    writes: rateEntity,
    response: rateEntity.Record,
    async handle({ body: { pool_id, fiscal_year, negotiated_rate } }, work) {
      if (negotiated_rate !== undefined && Number(negotiated_rate.toFixed(6)) !== negotiated_rate)
        throw invalid([{ field: 'negotiated_rate', problem: 'has more than six decimals' }]);
      const [{ account_ids }, year] = await Promise.all([work.load(pool, pool_id), fiscalYear(work, fiscal_year)]);
      const costs = await work.query(`costs ${pool_id} ${year.start}`, async (db) => {
        const where = { account_id: { in: [...account_ids] }, project_id: null, entry_date: during(year) };
        return {
          pool_costs_cents: Math.max(0, netOf(await db.journal_lines.aggregate({ where, _sum: BOTH_SIDES }))),
          direct_costs_cents: sumOf(await directCosts(db, year), ({ cents }) => Math.max(0, cents)),
        };
      });
      if (negotiated_rate === undefined && costs.direct_costs_cents === 0) throw refuse('NO_DIRECT_COSTS');
      const idc_rate = negotiated_rate ?? rateOf(costs.pool_costs_cents, costs.direct_costs_cents);
      const heading = { rate_id: work.newId(), pool_id, fiscal_year, idc_rate };
      const set = rateSet({ ...heading, ...costs, basis: negotiated_rate === undefined ? 'actual' : 'negotiated' });
      return recordOf(
        work,
        (await work.append(rate, heading.rate_id, set, calculated({ ...heading, calculated_at: work.now }))).state,
      );
    },
  }),

  command({
    method: 'POST',
    path: '/idc/rates/:id/allocate',
    summary: "Charge active projects the rate on a period's direct costs, less what they have been charged for it",
    permission: 'fa.idc.allocate',
    params: ById,
    body: Shape({ fiscal_period_id: Id, project_ids: Type.Optional(Ids) }),
    response: Shape({
      allocation_count: Type.Integer(),
      total_allocated_idc: Amount,
      allocations: Type.Array(
        Shape({ project_id: Id, project_name: Type.String(), allocated_idc: Amount, journal_entry_id: Id }),
      ),
    }),
    async handle({ params, body: { fiscal_period_id: periodId, project_ids: projectIds } }, work) {
      const state = await work.load(rate, params.id);
      const [period, year, today] = await Promise.all([
        periodWithId(work, periodId),
        fiscalYear(work, state.fiscal_year),
        todayOf(work),
      ]);
      if (period.start < year.start || period.start > year.end)
        throw invalid([{ field: 'fiscal_period_id', problem: "is not in the rate's fiscal year" }]);
      const costs = await work.query(`direct costs ${periodId}`, (db) => directCosts(db, period));
      const allocations = await allocate(work, state, {
        periodId,
        date: period.end < today ? period.end : today,
        costs,
        projectIds,
      });
      return inAmounts({
        allocation_count: allocations.length,
        total_allocated_idc_cents: sumOf(allocations, (each) => each.allocated_idc_cents),
        allocations,
      });
    },
  }),
];

export const indirectCosts: Feature = {
  aggregates: [pool, rate, allocation],
  views: [stateView('cost_pools', pool, (state) => [state]), stateView('cost_rates', rate, (state) => [state])],
  entities: [poolEntity, rateEntity],
  routes,
  notices: [
    notice(idcRateCalculated, {
      title: 'An indirect cost rate of {idc_rate} was set for {fiscal_year}',
      link: '/fa/indirect-costs',
      to: { permission: 'fa.idc.allocate' },
    }),
  ],
};
