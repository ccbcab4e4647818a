import { fmWorkOrderAssigned, fmWorkOrderCompleted, fmWorkOrderOpened, fmWorkOrderOverdue } from '@hearth/contracts';
import {
  about,
  addDays,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  outOfRange,
  published,
  type Row,
  wrongStatus,
} from '@hearth/platform';
import type { work_ordersModel } from '../../prisma/generated/models.ts';

export const orderPriorities = ['low', 'normal', 'high', 'emergency'] as const;
export const orderStatuses = ['open', 'assigned', 'completed', 'cancelled'] as const;

type Priority = (typeof orderPriorities)[number];

const DAYS_ALLOWED: Readonly<Record<Priority, number>> = { low: 30, normal: 7, high: 2, emergency: 0 };
export const MAX_DAYS_AHEAD = 3660;

export interface WorkOrder extends Row<work_ordersModel> {
  readonly priority: Priority;
}

type Named = Pick<WorkOrder, 'work_order_id' | 'work_order_number'>;
type Terms = Pick<WorkOrder, 'asset_id' | 'site_id' | 'priority' | 'due_date' | 'repeat_days' | 'requested_by'>;
type Texts = Pick<WorkOrder, 'title' | 'description'>;

export type Request = Partial<Terms> & Texts;

// What is typed about a house may name who lives there, so it is sealed under the order's own id.
export const drafted = internal('fm_work_order_drafted').of<Named & Terms>().withPersonal<Texts>();
export const opened = published(fmWorkOrderOpened);
const assigned = published(fmWorkOrderAssigned);
export const overdue = published(fmWorkOrderOverdue);
const reported = internal('fm_work_order_reported').of<{ cost_cents?: number }>().withPersonal<{ notes?: string }>();
const completed = published(fmWorkOrderCompleted);
export const cancelled = internal('fm_work_order_cancelled').of<object>();

export const workOrder = aggregate<WorkOrder>('work_order', {
  notFound: 'WORK_ORDER_NOT_FOUND',
  siteOf: (state) => state.site_id,
})
  .startsWith(drafted, ({ data, personal }) => ({ ...data, ...personal, status: 'open', is_overdue: false }))
  .on(opened)
  .on(assigned, (state, { data }) => ({ ...state, ...data, status: 'assigned' }))
  .on(overdue, (state) => ({ ...state, is_overdue: true }))
  .on(reported, (state, { data, personal }) => ({ ...state, ...data, ...personal }))
  .on(completed, (state, { data }) => ({
    ...state,
    completed_on: data.completed_on,
    status: 'completed',
    is_overdue: false,
  }))
  .on(cancelled, (state) => ({ ...state, status: 'cancelled', is_overdue: false }));

type OrderDecision = Decision<EventOf<typeof workOrder>>;

const named = ({ work_order_id, work_order_number }: Named) => ({ work_order_id, work_order_number });

const isLive = ({ status }: WorkOrder) => status === 'open' || status === 'assigned';

export function open(_: WorkOrder | undefined, command: Named & Request & { today: string }): OrderDecision {
  const {
    today,
    title,
    description,
    priority = 'normal',
    due_date = addDays(today, DAYS_ALLOWED[priority]),
    ...rest
  } = command;
  return (
    outOfRange('due_date', due_date, addDays(today, -365), addDays(today, MAX_DAYS_AHEAD)) ?? [
      drafted({ ...rest, priority, due_date }, about(rest.work_order_id, { title, description })),
      opened({ ...named(rest), asset_id: rest.asset_id, priority, due_date }),
    ]
  );
}

export function assign(state: WorkOrder, assigned_user_id: string): OrderDecision {
  if (!isLive(state)) return wrongStatus(state);
  return state.assigned_user_id === assigned_user_id ? [] : [assigned({ ...named(state), assigned_user_id })];
}

export function chase(state: WorkOrder): OrderDecision {
  const { due_date, assigned_user_id } = state;
  return isLive(state) && !state.is_overdue ? [overdue({ ...named(state), due_date, assigned_user_id })] : [];
}

export interface Completion {
  readonly completed_on: string;
  readonly cost_cents?: number;
  readonly notes?: string;
}

export function complete(state: WorkOrder, { completed_on, cost_cents, notes }: Completion): OrderDecision {
  if (!isLive(state)) return wrongStatus(state);
  const { work_order_id, asset_id, requested_by } = state;
  return [
    reported({ cost_cents }, about(work_order_id, { notes })),
    completed({ ...named(state), asset_id, requested_by, completed_on }),
  ];
}

export const cancel = (state: WorkOrder): OrderDecision => (isLive(state) ? [cancelled({})] : wrongStatus(state));
