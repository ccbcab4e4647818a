import { addDays, addMinutes, dayIn, inUtc, outOfRange, timeZoneOf, type Work } from '@hearth/platform';
import { currentIdOf } from '../patients/patient.ts';
import { provider, type Span, shiftsOn, unavailable } from '../providers/provider.ts';
import { hold, openings, release, slotsAround } from './agenda.ts';
import { type Appointment, appointment, book, type Purpose, type Timing } from './appointment.ts';

export const DEFAULT_MINUTES = 50;
const MAX_DAYS_AWAY = 366;

export interface Wish {
  readonly provider_id: string;
  readonly starts_at: string;
  readonly duration_minutes?: number;
  readonly allow_outside_hours?: boolean;
}

export async function timingOf(work: Work, wish: Wish): Promise<Timing> {
  const who = await work.load(provider, wish.provider_id);
  const today = work.now.slice(0, 10);
  const [earliest, latest] = [addDays(today, -MAX_DAYS_AWAY), addDays(today, MAX_DAYS_AWAY)];
  const farOff = outOfRange('starts_at', wish.starts_at.slice(0, 10), earliest, latest);
  if (farOff) throw farOff;
  const timeZone = await timeZoneOf(work, who.site_id);
  const starts_at = inUtc(wish.starts_at);
  const span = { starts_at, ends_at: addMinutes(starts_at, wish.duration_minutes ?? DEFAULT_MINUTES) };
  const day = dayIn(timeZone, starts_at);
  const refusal = unavailable(who, { ...span, timeZone, day, mayBeOutsideHours: wish.allow_outside_hours });
  if (refusal) throw refusal;
  return { ...span, provider_id: who.provider_id, site_id: who.site_id, appointment_date: day };
}

export async function holdTime(work: Work, { appointment_id, starts_at, ends_at, ...visit }: Appointment) {
  const slot = { appointmentId: appointment_id, starts_at, ends_at };
  await hold(work, visit.provider_id, { ...slot, isShared: visit.visit_type === 'group' });
  await hold(work, visit.heldFor, slot);
}

export async function releaseTime(work: Work, visit: Appointment) {
  for (const personId of [visit.provider_id, visit.heldFor]) await release(work, personId, visit, visit.appointment_id);
}

export async function bookVisit(work: Work, wish: Wish, purpose: Purpose) {
  const patient_id = await currentIdOf(work, purpose.patient_id);
  const id = work.newId();
  const outcome = await work.start(appointment, id, book, {
    id,
    ...purpose,
    patient_id,
    ...(await timingOf(work, wish)),
  });
  await holdTime(work, outcome.state);
  return outcome;
}

interface Search {
  readonly providerId: string;
  readonly day: string;
  readonly minutes: number;
  /** Leaves out the times at which this patient is busy. */
  readonly patientId?: string;
}

/** The times, still to come, at which a provider is free on a day. */
export async function freeTimes(work: Work, { providerId, day, minutes, patientId }: Search): Promise<Span[]> {
  const who = await work.load(provider, providerId);
  const found = new Map<string, Span>();
  for (const shift of shiftsOn(who, await timeZoneOf(work, who.site_id), day)) {
    const people = patientId ? [providerId, patientId] : [providerId];
    const busy = await Promise.all(people.map((id) => slotsAround(work, id, shift)));
    for (const span of openings(shift, busy.flat(), minutes))
      if (span.starts_at > work.now) found.set(span.starts_at, span);
  }
  return [...found.values()].sort((one, other) => one.starts_at.localeCompare(other.starts_at));
}
