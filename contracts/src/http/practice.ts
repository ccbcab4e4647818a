import { type Static, Type } from 'typebox';
import { Choice, Email, Id, Instant, IsoDate, Label, Line, Shape } from './shapes.ts';

// What the practice tells other services, and asks of them. A patient's chart has the patient's id, and a provider has
// their user's.

const { Optional } = Type;

export const sexes = ['female', 'male', 'unknown'] as const;
export const appointmentStatuses = ['scheduled', 'checked_in', 'completed', 'cancelled', 'no_show'] as const;
export const visitTypes = ['intake', 'therapy', 'medication', 'group', 'peer', 'follow_up', 'other'] as const;
export const telehealthModalities = ['audio_video', 'audio_only', 'store_forward', 'remote_monitoring'] as const;

export const PostalAddress = Shape({
  line1: Line(55),
  line2: Optional(Line(55)),
  city: Line(30),
  state: Type.String({ pattern: '^[A-Z]{2}$', examples: ['AZ'] }),
  postal_code: Type.String({ pattern: '^\\d{5}(-?\\d{4})?$', examples: ['85004-1234'] }),
});
export type PostalAddress = Static<typeof PostalAddress>;

/** The demographics class of USCDI v3, as far as Hearth keeps it. */
export const Demographics = Shape({
  first_name: Line(100),
  middle_name: Optional(Line(100)),
  last_name: Line(100),
  date_of_birth: IsoDate,
  sex: Optional(Choice(sexes)),
  gender_identity: Optional(Line(100)),
  race: Optional(Line(100)),
  ethnicity: Optional(Line(100)),
  preferred_language: Optional(Line(50)),
  email: Optional(Email),
  phone: Optional(Line(30)),
  address: Optional(PostalAddress),
});
export type Demographics = Static<typeof Demographics>;

/**
 * `GET /api/v1/pm/service/patients/{id}`, or PATIENT_NOT_FOUND or PERSON_ERASED. A read on behalf of a FHIR client
 * adds `?fhir_resource=Patient`, and is then published as `pm.fhir_access_logged`, whatever its answer.
 */
export const PatientDetails = Shape({
  patient_id: Id,
  mrn: Type.String(),
  ...Demographics.properties,
  resident_profile_id: Optional(Id),
  merged_into_patient_id: Optional(Id),
});
export type PatientDetails = Static<typeof PatientDetails>;

/** `GET /api/v1/pm/service/patient-lookup?resident_id=`, and `GET /api/v1/platform/patient-lookup` for users. */
export const PatientLookup = Shape({
  patient_id: Optional(Id),
  resident_id: Optional(Id),
  match_type: Label(['exact', 'none']),
  demographics_ref: Optional(Type.String()),
});
export type PatientLookup = Static<typeof PatientLookup>;

/** `GET /api/v1/pm/service/encounters/{id}`, or ENCOUNTER_NOT_FOUND. */
export const EncounterDetails = Shape({
  encounter_id: Id,
  patient_id: Id,
  provider_id: Id,
  appointment_id: Optional(Id),
  site_id: Optional(Id),
  visit_type: Label(visitTypes),
  status: Label(['in_progress', 'completed']),
  service_date: IsoDate,
  started_at: Instant,
  ended_at: Optional(Instant),
  telehealth_modality: Optional(Label(telehealthModalities)),
  patient_location: Optional(Label(['home', 'other'])),
});
export type EncounterDetails = Static<typeof EncounterDetails>;

/** `GET /api/v1/pm/service/patients/{id}/visits`: the latest 500 of each, latest first. */
export const PatientVisits = Shape({
  appointments: Type.Array(
    Shape({
      appointment_id: Id,
      patient_id: Id,
      provider_id: Id,
      visit_type: Label(visitTypes),
      status: Label(appointmentStatuses),
      starts_at: Instant,
      ends_at: Instant,
    }),
  ),
  encounters: Type.Array(EncounterDetails),
});
export type PatientVisits = Static<typeof PatientVisits>;

/** `GET /api/v1/rh/service/residents/{id}`, for registering a resident as a patient. */
export const ResidentDetails = Type.Pick(Demographics, ['first_name', 'last_name', 'date_of_birth', 'email', 'phone'], {
  additionalProperties: false,
});
export type ResidentDetails = Static<typeof ResidentDetails>;
