import { eventsOf } from '../../define/event.ts';
import { date, int, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { key, percent, version } from '../../vocabulary/values.ts';

const event = eventsOf('gr', 'gr_events');

export const policyCreated = event(
  'policy_created',
  'A policy was drawn up.',
  {
    policy_id: uuid,
    category: key,
    status: oneOf('draft', 'review', 'approved'),
    effective_date: date,
    created_by: uuid,
  },
  { withheld: { title: 'text' } },
);

export const grPolicyAssigned = event('gr_policy_assigned', 'An employee has a version of a policy to read.', {
  acknowledgment_id: uuid,
  policy_id: uuid,
  employee_id: uuid,
  due_date: date,
});

export const policyAcknowledged = event(
  'policy_acknowledged',
  'An employee confirmed having read one version of a policy.',
  { acknowledgment_id: uuid, policy_id: uuid, employee_id: uuid, acknowledged_at: timestamp, policy_version: version },
);

export const procedureApproved = event(
  'procedure_approved',
  'A procedure may be used.',
  {
    procedure_id: uuid,
    category: key,
    implements_policy_id: optional(uuid),
    owner_user_id: optional(uuid),
    approved_by: uuid,
    approved_at: timestamp,
  },
  { withheld: { title: 'text' } },
);

export const procedureExecutionCompleted = event(
  'procedure_execution_completed',
  'Someone carried a procedure out to its end.',
  {
    execution_id: uuid,
    procedure_id: uuid,
    owner_user_id: optional(uuid),
    executed_by: uuid,
    completed_at: timestamp,
    context_type: optional(key),
    context_id: optional(uuid),
  },
);

export const procedureGapIdentified = event(
  'procedure_gap_identified',
  'A procedure is followed too seldom or too late.',
  {
    procedure_id: uuid,
    category: key,
    completion_rate_pct: percent,
    overdue_count: int,
    exported_by: uuid,
    exported_at: timestamp,
  },
  { withheld: { procedure_title: 'text' } },
);

export const grTemplateInstantiated = event('gr_template_instantiated', 'A procedure was started from a template.', {
  template_id: uuid,
  procedure_id: uuid,
});

export const grTemplateContributed = event(
  'gr_template_contributed',
  'A procedure became a template for its organization.',
  { template_id: uuid, source_procedure_id: uuid },
);
