import { eventsOf } from '../../define/event.ts';
import { date, int, list, optional, timestamp, uuid } from '../../define/fields.ts';

const event = eventsOf('lo', 'lo_events');

export const meetingScheduled = event('meeting_scheduled', 'A leadership meeting was booked, or moved.', {
  meeting_id: uuid,
  scheduled_at: timestamp,
  attendee_ids: list(uuid, 50),
});

export const meetingCompleted = event('meeting_completed', 'A leadership meeting ended.', {
  meeting_id: uuid,
  completed_at: timestamp,
});

export const actionItemCreated = event('action_item_created', 'A meeting left someone with a task.', {
  action_item_id: uuid,
  meeting_id: uuid,
  assigned_to: optional(uuid),
});

export const issueIdentified = event('issue_identified', "A problem was put on the team's list.", { issue_id: uuid });

export const issueResolved = event('issue_resolved', "A problem on the team's list was solved.", { issue_id: uuid });

export const todoCreated = event(
  'todo_created',
  'Someone was given a to-do.',
  {
    todo_id: uuid,
    assigned_to: uuid,
    assigned_by: uuid,
    due_date: optional(date),
    rock_id: optional(uuid),
    issue_id: optional(uuid),
    meeting_id: optional(uuid),
  },
  { withheld: { title: 'text' } },
);

export const todoCompleted = event('todo_completed', 'A to-do is done.', {
  todo_id: uuid,
  completed_date: date,
  assigned_to: uuid,
  rock_id: optional(uuid),
});

export const todoOverdue = event(
  'todo_overdue',
  'A to-do is late.',
  { todo_id: uuid, assigned_to: uuid, due_date: date, days_overdue: int },
  { withheld: { title: 'text' } },
);
