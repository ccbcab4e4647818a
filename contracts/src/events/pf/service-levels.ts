import { eventsOf } from '../../define/event.ts';
import { boolean, code, int, oneOf, timestamp, uuid } from '../../define/fields.ts';
import { quotaResources } from '../../vocabulary/quotas.ts';
import { bigCount, key, measure, percent } from '../../vocabulary/values.ts';

const event = eventsOf('pf', 'domain_events');

const health = oneOf('healthy', 'degraded', 'critical', 'unknown');

export const pfSlaWarningTriggered = event(
  'pf_sla_warning_triggered',
  'Something has used warning_level percent of its allowed time.',
  {
    sla_instance_id: uuid,
    sla_definition_id: uuid,
    target_entity_type: key,
    target_entity_id: uuid,
    warning_level: int,
    percentage_elapsed: percent,
    deadline_at: timestamp,
    triggered_at: timestamp,
  },
);

export const pfSlaBreached = event('pf_sla_breached', 'Something missed its deadline.', {
  sla_instance_id: uuid,
  sla_definition_id: uuid,
  target_entity_type: key,
  target_entity_id: uuid,
  deadline_at: timestamp,
  breached_at: timestamp,
  escalation_level: int,
});

export const pfSlaCompleted = event('pf_sla_completed', 'Something with a deadline was finished, in time or not.', {
  sla_instance_id: uuid,
  sla_definition_id: uuid,
  target_entity_type: key,
  target_entity_id: uuid,
  started_at: timestamp,
  completed_at: timestamp,
  deadline_at: timestamp,
  met_sla: boolean,
  elapsed_seconds: int,
});

export const pfSlaViolationDetected = event(
  'pf.sla.violation.detected',
  "A measure of the system's health crossed its threshold.",
  {
    violation_id: uuid,
    metric_id: uuid,
    threshold_id: uuid,
    severity: oneOf('critical', 'warning', 'info'),
    current_value: measure,
    threshold_value: measure,
  },
  { withheld: { metric_name: 'text' } },
);

export const pfSlaViolationResolved = event(
  'pf.sla.violation.resolved',
  "A measure of the system's health is back within its threshold.",
  { violation_id: uuid, metric_id: uuid, resolved_at: timestamp, duration_minutes: int },
  { withheld: { metric_name: 'text' } },
);

export const pfQuotaViolated = event('pf_quota_violated', 'An organization used more than its quota.', {
  occurred_at: timestamp,
  resource_type: oneOf(...quotaResources),
  limit_type: oneOf('soft', 'hard'),
  quota_value: bigCount,
  actual_usage: bigCount,
  violated_at: timestamp,
});

export const processDiscovered = event(
  'process_discovered',
  'A business process was inferred from rules and workflows.',
  {
    process_id: uuid,
    owning_core: code(/^[a-z]{2}$/, 2),
    process_type: key,
    linked_rule_count: int,
    linked_workflow_count: int,
    discovered_at: timestamp,
  },
  { withheld: { process_name: 'text' } },
);

export const processHealthChanged = event(
  'process_health_changed',
  'A business process runs better or worse than it did, on a scale of 0 to 100.',
  {
    process_id: uuid,
    previous_status: health,
    new_status: health,
    health_score: percent,
    top_contributing_factor: key,
    changed_at: timestamp,
  },
  { withheld: { process_name: 'text' } },
);
