import { ById, Choice, Id, IsoDate, Label, Line, Shape, Version } from '@hearth/contracts';
import { addMonths, fromJson, outOfRange, plain, recordOf, refuse, todayAt, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { checkUsers } from '../guards.ts';
import { collection, command, route } from '../toolkit.ts';
import { checkFeed, startFeed, stopFeed } from './feeding.ts';
import { record, toHundredths } from './figure.ts';
import { defined, directions, Feed, makeRoom, metric, resized, revised, scorecard } from './metric.ts';
import { startOf } from './periods.ts';

const { Optional } = Type;

const Value = Type.Number({ minimum: -1e10, maximum: 1e10, description: 'Rounded to two decimals' });
const Details = Shape({ name: Line(100), owner_user_id: Id, target: Value });

export const FigureShape = Shape({ period_start: IsoDate, value: Type.Number(), is_off_target: Type.Boolean() });

export const metricEntity = collection(
  Shape({
    metric_id: Id,
    organization_id: Id,
    scorecard_id: Id,
    ...Details.properties,
    direction: Label(directions),
    feed: Optional(Feed),
    is_active: Type.Boolean(),
    version: Version,
  }),
  {
    type: 'lo_metric',
    label: 'Metric',
    path: '/metrics',
    idField: 'metric_id',
    notFound: 'METRIC_NOT_FOUND',
    permissions: { view: 'lo.scorecards.view', update: 'lo.scorecards.update' },
    table: (db) => db.metrics,
    present: (rows) => rows.map((row) => ({ ...plain(row), feed: row.feed ? fromJson(Feed, row.feed) : undefined })),
    list: {
      summary: 'List metrics',
      filters: { scorecard_id: Id, is_active: Type.Boolean() },
      orderBy: [{ name: 'asc' }],
    },
  },
);

async function activeMetric({ load }: Work, id: string) {
  const state = await load(metric, id);
  if (!state.is_active) throw refuse('RECORD_INACTIVE', { field: 'id' });
  return state;
}

const onMetric = { method: 'POST', permission: 'lo.scorecards.update', params: ById, target: metric } as const;

export const metricRoutes = [
  metricEntity.list,

  route({
    method: 'POST',
    path: '/metrics',
    summary: 'Add a metric to a scorecard. With a feed, events from now on give it its figures',
    permission: 'lo.scorecards.update',
    body: Shape({ scorecard_id: Id, ...Details.properties, direction: Choice(directions), feed: Optional(Feed) }),
    status: 201,
    writes: metricEntity,
    response: metricEntity.Record,
    handle: ({ body }, { transact, member }) =>
      transact(async (work) => {
        const { period } = (await work.execute(scorecard, body.scorecard_id, makeRoom, undefined)).state;
        await checkUsers(work, { owner_user_id: body.owner_user_id });
        if (body.feed) checkFeed(body.feed, member);
        const firstPeriod = startOf(period, await todayAt(work, undefined));
        const outcome = await work.append(
          metric,
          work.newId(),
          defined({ ...body, period, since: work.now, firstPeriod }),
        );
        if (body.feed) await startFeed(work, outcome.state, body.feed);
        return recordOf(work, outcome);
      }),
  }),

  command({
    ...onMetric,
    method: 'PATCH',
    path: '/metrics/:id',
    summary: "Change a metric's name, owner or target. Figures that it has are not judged again",
    body: Shape(Type.Partial(Details).properties),
    writes: metricEntity,
    response: metricEntity.Record,
    async handle({ params: { id }, body }, work) {
      await activeMetric(work, id);
      await checkUsers(work, { owner_user_id: body.owner_user_id });
      return recordOf(work, await work.append(metric, id, revised(body)));
    },
  }),

  command({
    ...onMetric,
    path: '/metrics/:id/retire',
    summary: 'Take a metric off its scorecard for good',
    response: metricEntity.Record,
    async handle({ params: { id } }, work) {
      const { scorecard_id, feed } = await activeMetric(work, id);
      await work.append(scorecard, scorecard_id, resized({ by: -1 }));
      if (feed) await stopFeed(work, id, feed);
      return recordOf(work, await work.append(metric, id, revised({ is_active: false })));
    },
  }),

  command({
    ...onMetric,
    path: '/metrics/:id/figures',
    summary: 'Enter or correct the figure for the period that has this day, by default today',
    body: Shape({ date: Optional(IsoDate), value: Value }),
    response: FigureShape,
    async handle({ params, body }, work) {
      const [state, today] = [await activeMetric(work, params.id), await todayAt(work, undefined)];
      if (state.feed) throw refuse('METRIC_IS_FED');
      const { date = today, value } = body;
      const refusal = outOfRange('date', date, addMonths(today, -36), today);
      if (refusal) throw refusal;
      const period_start = startOf(state.period, date);
      const figure = await record(work, {
        metric: state,
        period_start,
        kind: 'entered',
        hundredths: toHundredths(value),
      });
      return { ...figure, value: figure.hundredths / 100 };
    },
  }),
];
