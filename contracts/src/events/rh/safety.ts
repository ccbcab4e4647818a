import { eventsOf } from '../../define/event.ts';
import { date, int, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';

const event = eventsOf('rh', 'rh_events');

export const rhCriticalSignificantEventReported = event(
  'rh_critical_significant_event_reported',
  'Something grave happened during a stay.',
  { significant_event_id: uuid, episode_id: uuid, severity: oneOf('critical'), occurred_at: timestamp },
  { aliases: ['critical_significant_event_reported'] },
);

export const rhSignificantEventInvestigationCompleted = event(
  'rh_significant_event_investigation_completed',
  'The inquiry into a significant event closed.',
  { significant_event_id: uuid, investigation_id: uuid, completed_at: timestamp },
  { aliases: ['significant_event_investigation_completed'] },
);

export const rhUdsTestPositive = event(
  'rh_uds_test_positive',
  'A drug screen needs follow-up. What it found is read from housing, with consent.',
  { uds_test_id: uuid, episode_id: uuid, tested_at: timestamp },
  { aliases: ['uds_test_positive'] },
);

export const complianceDeadlineApproaching = event(
  'compliance_deadline_approaching',
  'A requirement on the residences is due soon.',
  { compliance_requirement_id: uuid, due_date: date, days_until_due: int },
);

export const nonComplianceDetected = event(
  'non_compliance_detected',
  'A requirement on the residences is not met.',
  { compliance_requirement_id: uuid, residence_id: optional(uuid) },
  { withheld: { non_compliance_reason: 'text' } },
);

export const rhResidentOverdue = event(
  'rh_resident_overdue',
  'A resident who signed out is not back by the time they gave, the curfew or the end of their pass.',
  { sign_out_id: uuid, episode_id: uuid, residence_id: uuid, due_back_at: timestamp },
  { withheld: { destination: 'contact' } },
);
