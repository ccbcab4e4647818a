import {
  addDays,
  idsIn,
  mention,
  nextNumber,
  type Outcome,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { asset, orderEnded, takeOrder } from '../register/asset.ts';
import { timer } from '../toolkit.ts';
import {
  type Completion,
  cancel,
  chase,
  complete,
  open,
  type Request,
  type WorkOrder,
  workOrder,
} from './work-order.ts';

export const chaseOrder = timer<{ id: string }>('chase_work_order', ({ id }, { execute }) =>
  execute(workOrder, id, chase, undefined),
);

/** Work on an asset is at the asset's site, if it has one. */
export async function openOrder(work: Work, id: string, request: Request) {
  const subject = request.asset_id ? await work.execute(asset, request.asset_id, takeOrder, id) : undefined;
  const site_id = subject?.state.site_id ?? request.site_id;
  const today = await todayAt(work, site_id);
  const names = { work_order_id: id, work_order_number: await nextNumber(work, 'WO') };
  const outcome = await work.start(workOrder, id, open, { ...request, ...names, site_id, today });
  await mention(work, id, idsIn([request.title, request.description]));
  work.schedule(chaseOrder, { id }, startOfDay(await timeZoneOf(work, site_id), addDays(outcome.state.due_date, 1)));
  return outcome;
}

async function ended(work: Work, outcome: Outcome<WorkOrder>) {
  const { asset_id, work_order_id } = outcome.state;
  if (asset_id) await work.append(asset, asset_id, orderEnded({ orderId: work_order_id }));
  return outcome;
}

export const cancelOrder = async (work: Work, id: string) =>
  ended(work, await work.execute(workOrder, id, cancel, undefined));

/** Upkeep that repeats falls due again so many days after it was done. */
export async function completeOrder(work: Work, id: string, report: Omit<Completion, 'completed_on'>) {
  const { title, description, asset_id, site_id, priority, repeat_days } = await work.load(workOrder, id);
  const completed_on = await todayAt(work, site_id);
  const outcome = await ended(work, await work.execute(workOrder, id, complete, { ...report, completed_on }));
  await mention(work, id, idsIn(report.notes));
  if (repeat_days) {
    const due_date = addDays(completed_on, repeat_days);
    await openOrder(work, work.newId(), { title, description, asset_id, site_id, priority, repeat_days, due_date });
  }
  return outcome;
}
