import { ById, Choice, Id, Instant, Label, Line, Shape } from '@hearth/contracts';
import { actorOf, type Feature, fromJson, plain } from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf } from '../charts/chart.ts';
import { chartPermissions, chartRecords, entryFields, entryRecord, onChart } from '../charts/records.ts';
import { putInBasket, takeFromBasket } from '../in-basket/item.ts';
import { raise } from '../notifications/dispatch.ts';
import { command, stateView } from '../toolkit.ts';
import {
  abnormalFlags,
  cancel,
  order,
  orderStatuses,
  place,
  priorities,
  receive,
  review,
  signalOf,
  sources,
} from './order.ts';

const { Optional } = Type;

const LoincCode = Type.String({ pattern: '^\\d{1,7}-\\d$', examples: ['14334-7'] });

const finding = {
  value: Line(200),
  unit: Optional(Line(40)),
  reference_range: Optional(Line(100)),
  abnormal_flag: Optional(Choice(abnormalFlags)),
};

export const Results = Type.Array(
  Shape({ result_id: Id, received_at: Instant, ...finding, value: Optional(finding.value), reviewed_by: Optional(Id) }),
);

const { entity, list, creating, changing } = chartRecords(
  Shape({
    lab_order_id: Id,
    ...entryFields,
    status: Label(orderStatuses),
    priority: Label(priorities),
    loinc_code: Optional(LoincCode),
    test_name: Optional(Line(200)),
    results: Results,
  }),
  {
    type: 'cl_lab_order',
    label: 'Lab order',
    path: '/lab-orders',
    idField: 'lab_order_id',
    notFound: 'LAB_ORDER_NOT_FOUND',
    permissions: chartPermissions,
    category: 'test_results',
    table: (db) => db.lab_orders,
    present: (row) => ({ ...plain(row), results: fromJson(Results, row.results) }),
    filters: { status: Choice(orderStatuses) },
  },
);

const ofOrder = { ...changing, target: order, body: Shape({}) };

export const labs: Feature = {
  aggregates: [order],
  views: [stateView('lab_orders', order, (state) => [state])],
  entities: [entity],
  routes: [
    list,
    command({
      ...creating,
      summary: 'Order a test',
      body: Shape({ ...onChart, loinc_code: LoincCode, test_name: Line(200), priority: Optional(Choice(priorities)) }),
      async handle({ body: { priority = 'routine', ...body } }, work) {
        const [{ chart_id }, id] = [await chartOf(work, body.chart_id), work.newId()];
        return entryRecord(
          work,
          await work.start(order, id, place, { ...body, chart_id, priority, id, by: actorOf(work) }),
        );
      },
    }),

    command({
      method: 'POST',
      path: '/lab-orders/:id/results',
      summary: 'Enter a result, or a correction. It takes no consent, and its answer tells nothing of the order',
      permission: 'cl.charts.enter_results',
      params: ById,
      body: Shape({ ...finding, source: Optional(Choice(sources)) }),
      status: 201,
      response: Shape({ result_id: Id }),
      async handle({ params: { id }, body: { source = 'manual', ...body } }, work) {
        const result_id = work.newId();
        const { state } = await work.execute(order, id, receive, { ...body, result_id, source });
        const { chart_id, author_id, priority } = state;
        await putInBasket(work, 'lab_review', {
          chart_id,
          source_id: id,
          occasion: result_id,
          assigned_user_id: author_id,
        });
        const signal = signalOf(state, body);
        if (signal) raise(work, signal, { chart_id, source_record_id: id, payload: { priority, source } });
        return { result_id };
      },
    }),

    command({
      ...ofOrder,
      path: '/lab-orders/:id/review',
      summary: "Sign off an order's results",
      async handle({ params: { id } }, work) {
        const outcome = await work.execute(order, id, review, actorOf(work));
        for (const { result_id } of outcome.state.results) await takeFromBasket(work, 'lab_review', id, result_id);
        return entryRecord(work, outcome);
      },
    }),

    command({
      ...ofOrder,
      path: '/lab-orders/:id/cancel',
      summary: 'Cancel an order that has no result',
      handle: async ({ params }, work) => entryRecord(work, await work.execute(order, params.id, cancel, undefined)),
    }),
  ],
};
