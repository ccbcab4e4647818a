import { eventsOf } from '../../define/event.ts';
import { date, int, timestamp, uuid } from '../../define/fields.ts';
import { key } from '../../vocabulary/values.ts';

const event = eventsOf('hr', 'hr_events');

export const hrCredentialVerified = event(
  'hr_credential_verified',
  "An employee's credential was confirmed.",
  { employee_id: uuid, credential_id: uuid, credential_type_id: uuid, verified_by: uuid, verified_at: timestamp },
  { aliases: ['credential_verified'] },
);

export const hrCredentialExpiring = event('hr_credential_expiring', "An employee's credential runs out soon.", {
  employee_id: uuid,
  credential_id: uuid,
  expiration_date: date,
  days_until_expiration: int,
});

export const hrCredentialExpired = event(
  'hr_credential_expired',
  "An employee's credential ran out.",
  { employee_id: uuid, credential_id: uuid, credential_type_id: uuid, expiration_date: date },
  { aliases: ['credential_expired'] },
);

export const hrFingerprintClearanceStatusChanged = event(
  'hr_fingerprint_clearance_status_changed',
  "An employee's fingerprint clearance changed, which may bar them from work or let them back.",
  { employee_id: uuid, clearance_id: uuid, previous_status: key, new_status: key, effective_at: timestamp },
);

export const hrFingerprintClearanceExpirationWarning = event(
  'hr_fingerprint_clearance_expiration_warning',
  'A fingerprint clearance runs out soon.',
  { employee_id: uuid, clearance_id: uuid, days_until_expiration: int, expiration_date: date },
);

export const hrEverifyCaseCreated = event(
  'hr_everify_case_created',
  'E-Verify was asked about an employee.',
  { case_id: uuid, employee_id: uuid },
  { withheld: { uscis_case_number: 'number' } },
);

export const hrEverifyStatusChanged = event('hr_everify_status_changed', 'An E-Verify case moved on.', {
  case_id: uuid,
  employee_id: uuid,
  old_status: key,
  new_status: key,
});

export const hrEverifyTncOpened = event(
  'hr_everify_tnc_opened',
  'E-Verify answered with a tentative nonconfirmation.',
  { case_id: uuid, employee_id: uuid, tnc_type: key },
);
