import { eventsOf } from '../../define/event.ts';
import { date, int, money, oneOf, optional, uuid } from '../../define/fields.ts';

const event = eventsOf('it', 'it_events');

export const itLicenseCreated = event('it_license_created', 'A software license was put on record.', {
  license_id: uuid,
  total_seats: int,
  cost: money,
  expiration_date: optional(date),
});

export const itLicenseExpiring = event('it_license_expiring', 'A software license runs out soon.', {
  license_id: uuid,
  expiration_date: date,
});

export const itLicenseRenewed = event('it_license_renewed', 'A software license was extended to this date.', {
  license_id: uuid,
  total_seats: int,
  cost: money,
  expiration_date: date,
});

export const itLicenseComplianceAlert = event(
  'it_license_compliance_alert',
  'Software is in use beyond its license.',
  { license_id: uuid, compliance_status: oneOf('non_compliant'), total_seats: int, assigned_seats: int },
  { withheld: { name: 'text', software_name: 'text' } },
);

export const itLicenseComplianceRestored = event(
  'it_license_compliance_restored',
  'Software is within its license again.',
  { license_id: uuid, total_seats: int, assigned_seats: int },
);
