import { eventsOf } from '../../define/event.ts';
import { code, int, money, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { percent, quantity } from '../../vocabulary/values.ts';

const event = eventsOf('lo', 'lo_events');

const quarter = code(/^(\d{4}-)?Q[1-4]$/, 7);
const actionStatus = oneOf('not_started', 'in_progress', 'blocked', 'on_hold', 'needs_review', 'complete');

export const goalCreated = event(
  'goal_created',
  'A goal was set for a quarter.',
  {
    goal_id: uuid,
    goal_quarter: quarter,
    goal_fiscal_year: int,
    created_by: uuid,
    executive_sponsor_id: optional(uuid),
    strategic_goal_id: optional(uuid),
    created_at: timestamp,
    budget_amount: optional(money),
  },
  { withheld: { goal_title: 'text' } },
);

export const goalCompleted = event(
  'goal_completed',
  'A goal was closed. smart_score rates how well it was framed.',
  {
    goal_id: uuid,
    goal_quarter: quarter,
    completed_by: uuid,
    completed_at: timestamp,
    progress_percentage: percent,
    smart_score: optional(quantity),
  },
  { withheld: { goal_title: 'text' } },
);

export const actionAssigned = event(
  'action_assigned',
  'Someone was given a step toward a goal.',
  { action_id: uuid, goal_id: uuid, assigned_to: uuid, assigned_by: uuid, assigned_at: timestamp },
  { withheld: { action_title: 'text' } },
);

export const actionStatusChanged = event('action_status_changed', 'A step toward a goal moved on.', {
  action_id: uuid,
  goal_id: uuid,
  old_status: actionStatus,
  new_status: actionStatus,
  changed_by: uuid,
  changed_at: timestamp,
  goal_owner_id: uuid,
});

export const actionUnblocked = event(
  'action_unblocked',
  'A step can start, because the one that it waited for is done.',
  {
    action_id: uuid,
    goal_id: uuid,
    dependency_action_id: uuid,
    unblocked_at: timestamp,
    unblocked_by_user_id: optional(uuid),
    assigned_to: uuid,
  },
);

export const actionCompleted = event(
  'action_completed',
  'A step toward a goal is done.',
  {
    action_id: uuid,
    goal_id: uuid,
    completed_by: uuid,
    completed_at: timestamp,
    actual_hours: optional(quantity),
    goal_owner_id: uuid,
  },
  { withheld: { action_title: 'text' } },
);
