import {
  clAssessmentCompleted,
  clGroupEncountersApproved,
  clIntakeFinalized,
  clinicalNoteFinalized,
  peerEncounterFinalized,
  type SignedService,
} from '@hearth/contracts';
import { dayIn, derivedId, timeZoneOf, type Work } from '@hearth/platform';
import { appointment } from '../appointments/appointment.ts';
import { primaryOn } from '../coverages/coverage.ts';
import { encounter, encounterIdOf } from '../encounters/encounter.ts';
import { rateFor } from '../fees/fee.ts';
import { currentIdOf } from '../patients/patient.ts';
import { facilityOn } from '../stays/stay.ts';
import { type Db, job, react } from '../toolkit.ts';
import type { Capture, Service } from './charge.ts';
import { placeFor } from './coding.ts';
import { captureCharge } from './pricing.ts';

const INTAKE_CODE = '90791';
const INSTRUMENT_CODE = '96127';

interface Visit extends Omit<Capture, 'service'>, Omit<Service, 'place' | 'modality' | 'modifiers'> {
  /** What the charge is for, if there is no encounter. */
  readonly recordId: string;
  readonly modifiers?: readonly string[];
  readonly place?: string;
  readonly isRemote?: boolean;
}

/** A charge's id comes from its encounter, so whichever record of a visit comes first makes its one charge. */
export async function chargeVisit(work: Work<Db>, visit: Visit) {
  const { recordId, code, minutes, modifiers = [], noteId, place: documented, isRemote, ...facts } = visit;
  const patient_id = await currentIdOf(work, facts.patient_id);
  const met = facts.encounter_id ? await work.find(encounter, facts.encounter_id) : undefined;
  const modality = met?.telehealth_modality ?? (isRemote ? 'audio_video' : undefined);
  const isAtHome = met?.patient_location ? met.patient_location === 'home' : undefined;
  const place = placeFor({
    modality,
    isAtHome,
    documented,
    facility: await facilityOn(work, patient_id, facts.service_date),
  });
  return captureCharge(work, derivedId(facts.encounter_id ?? recordId, 'charge'), {
    ...facts,
    patient_id,
    encounter_id: met?.encounter_id,
    site_id: met?.site_id ?? facts.site_id,
    service: { code, minutes, modifiers, modality, place, noteId },
  });
}

interface Attendance {
  readonly noteId: string;
  readonly encounter_id: string;
  readonly code: string;
  readonly modifiers: readonly string[];
}

/** The approval of a group says neither when it met nor who led it. */
export const chargeAttendance = job<Attendance>('charge_group_attendance', async (attendance, { api, finish }) => {
  const note = await (await api()).get<SignedService>(`/cl/service/notes/${attendance.noteId}`);
  const { patient_id, provider_id, site_id, service_date } = note;
  const service = { minutes: note.duration_minutes, place: note.place_of_service, isRemote: note.is_telehealth };
  await finish((work) =>
    chargeVisit(work, {
      ...attendance,
      ...service,
      recordId: note.note_id,
      source: 'group',
      patient_id,
      provider_id,
      site_id,
      service_date,
    }),
  );
});

export const reactions = [
  react(clinicalNoteFinalized, ({ payload, metadata }, work) =>
    chargeVisit(work, {
      source: payload.is_group ? 'group' : 'note',
      recordId: payload.note_id,
      noteId: payload.note_id,
      encounter_id: payload.encounter_id,
      patient_id: payload.patient_id,
      provider_id: payload.provider_id,
      site_id: metadata.site_id,
      service_date: payload.service_date,
      code: payload.cpt_code,
      minutes: payload.duration_minutes,
      modifiers: payload.modifiers,
      place: payload.place_of_service,
      isRemote: payload.is_telehealth,
    }),
  ),

  react(peerEncounterFinalized, ({ payload, metadata }, work) =>
    chargeVisit(work, {
      source: 'peer',
      recordId: payload.peer_encounter_id,
      noteId: payload.peer_encounter_id,
      encounter_id: payload.encounter_id,
      patient_id: payload.chart_id,
      provider_id: payload.peer_provider_id,
      site_id: metadata.site_id,
      service_date: payload.service_date,
      code: payload.hcpcs_code,
      minutes: payload.duration_minutes,
    }),
  ),

  react(clGroupEncountersApproved, async ({ payload }, { schedule }) => {
    for (const { generation_id, encounter_id, proposed_cpt_code, modifiers } of payload.approved_generations)
      schedule(chargeAttendance, { noteId: generation_id, encounter_id, code: proposed_cpt_code, modifiers });
  }),

  react(clIntakeFinalized, async ({ payload, metadata: { site_id, timestamp } }, work) => {
    const encounter_id = payload.appointment_id && encounterIdOf(payload.appointment_id);
    const booked = payload.appointment_id ? await work.find(appointment, payload.appointment_id) : undefined;
    await chargeVisit(work, {
      source: 'intake',
      recordId: payload.intake_assessment_id,
      encounter_id,
      patient_id: payload.patient_id,
      provider_id: payload.clinician_id,
      site_id,
      service_date: booked?.appointment_date ?? dayIn(await timeZoneOf(work, site_id), timestamp),
      code: INTAKE_CODE,
    });
  }),

  // Many payers count an instrument as part of the visit, so it is charged only where there is a fee for it.
  react(clAssessmentCompleted, async ({ payload, metadata: { site_id } }, work) => {
    const patient_id = await currentIdOf(work, payload.chart_id);
    const service_date = dayIn(await timeZoneOf(work, site_id), payload.completed_at);
    const payerId = (await primaryOn(work, patient_id, service_date))?.payer_id;
    if (!(await rateFor(work, INSTRUMENT_CODE, service_date, payerId))) return;
    const facts = { patient_id, provider_id: payload.completed_by, site_id, service_date };
    await chargeVisit(work, { ...facts, source: 'assessment', recordId: payload.assessment_id, code: INSTRUMENT_CODE });
  }),
];
