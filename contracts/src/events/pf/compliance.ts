import { eventsOf } from '../../define/event.ts';
import { boolean, code, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { key, slug } from '../../vocabulary/values.ts';

const event = eventsOf('pf', 'domain_events');

export const pfJurisdictionProfileChanged = event(
  'pf_jurisdiction_profile_changed',
  "An organization or site now follows another jurisdiction's rules.",
  {
    old_profile_code: slug,
    new_profile_code: slug,
    changed_by: uuid,
    site_id: optional(uuid),
    jurisdiction_id: optional(uuid),
    changed_at: optional(timestamp),
  },
  { withheld: { profile_data: 'text' } },
);

export const pfComplianceDriftDetected = event(
  'pf_compliance_drift_detected',
  'An automatic compliance check no longer passes.',
  {
    compliance_check_id: uuid,
    check_type: oneOf('rls_coverage', 'audit_completeness', 'phi_access', 'consent_status', 'drift_detection'),
    severity: oneOf('warning', 'fail'),
    dashboard_deep_link: code(/^(\/[a-z0-9_-]+)+$/, 200),
    detected_at: timestamp,
  },
  { withheld: { summary: 'text' } },
);

export const pfComplianceEvidenceReady = event(
  'pf_compliance_evidence_ready',
  'A package of evidence for auditors can be fetched.',
  {
    evidence_id: uuid,
    framework: oneOf('hipaa', 'soc2', 'joint_commission', 'carf'),
    storage_path: code(/^[a-z0-9_-]+(\/[a-z0-9_-]+)*(\.[a-z0-9]+)?$/, 200),
    completed_at: timestamp,
  },
);

export const securityEventDetected = event(
  'security_event_detected',
  'Something happened that bears on security, such as a failed sign-in.',
  {
    id: uuid,
    security_event_type: key,
    severity: oneOf('info', 'warning', 'error', 'critical'),
    affected_user_id: optional(uuid),
    is_suspicious: boolean,
  },
  { withheld: { ip_address: 'contact' } },
);
