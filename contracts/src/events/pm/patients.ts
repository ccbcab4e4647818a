import { eventsOf } from '../../define/event.ts';
import { oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { key } from '../../vocabulary/values.ts';

const event = eventsOf('pm', 'cl_pm_events');

export const patientRegistered = event('patient_registered', 'A patient was registered.', {
  patient_id: uuid,
  patient_identity_id: optional(uuid),
});

export const pmPatientMerged = event(
  'pm_patient_merged',
  'Two records were one patient. References should move to the survivor.',
  { survivor_patient_id: uuid, merged_patient_id: uuid, merge_log_id: uuid, occurred_at: timestamp },
  { topic: 'pm_events' },
);

export const referralAccepted = event(
  'referral_accepted',
  'A referral was taken up.',
  {
    referral_id: uuid,
    patient_id: uuid,
    referral_direction: oneOf('inbound', 'outbound'),
    from_level_of_care: optional(key),
    to_level_of_care: optional(key),
    urgency: oneOf('routine', 'urgent', 'emergent'),
  },
  { withheld: { from_facility: 'text', to_facility: 'text', referral_reason: 'text' } },
);

export const pmPatientLinked = event(
  'pm_patient_linked',
  'A patient and a resident are one person.',
  { patient_id: uuid, resident_profile_id: uuid },
  { topic: 'pm_events' },
);

export const pmLeadRegistered = event(
  'pm_lead_registered',
  'A converted lead is this patient, who is new or has come back.',
  { lead_id: uuid, patient_id: uuid },
  { topic: 'pm_events' },
);
