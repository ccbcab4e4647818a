import { Amount, Choice, Id, IsoDate, Label, Line, PositiveAmount, Shape, toAmount, toCents } from '@hearth/contracts';
import { asDate, type Feature, invalid } from '@hearth/platform';
import { Type } from 'typebox';
import { periodWithId } from '../ledger/periods.ts';
import { bankAccount, dimensions } from '../ledger/shapes.ts';
import { sumOf } from '../records/arithmetic.ts';
import { pastDate } from '../records/guards.ts';
import { allShown, fromStream, recordOf } from '../records/reading.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { deferRevenue } from './deferring.ts';
import { methods, recognizeRevenue, schedule } from './schedule.ts';

const { Optional } = Type;

const statuses = ['active', 'completed'] as const;
const details = {
  name: Line(200),
  start_date: IsoDate,
  end_date: IsoDate,
  total: PositiveAmount,
  revenue_account_id: Optional(Id),
  ...dimensions,
};

const scheduleEntity = collection(
  Shape({
    revenue_schedule_id: Id,
    organization_id: Id,
    revenue_contract_id: Id,
    ...details,
    method: Label(methods),
    invoice_id: Optional(Id),
    recognized: Amount,
    status: Label(statuses),
  }),
  {
    type: 'fa_revenue_schedule',
    label: 'Revenue schedule',
    path: '/revenue/schedules',
    idField: 'revenue_schedule_id',
    notFound: 'REVENUE_SCHEDULE_NOT_FOUND',
    permissions: { view: 'fa.revenue_schedules.view', update: 'fa.revenue_schedules.update' },
    find: fromStream(schedule),
    table: (db) => db.revenue_schedules,
    present: allShown,
    list: {
      summary: 'List revenue schedules, latest first',
      name: 'schedules',
      filters: { revenue_contract_id: Id, status: Choice(statuses) },
      orderBy: [{ revenue_schedule_id: 'desc' }],
    },
  },
);

const routes = [
  scheduleEntity.list,

  command({
    method: 'POST',
    path: '/revenue/schedules',
    summary: 'Defer revenue that is billed to a payer now, or was paid in advance',
    permission: 'fa.revenue_schedules.create',
    body: Shape({
      ...details,
      method: Choice(methods),
      revenue_contract_id: Optional(
        Type.String({ ...Id, description: "Shared by the schedules of one contract; the first one's id" }),
      ),
      date: Optional(IsoDate),
      payer_id: Optional(Id),
      ...bankAccount,
    }),
    status: 201,
    writes: scheduleEntity,
    response: scheduleEntity.Record,
    async handle({ body: { total, ...body } }, work) {
      const first = body.revenue_contract_id ? await work.load(schedule, body.revenue_contract_id) : undefined;
      return recordOf(
        work,
        await deferRevenue(work, {
          ...body,
          revenue_contract_id: first?.revenue_contract_id,
          total_cents: toCents(total),
        }),
      );
    },
  }),

  command({
    method: 'POST',
    path: '/revenue/recognize',
    summary: 'Post the revenue that has been earned by a day and is not yet posted',
    permission: 'fa.revenue_recognitions.process',
    body: Shape({
      recognition_date: IsoDate,
      fiscal_period_id: Id,
      schedule_ids: Optional(Type.Array(Id, { minItems: 1, maxItems: 1000 })),
    }),
    response: Shape({
      recognition_count: Type.Integer(),
      total_recognized: Amount,
      recognitions: Type.Array(
        Shape({
          recognition_id: Id,
          revenue_schedule_id: Id,
          recognition_amount: Amount,
          journal_entry_id: Optional(Id),
        }),
      ),
    }),
    async handle({ body: { recognition_date: date, fiscal_period_id, schedule_ids } }, work) {
      const { start, end } = await periodWithId(work, fiscal_period_id);
      if (date < start || date > end)
        throw invalid([{ field: 'recognition_date', problem: 'is not in the fiscal period' }]);
      await pastDate(work, 'recognition_date', date);
      const begun = () =>
        work.query(`schedules begun ${date}`, (db) =>
          db.revenue_schedules.findMany({
            where: { status: 'active', start_date: { lte: asDate(date) } },
            orderBy: { revenue_schedule_id: 'asc' },
          }),
        );
      const ids = schedule_ids ?? (await begun()).map((row) => row.revenue_schedule_id);
      await Promise.all(ids.map((id) => work.load(schedule, id)));
      const posted = [];
      for (const id of ids) posted.push(...(await recognizeRevenue(work, id, date)));
      return {
        recognition_count: posted.length,
        total_recognized: toAmount(sumOf(posted, (each) => each.recognition_amount)),
        recognitions: posted.map((each) => ({ ...each, recognition_amount: toAmount(each.recognition_amount) })),
      };
    },
  }),
];

export const revenue: Feature = {
  aggregates: [schedule],
  views: [stateView('revenue_schedules', schedule, (state) => [state])],
  entities: [scheduleEntity],
  routes,
};
