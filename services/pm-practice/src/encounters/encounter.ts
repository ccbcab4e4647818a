import { encounterCompleted, telehealthSessionCompleted, telehealthSessionStarted } from '@hearth/contracts';
import {
  about,
  addMinutes,
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  internal,
  published,
  type Row,
} from '@hearth/platform';
import type { encountersModel } from '../../prisma/generated/models.ts';
import type { Modality } from '../appointments/appointment.ts';
import { moved, withData } from '../patients/patient.ts';
import { unless } from '../records/guards.ts';

export interface Encounter extends Row<encountersModel> {
  readonly telehealth_modality?: Modality;
}

export type Opening = Omit<Encounter, 'status' | 'ended_at'>;

export const opened = internal('pm_encounter_opened').of<Opening>().withPersonal<Pick<Encounter, 'patient_location'>>();
export const closed = internal('pm_encounter_closed').of<{ ended_at: string }>();
export const completed = published(encounterCompleted);
export const connected = published(telehealthSessionStarted);
export const disconnected = published(telehealthSessionCompleted);

export const encounter = aggregate<Encounter>('encounter', {
  notFound: 'ENCOUNTER_NOT_FOUND',
  siteOf: ({ site_id }) => site_id,
})
  .startsWith(opened, ({ data, personal }) => ({ ...data, ...personal, status: 'in_progress' }))
  .on(closed, withData)
  .on(completed, (state) => ({ ...state, status: 'completed' }))
  .on(connected)
  .on(disconnected)
  .on(moved, withData);

type EncounterDecision = Decision<EventOf<typeof encounter>>;

/** An appointment has one encounter, whose id is known before it begins. */
export const encounterIdOf = (appointmentId: string) => derivedId(appointmentId, 'encounter');

const sessionOf = ({ encounter_id, appointment_id, telehealth_modality }: Opening) =>
  appointment_id &&
  telehealth_modality && {
    session_id: derivedId(encounter_id, 'session'),
    appointment_id,
    encounter_id,
    telehealth_modality,
  };

export function open(
  _: unknown,
  { platform = 'other', patient_location, ...visit }: Opening & { platform?: string },
): EncounterDecision {
  const session = sessionOf(visit);
  return [
    opened(visit, about(visit.patient_id, { patient_location })),
    ...(session ? [connected({ ...session, platform })] : []),
  ];
}

const MAX_MINUTES = 24 * 60;

/** Without a length, it ends now. */
export function complete(state: Encounter, minutes: number | undefined, now: string): EncounterDecision {
  const { encounter_id, patient_id, appointment_id, started_at } = state;
  const elapsed = Math.max(0, Math.round((Date.parse(now) - Date.parse(started_at)) / 60_000));
  // One that was left open overnight has no known length.
  const duration_minutes = minutes ?? (elapsed <= MAX_MINUTES ? elapsed : undefined);
  const session = sessionOf(state);
  const is_audio_only = state.telehealth_modality === 'audio_only';
  return (
    unless(state, 'in_progress') ?? [
      closed({ ended_at: minutes === undefined ? now : addMinutes(started_at, minutes) }),
      ...(session ? [disconnected({ ...session, is_audio_only, duration_minutes })] : []),
      completed({ encounter_id, patient_id, appointment_id, status: 'completed' }),
    ]
  );
}
