import { appointmentScheduled, type appointmentStatuses, type telehealthModalities } from '@hearth/contracts';
import { about, aggregate, type Decision, type EventOf, internal, published, type Row, refuse } from '@hearth/platform';
import type { appointmentsModel } from '../../prisma/generated/models.ts';
import { moved, withData } from '../patients/patient.ts';
import { unless } from '../records/guards.ts';

export type Modality = (typeof telehealthModalities)[number];

export interface Appointment extends Row<appointmentsModel> {
  readonly status: (typeof appointmentStatuses)[number];
  readonly telehealth_modality?: Modality;
  /** The patient on whose agenda the time is held, who may since have been merged into another. */
  readonly heldFor: string;
}

export type Timing = Pick<Appointment, 'provider_id' | 'site_id' | 'appointment_date' | 'starts_at' | 'ends_at'>;
export type Purpose = Pick<Appointment, 'patient_id' | 'visit_type' | 'telehealth_modality' | 'note'>;

export const booked = internal('pm_appointment_booked').of<Timing & Purpose>().withPersonal<{ note?: string }>();
export const rescheduled = internal('pm_appointment_rescheduled').of<Timing>();
export const scheduled = published(appointmentScheduled);
export const arrived = internal('pm_appointment_arrived').of<{ encounter_id: string }>();
export const ended = internal('pm_appointment_ended').of<Pick<Appointment, 'status'>>();

export const appointment = aggregate<Appointment>('appointment', {
  notFound: 'APPOINTMENT_NOT_FOUND',
  siteOf: ({ site_id }) => site_id,
})
  .startsWith(booked, ({ streamId, data, personal }) => ({
    appointment_id: streamId,
    ...data,
    ...personal,
    status: 'scheduled',
    heldFor: data.patient_id,
  }))
  .on(rescheduled, (state, { data }) => ({ ...state, ...data, site_id: data.site_id, heldFor: state.patient_id }))
  .on(scheduled)
  .on(arrived, (state, { data }) => ({ ...state, ...data, status: 'checked_in' }))
  .on(ended, withData)
  .on(moved, withData);

type AppointmentDecision = Decision<EventOf<typeof appointment>>;

const announce = (appointment_id: string, patient_id: string, { provider_id, starts_at, ends_at }: Timing) =>
  scheduled({ appointment_id, patient_id, provider_id, start_datetime: starts_at, end_datetime: ends_at });

export const book = (_: unknown, { id, note, ...visit }: Timing & Purpose & { id: string }): AppointmentDecision => [
  booked(visit, about(visit.patient_id, { note })),
  announce(id, visit.patient_id, visit),
];

export const reschedule = (state: Appointment, timing: Timing): AppointmentDecision =>
  unless(state, 'scheduled') ?? [rescheduled(timing), announce(state.appointment_id, state.patient_id, timing)];

const tooEarly = (earliest: string) => refuse('APPOINTMENT_NOT_DUE', { earliest });

export function checkIn(state: Appointment, arrival: { encounter_id: string; today: string }): AppointmentDecision {
  if (arrival.today < state.appointment_date) return unless(state, 'scheduled') ?? tooEarly(state.appointment_date);
  return unless(state, 'scheduled') ?? [arrived({ encounter_id: arrival.encounter_id })];
}

export const cancel = (state: Appointment): AppointmentDecision =>
  unless(state, 'scheduled') ?? [ended({ status: 'cancelled' })];

export const markNoShow = (state: Appointment, _: undefined, now: string): AppointmentDecision =>
  unless(state, 'scheduled') ?? (now < state.starts_at ? tooEarly(state.starts_at) : [ended({ status: 'no_show' })]);
