import { eventsOf } from '../../define/event.ts';
import { code, date, int, money, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { percent } from '../../vocabulary/values.ts';

const event = eventsOf('gr', 'gr_events');

const standing = oneOf('compliant', 'non_compliant', 'pending');

export const requirementCreated = event('requirement_created', 'The organization has a new requirement to meet.', {
  requirement_id: uuid,
});

export const complianceStatusChanged = event(
  'compliance_status_changed',
  'A check changed the standing of a requirement.',
  { check_id: uuid, requirement_id: uuid, old_status: standing, new_status: standing, changed_at: timestamp },
);

export const complianceCostIncurred = event('compliance_cost_incurred', 'Meeting a requirement cost money.', {
  cost_id: uuid,
  requirement_id: optional(uuid),
  amount: money,
  incurred_date: date,
});

export const grBhrfComplianceFindingRaised = event(
  'gr_bhrf_compliance_finding_raised',
  'A residential facility falls short of a licensing rule.',
  {
    residence_ref: uuid,
    finding_type: oneOf('missing_license', 'staffing_gap', 'incident_timeframe', 'retention_gap', 'assessment_overdue'),
    due_at: optional(timestamp),
  },
);

export const grStateGapAnalysisCompleted = event(
  'gr_state_gap_analysis_completed',
  "The organization was measured against a state's rules, on a scale of 0 to 100.",
  {
    state_code: code(/^[A-Z]{2}$/, 2),
    domain: oneOf('clinical', 'billing', 'compliance', 'training', 'comprehensive'),
    compliance_score: percent,
    gap_count: int,
  },
);

export const accreditationCreated = event('accreditation_created', 'An accreditation is now being tracked.', {
  accreditation_id: uuid,
});

export const grCoiCycleLaunched = event(
  'gr_coi_cycle_launched',
  "A year's conflict of interest declarations were called for.",
  { cycle_id: uuid, cycle_year: int, due_date: date, participant_count: int, launched_by: uuid },
);
