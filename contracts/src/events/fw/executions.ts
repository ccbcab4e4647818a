import { eventsOf } from '../../define/event.ts';
import { int, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { tag } from '../../vocabulary/values.ts';

const event = eventsOf('fw', 'fw_events');

export const executionFailed = event(
  'execution_failed',
  'A run of a workflow ended in an error.',
  {
    execution_id: uuid,
    workflow_id: uuid,
    author_id: uuid,
    failed_node_id: optional(tag),
    error_code: optional(tag),
    started_at: timestamp,
    failed_at: timestamp,
    trigger_type: oneOf(
      'form_submitted',
      'form_updated',
      'scheduled',
      'manual',
      'event',
      'field_changed',
      'date',
      'webhook',
    ),
    triggered_by: optional(uuid),
  },
  { withheld: { workflow_name: 'text', failed_node_name: 'text', error_message: 'text' } },
);

export const fwExecutionDeadlineApproaching = event(
  'fw_execution_deadline_approaching',
  'A run of a workflow has used up most of its time.',
  { execution_id: uuid, workflow_definition_id: uuid, author_id: uuid, deadline_at: timestamp },
);

export const workflowExecutionTimedOut = event(
  'workflow.execution.timed_out',
  'A run of a workflow passed its deadline.',
  {
    execution_id: uuid,
    workflow_definition_id: uuid,
    author_id: uuid,
    on_timeout: oneOf('fail', 'cancel', 'escalate'),
    deadline_at: timestamp,
    timed_out_at: timestamp,
    duration_seconds: int,
  },
  { withheld: { error_message: 'text' } },
);

export const workflowExecutionDeadlineExtended = event(
  'workflow.execution.deadline_extended',
  'A run of a workflow was given more time.',
  { execution_id: uuid, previous_deadline_at: timestamp, new_deadline_at: timestamp, extended_by: uuid },
  { withheld: { reason: 'text' } },
);
