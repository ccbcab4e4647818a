import {
  ById,
  Choice,
  fmWorkOrderAssigned,
  fmWorkOrderCompleted,
  fmWorkOrderOpened,
  fmWorkOrderOverdue,
  Id,
  IsoDate,
  Label,
  Line,
  NonNegativeAmount,
  Shape,
  Text,
  toCents,
  Version,
} from '@hearth/contracts';
import {
  actorOf,
  bySite,
  type Feature,
  inAmounts,
  knownMember,
  notice,
  plainRows,
  recordOf,
  refuse,
} from '@hearth/platform';
import { Type } from 'typebox';
import { collection, command, stateView } from '../toolkit.ts';
import { cancelOrder, chaseOrder, completeOrder, openOrder } from './ordering.ts';
import { assign, MAX_DAYS_AHEAD, orderPriorities, orderStatuses, workOrder } from './work-order.ts';

const { Optional } = Type;

const details = {
  description: Optional(Text(2000)),
  asset_id: Optional(Id),
  site_id: Optional(Id),
  repeat_days: Optional(Type.Integer({ minimum: 1, maximum: MAX_DAYS_AHEAD })),
};
const report = { cost: Optional(NonNegativeAmount), notes: Optional(Text(2000)) };

const orderEntity = collection(
  Shape({
    work_order_id: Id,
    organization_id: Id,
    work_order_number: Type.String(),
    title: Optional(Line(200)),
    ...details,
    priority: Label(orderPriorities),
    due_date: IsoDate,
    status: Label(orderStatuses),
    is_overdue: Type.Boolean(),
    requested_by: Optional(Id),
    assigned_user_id: Optional(Id),
    completed_on: Optional(IsoDate),
    ...report,
    version: Version,
  }),
  {
    type: 'fm_work_order',
    label: 'Work order',
    path: '/work-orders',
    idField: 'work_order_id',
    notFound: 'WORK_ORDER_NOT_FOUND',
    permissions: { view: 'fm.work_orders.view', update: 'fm.work_orders.update' },
    isSiteAware: true,
    table: (db) => db.work_orders,
    present: (rows) => inAmounts(plainRows(rows)),
    list: {
      summary: 'List work orders, latest first',
      filters: {
        status: Choice(orderStatuses),
        priority: Choice(orderPriorities),
        is_overdue: Type.Boolean(),
        site_id: Id,
        asset_id: Id,
        assigned_user_id: Id,
      },
      search: ['work_order_number', 'title'],
      orderBy: [{ work_order_number: 'desc' }],
    },
  },
);

const onOrder = {
  method: 'POST',
  permission: 'fm.work_orders.update',
  params: ById,
  target: workOrder,
  response: orderEntity.Record,
} as const;

const routes = bySite(
  orderEntity.list,

  command({
    method: 'POST',
    path: '/work-orders',
    summary: 'Ask for a repair or for upkeep. Without a due date, its priority gives one',
    permission: 'fm.work_orders.create',
    body: Shape({
      title: Line(200),
      ...details,
      priority: Optional(Choice(orderPriorities)),
      due_date: Optional(IsoDate),
    }),
    status: 201,
    writes: orderEntity,
    response: orderEntity.Record,
    handle: async ({ body }, work) =>
      recordOf(work, await openOrder(work, work.newId(), { ...body, requested_by: actorOf(work) })),
  }),

  command({
    ...onOrder,
    path: '/work-orders/:id/assign',
    summary: 'Give a work order to someone',
    body: Shape({ assigned_user_id: Id }),
    async handle({ params, body: { assigned_user_id } }, work) {
      if (!(await work.load(knownMember, assigned_user_id)).isActive)
        throw refuse('RECORD_INACTIVE', { field: 'assigned_user_id' });
      return recordOf(work, await work.execute(workOrder, params.id, assign, assigned_user_id));
    },
  }),

  command({
    ...onOrder,
    path: '/work-orders/:id/complete',
    summary: 'Record that the work is done. One that repeats opens the next',
    body: Shape(report),
    handle: async ({ params, body: { cost, notes } }, work) =>
      inAmounts(recordOf(work, await completeOrder(work, params.id, { notes, cost_cents: cost && toCents(cost) }))),
  }),

  command({
    ...onOrder,
    path: '/work-orders/:id/cancel',
    summary: 'Call off a work order, and its repeats',
    handle: async ({ params }, work) => recordOf(work, await cancelOrder(work, params.id)),
  }),
);

const link = '/fm/work-orders/{work_order_id}';
const permission = 'fm.work_orders.update';
const emergency = { field: 'priority', value: 'emergency' };

export const workOrders: Feature = {
  aggregates: [workOrder],
  views: [stateView('work_orders', workOrder, (state) => [state])],
  entities: [orderEntity],
  routes,
  jobs: [chaseOrder],
  notices: [
    notice(fmWorkOrderOpened, {
      when: { ...emergency, operator: 'not_equals' },
      title: '{work_order_number} was opened, and is due on {due_date}',
      link,
      to: { permission },
    }),
    notice(fmWorkOrderOpened, {
      topic: 'fm_emergency_reported',
      when: { ...emergency, operator: 'equals' },
      title: '{work_order_number} is an emergency',
      link,
      priority: 'high',
      to: { permission },
    }),
    notice(fmWorkOrderAssigned, { title: '{work_order_number} is yours', link, to: { users: ['assigned_user_id'] } }),
    notice(fmWorkOrderOverdue, {
      title: '{work_order_number} is overdue',
      link,
      to: { permission, users: ['assigned_user_id'] },
    }),
    notice(fmWorkOrderCompleted, { title: '{work_order_number} is done', link, to: { users: ['requested_by'] } }),
  ],
};
