import { eventsOf } from '../../define/event.ts';
import { boolean, date, int, oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { key, slug } from '../../vocabulary/values.ts';

const event = eventsOf('pm', 'pm_events');

const telehealth_modality = oneOf('audio_video', 'audio_only', 'store_forward', 'remote_monitoring');

export const appointmentScheduled = event(
  'appointment_scheduled',
  'A patient was booked with a provider.',
  { appointment_id: uuid, patient_id: uuid, provider_id: uuid, start_datetime: timestamp, end_datetime: timestamp },
  { topic: 'cl_pm_events' },
);

export const pfEncounterCreated = event('pf.encounter.created', 'An encounter was opened.', {
  encounter_id: uuid,
  patient_id: uuid,
});

export const pfEncounterCancelled = event('pf.encounter.cancelled', 'An encounter will not take place.', {
  encounter_id: uuid,
  patient_id: uuid,
});

export const encounterCompleted = event(
  'encounter_completed',
  'A visit ended.',
  { encounter_id: uuid, patient_id: uuid, appointment_id: optional(uuid), status: key },
  { topic: 'cl_pm_events' },
);

export const telehealthSessionStarted = event(
  'telehealth_session_started',
  'A remote visit began.',
  { session_id: uuid, appointment_id: uuid, encounter_id: optional(uuid), telehealth_modality, platform: slug },
  { topic: 'cl_pm_events' },
);

export const telehealthSessionCompleted = event(
  'telehealth_session_completed',
  'A remote visit ended.',
  {
    session_id: uuid,
    appointment_id: uuid,
    encounter_id: optional(uuid),
    telehealth_modality,
    is_audio_only: boolean,
    duration_minutes: optional(int),
  },
  { topic: 'cl_pm_events', withheld: { patient_location: 'contact', provider_location: 'contact' } },
);

export const pmTimeOffRequested = event('pm_time_off_requested', 'A provider asked for time off.', {
  provider_id: uuid,
  time_off_id: uuid,
  start_date: date,
  end_date: date,
  time_off_type: oneOf('vacation', 'sick', 'personal', 'continuing_education', 'conference', 'other'),
});

export const pmTimeOffApproved = event('pm_time_off_approved', 'A provider was granted time off.', {
  provider_id: uuid,
  time_off_id: uuid,
  approved_by: uuid,
  coverage_provider_id: optional(uuid),
});

export const pmTimeOffDenied = event('pm_time_off_denied', 'A provider was refused time off.', {
  provider_id: uuid,
  time_off_id: uuid,
  denied_by: uuid,
});

export const pmWaitlistSlotOffered = event(
  'pm_waitlist_slot_offered',
  'A cancellation freed a time for someone who waits for an appointment.',
  { waitlist_entry_id: uuid, provider_id: uuid, start_datetime: timestamp },
);
