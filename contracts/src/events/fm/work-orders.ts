import { eventsOf } from '../../define/event.ts';
import { date, oneOf, optional, uuid } from '../../define/fields.ts';
import { serial } from '../../vocabulary/values.ts';

const event = eventsOf('fm', 'domain_events');

const order = { work_order_id: uuid, work_order_number: serial };

export const fmWorkOrderOpened = event(
  'fm_work_order_opened',
  'Something needs repair or upkeep.',
  { ...order, asset_id: optional(uuid), priority: oneOf('low', 'normal', 'high', 'emergency'), due_date: date },
  { withheld: { title: 'text' } },
);

export const fmWorkOrderAssigned = event('fm_work_order_assigned', 'A work order was given to someone.', {
  ...order,
  assigned_user_id: uuid,
});

export const fmWorkOrderOverdue = event('fm_work_order_overdue', 'A work order was not done by its day.', {
  ...order,
  due_date: date,
  assigned_user_id: optional(uuid),
});

export const fmWorkOrderCompleted = event('fm_work_order_completed', 'The work of a work order is done.', {
  ...order,
  asset_id: optional(uuid),
  requested_by: optional(uuid),
  completed_on: date,
});
