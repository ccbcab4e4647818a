import {
  Amount,
  ById,
  Choice,
  Id,
  IsoDate,
  kpiThresholdExceeded,
  Label,
  Line,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  addDays,
  type Feature,
  inAmounts,
  notice,
  plainRows,
  refuse,
  startOfDay,
  timeZoneOf,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { monthlyOf } from '../ledger/balances.ts';
import { fiscalYearAt, monthsOf } from '../ledger/periods.ts';
import { sumOf } from '../records/arithmetic.ts';
import { todayOf } from '../records/guards.ts';
import { allShown, versioned } from '../records/reading.ts';
import { spanOf } from '../reports/report.ts';
import { collection, command, type Db, job, route, stateView } from '../toolkit.ts';
import { type Definition, define, kpi, measure, standingOf, standings } from './kpi.ts';
import { figuresOf, metrics } from './metrics.ts';

const { Optional } = Type;

const MAX_KPIS = 50;
const Value = Type.Number({ minimum: -1e10, maximum: 1e10 });
const settings = {
  kpi_name: Line(100),
  target_value: Optional(Value),
  warning_threshold: Value,
  critical_threshold: Value,
};

const kpiEntity = collection(
  Shape({
    kpi_id: Id,
    organization_id: Id,
    ...settings,
    metric: Label(metrics),
    is_active: Type.Boolean(),
    version: Version,
  }),
  {
    type: 'fa_kpi',
    label: 'Indicator',
    path: '/kpis',
    idField: 'kpi_id',
    notFound: 'KPI_NOT_FOUND',
    permissions: { view: 'fa.kpis.view', update: 'fa.kpis.update' },
    table: (db) => db.kpis,
    present: allShown,
    list: { summary: 'List the indicators of the dashboard', orderBy: [{ kpi_name: 'asc' }] },
  },
);

/** Measures the fiscal year up to today, and sets itself for tomorrow. */
const checkKpi = job<{ id: string; revision: number }>('check_kpi', async (payload, { inspect, read, finish }) => {
  const today = await inspect(todayOf);
  const { start } = await inspect((work) => fiscalYearAt(work, today));
  const { values } = await read((db) => figuresOf(db, start, today));
  await finish(async (work) => {
    const { revision, metric } = await work.load(kpi, payload.id);
    if (revision !== payload.revision) return;
    const value = values[metric];
    if (value !== undefined) await work.execute(kpi, payload.id, measure, value);
    work.schedule(checkKpi, payload, startOfDay(await timeZoneOf(work, undefined), addDays(today, 1)));
  });
});

async function save(work: Work<Db>, id: string, definition: Definition) {
  const outcome = await work.start(kpi, id, define, definition);
  if (definition.is_active) work.schedule(checkKpi, { id, revision: outcome.state.revision });
  return versioned(work, outcome);
}

const Trend = Type.Array(Amount);

const routes = [
  kpiEntity.list,

  command({
    method: 'POST',
    path: '/kpis',
    summary: 'Watch a metric. The critical threshold lies on the bad side of the warning.',
    permission: 'fa.kpis.create',
    body: Shape({ ...settings, metric: Choice(metrics) }),
    status: 201,
    writes: kpiEntity,
    response: kpiEntity.Record,
    async handle({ body }, work) {
      if ((await work.query('kpi count', (db) => db.kpis.count())) >= MAX_KPIS)
        throw refuse('TOO_MANY_KPIS', { maximum: MAX_KPIS });
      return save(work, work.newId(), { ...body, is_active: true });
    },
  }),

  command({
    method: 'PATCH',
    path: '/kpis/:id',
    summary: "Change an indicator's thresholds, or switch it off",
    permission: 'fa.kpis.update',
    params: ById,
    target: kpi,
    body: Shape({ ...Type.Partial(Shape(settings)).properties, is_active: Optional(Type.Boolean()) }),
    writes: kpiEntity,
    response: kpiEntity.Record,
    async handle({ params, body }, work) {
      const { kpi_id, revision: _revision, standing: _standing, ...definition } = await work.load(kpi, params.id);
      return save(work, kpi_id, { ...definition, ...body });
    },
  }),

  route({
    method: 'GET',
    path: '/analytics/dashboard',
    summary: 'Totals, indicators and monthly trends, by default of the fiscal year to date',
    permission: 'fa.reports.view',
    query: Shape({ period_start: Optional(IsoDate), period_end: Optional(IsoDate) }),
    response: Shape({
      organization_id: Id,
      period_start: IsoDate,
      period_end: IsoDate,
      metrics: Shape({ total_revenue: Amount, total_expenses: Amount, net_income: Amount, total_cash: Amount }),
      kpis: Type.Array(
        Shape({
          kpi_id: Id,
          kpi_name: Type.String(),
          metric: Label(metrics),
          kpi_value: Type.Number(),
          target_value: Optional(Type.Number()),
          status: Label(standings),
        }),
      ),
      trends: Shape({ months: Type.Array(IsoDate), revenue_trend: Trend, expense_trend: Trend, cash_trend: Trend }),
    }),
    async handle({ query }, context) {
      const { from_date: from, to_date: to } = await spanOf(
        { from_date: query.period_start, to_date: query.period_end },
        context,
        'period_start',
      );
      return context.read(async (db) => {
        const [{ totals, values }, monthly] = [await figuresOf(db, from, to), await monthlyOf(db, { from, to })];
        const watched = plainRows(
          await db.kpis.findMany({ where: { is_active: true }, orderBy: [{ kpi_name: 'asc' }, { kpi_id: 'asc' }] }),
        );
        const months = monthsOf({ start: from, end: to });
        let cash = totals.total_cash_cents - sumOf([...monthly.values()], (month) => month.cash_cents);
        return inAmounts({
          organization_id: context.member.organizationId,
          period_start: from,
          period_end: to,
          metrics: totals,
          kpis: watched.flatMap((each) => {
            const kpi_value = values[each.metric];
            return kpi_value === undefined ? [] : [{ ...each, kpi_value, status: standingOf(each, kpi_value) }];
          }),
          trends: {
            months,
            revenue_trend_cents: months.map((month) => monthly.get(month)?.revenue_cents ?? 0),
            expense_trend_cents: months.map((month) => monthly.get(month)?.expenses_cents ?? 0),
            cash_trend_cents: months.map((month) => (cash += monthly.get(month)?.cash_cents ?? 0)),
          },
        });
      });
    },
  }),
];

export const dashboard: Feature = {
  aggregates: [kpi],
  views: [stateView('kpis', kpi, (state) => [state])],
  entities: [kpiEntity],
  routes,
  jobs: [checkKpi],
  notices: [
    notice(kpiThresholdExceeded, {
      title: 'A financial indicator crossed its {threshold_type} threshold',
      link: '/fa/dashboard',
      priority: 'high',
      to: { permission: 'fa.kpis.update' },
    }),
  ],
};
