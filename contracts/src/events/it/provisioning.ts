import { eventsOf } from '../../define/event.ts';
import { date, oneOf, uuid } from '../../define/fields.ts';

const event = eventsOf('it', 'it_events');

export const itChecklistOpened = event(
  'it_checklist_opened',
  "IT has a joiner or a leaver to see to. The checklist has the id of workforce's onboarding or offboarding.",
  { checklist_id: uuid, employee_id: uuid, workflow_type: oneOf('onboarding', 'offboarding'), due_date: date },
);

export const itChecklistTaskCompleted = event(
  'it_checklist_task_completed',
  'IT finished a task for a joiner or a leaver. A task that workforce asked for keeps its id.',
  { checklist_id: uuid, task_id: uuid, employee_id: uuid },
);
