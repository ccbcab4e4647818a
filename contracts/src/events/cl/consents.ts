import { eventsOf } from '../../define/event.ts';
import { timestamp, uuid } from '../../define/fields.ts';
import { key } from '../../vocabulary/values.ts';

const event = eventsOf('cl', 'cl_events');

export const consentGranted = event('consent_granted', 'A patient gave a consent.', {
  consent_id: uuid,
  patient_id: uuid,
  consent_type: key,
  scope: key,
});

export const consentRevoked = event('consent_revoked', 'A patient withdrew a consent.', {
  consent_id: uuid,
  patient_id: uuid,
  consent_type: key,
  scope: key,
});

export const clPart2ConsentGranted = event(
  'cl.part2_consent_granted',
  'A patient allowed disclosure of records that 42 CFR Part 2 protects.',
  { consent_id: uuid, patient_id: uuid },
);

export const clPart2ConsentRevoked = event(
  'cl.part2_consent_revoked',
  'Disclosure under a 42 CFR Part 2 consent must stop.',
  { consent_id: uuid, patient_id: uuid },
);

export const pfConsentClConsentRevoked = event(
  'pf.consent.cl_consent.revoked',
  'Recordings that rest on this consent must stop.',
  { consent_id: uuid, patient_id: uuid },
);

export const clEmergencyAccessOpened = event(
  'cl_emergency_access_opened',
  'Someone opened all of a chart without consent, for an emergency.',
  { emergency_access_id: uuid, chart_id: uuid, opened_by: uuid, expires_at: timestamp },
  { withheld: { reason: 'text' } },
);
