import { eventsOf } from '../../define/event.ts';
import { int, list, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { quantity } from '../../vocabulary/values.ts';

const event = eventsOf('fw', 'fw_events');

const source_type = oneOf('form_submission', 'entity', 'workflow');

export const fwApprovalSubmitted = event(
  'fw_approval_submitted',
  'Something entered a chain of approvers.',
  {
    request_id: uuid,
    chain_id: uuid,
    submitted_by: uuid,
    source_type,
    source_id: uuid,
    priority: oneOf('low', 'normal', 'high', 'urgent'),
  },
  { withheld: { title: 'text' } },
);

export const fwApprovalAssigned = event(
  'fw_approval_assigned',
  'People were asked for their approval. The shortfall is how many more the step needs than it has.',
  { request_id: uuid, step_number: int, assignee_ids: list(uuid, 200), shortfall: int },
);

export const fwApprovalEscalated = event('fw_approval_escalated', "An approval was taken over its assignee's head.", {
  request_id: uuid,
  assignment_id: uuid,
  original_assignee_id: uuid,
  escalated_to_id: optional(uuid),
  reason: oneOf('timeout', 'manual'),
  hours_overdue: quantity,
});

export const fwApprovalCompleted = event(
  'fw_approval_completed',
  'A chain of approvers reached its decision.',
  {
    request_id: uuid,
    chain_id: uuid,
    decision: oneOf('approved', 'rejected'),
    submitted_by: uuid,
    completed_by: uuid,
    source_type,
    source_id: uuid,
    completed_at: timestamp,
  },
  { withheld: { title: 'text' } },
);
