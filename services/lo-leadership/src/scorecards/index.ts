import { ById, Choice, Id, IsoDate, Label, Line, metricThresholdBreached, Shape, Version } from '@hearth/contracts';
import { asDate, consumer, type Feature, notice, plainRows, recordOf, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { collection, command, route, stateView } from '../toolkit.ts';
import { closePeriod, countedEvent, feedMetrics, listeners } from './feeding.ts';
import { figure } from './figure.ts';
import { metric, renamed, scorecard, scorecardAdded } from './metric.ts';
import { FigureShape, metricEntity, metricRoutes } from './metric-routes.ts';
import { periods, shift, startOf } from './periods.ts';

const scorecardEntity = collection(
  Shape({ scorecard_id: Id, organization_id: Id, name: Line(100), period: Label(periods), version: Version }),
  {
    type: 'lo_scorecard',
    label: 'Scorecard',
    path: '/scorecards',
    idField: 'scorecard_id',
    notFound: 'SCORECARD_NOT_FOUND',
    permissions: { view: 'lo.scorecards.view', update: 'lo.scorecards.update' },
    table: (db) => db.scorecards,
    present: plainRows,
    list: { summary: 'List scorecards', orderBy: [{ name: 'asc' }] },
  },
);

const routes = [
  scorecardEntity.list,

  command({
    method: 'POST',
    path: '/scorecards',
    summary: 'Add a scorecard, kept by week or by month',
    permission: 'lo.scorecards.create',
    body: Shape({ name: Line(100), period: Choice(periods) }),
    status: 201,
    writes: scorecardEntity,
    response: scorecardEntity.Record,
    handle: async ({ body }, work) => recordOf(work, await work.append(scorecard, work.newId(), scorecardAdded(body))),
  }),

  command({
    method: 'PATCH',
    path: '/scorecards/:id',
    summary: 'Rename a scorecard',
    permission: 'lo.scorecards.update',
    params: ById,
    target: scorecard,
    body: Shape({ name: Line(100) }),
    writes: scorecardEntity,
    response: scorecardEntity.Record,
    handle: async ({ params, body }, work) =>
      recordOf(work, await work.execute(scorecard, params.id, () => [renamed(body)], undefined)),
  }),

  route({
    method: 'GET',
    path: '/scorecards/:id/figures',
    summary: "A scorecard's figures in its last periods, latest first",
    permission: 'lo.scorecards.view',
    params: ById,
    query: Shape({ periods: Type.Optional(Type.Integer({ minimum: 1, maximum: 156, default: 13 })) }),
    response: Shape({
      period_starts: Type.Array(IsoDate),
      figures: Type.Array(Shape({ metric_id: Id, ...FigureShape.properties })),
    }),
    async handle({ params, query }, { inspect, read }) {
      const period_starts = await inspect(async (work) => {
        const { period } = await work.load(scorecard, params.id);
        const latest = startOf(period, await todayAt(work, undefined));
        return Array.from({ length: query.periods ?? 13 }, (_, back) => shift(period, latest, -back));
      });
      return read(async (db) => {
        const metrics = await db.metrics.findMany({ where: { scorecard_id: params.id }, select: { metric_id: true } });
        const rows = await db.figures.findMany({
          where: {
            metric_id: { in: metrics.map(({ metric_id }) => metric_id) },
            period_start: { gte: asDate(period_starts.at(-1)) },
          },
          orderBy: [{ period_start: 'desc' }, { metric_id: 'asc' }],
        });
        return { period_starts, figures: plainRows(rows).map((row) => ({ ...row, value: row.hundredths / 100 })) };
      });
    },
  }),
];

export const scorecards: Feature = {
  aggregates: [scorecard, metric, figure, listeners, countedEvent],
  views: [
    stateView('scorecards', scorecard, (state) => [state]),
    stateView('metrics', metric, (state) => [{ feed: undefined, ...state }]),
    stateView('figures', figure, (state) => [state]),
  ],
  entities: [scorecardEntity, metricEntity],
  routes: [...routes, ...metricRoutes],
  consumers: [consumer('metrics', [feedMetrics])],
  jobs: [closePeriod],
  notices: [
    notice(metricThresholdBreached, {
      title: 'A metric of yours is off target for the period from {period_start}',
      link: '/lo/scorecards/{scorecard_id}',
      to: { users: ['owner_id'] },
    }),
  ],
};
