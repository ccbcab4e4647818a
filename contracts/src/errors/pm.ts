export const pmErrors = {
  PROVIDER_NOT_FOUND: [404, 'There is no such provider.'],
  TIME_OFF_NOT_FOUND: [404, 'There is no such request for time off.'],
  APPOINTMENT_NOT_FOUND: [404, 'There is no such appointment.'],
  ENCOUNTER_NOT_FOUND: [404, 'There is no such encounter.'],
  PATIENT_REFERRAL_NOT_FOUND: [404, 'There is no such referral.'],
  DUPLICATE_PATIENT: [409, 'This person seems to be registered already. Send allow_duplicate if they are not.'],
  PATIENT_MERGED: [409, 'This record was merged into another. Use that one.'],
  RESIDENT_ALREADY_LINKED: [409, 'The patient or the resident is already linked to someone else.'],
  PROVIDER_EXISTS: [409, 'This user is a provider already.'],
  DOUBLE_BOOKING: [409, 'The provider or the patient has another appointment at that time.'],
  APPOINTMENT_NOT_DUE: [409, 'It is too early for this: the appointment has not come yet.'],
  PROVIDER_AWAY: [409, 'The provider has time off on that day.'],
  OUTSIDE_WORKING_HOURS: [
    422,
    "That time is outside the provider's hours. Send allow_outside_hours to book it anyway.",
  ],
} as const;
