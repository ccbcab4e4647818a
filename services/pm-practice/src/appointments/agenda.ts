import {
  addMinutes,
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  internal,
  refuse,
  type Work,
} from '@hearth/platform';
import type { Span } from '../providers/provider.ts';

export interface Slot extends Span {
  readonly appointmentId: string;
  /** A provider may have many of these at exactly the same time. */
  readonly isShared?: boolean;
}

export const taken = internal('pm_slot_taken').of<Slot>();
export const freed = internal('pm_slot_freed').of<{ appointmentId: string }>();

/** One person's appointments on one UTC day. Two bookings that could clash append to one stream, so one of them loses. */
export const agenda = aggregate<readonly Slot[]>('agenda')
  .startsWith(taken, ({ data }, slots = []) => [...slots, data])
  .on(freed, (slots, { data }) => slots.filter(({ appointmentId }) => appointmentId !== data.appointmentId));

export const overlap = (one: Span, other: Span) => one.starts_at < other.ends_at && other.starts_at < one.ends_at;

const isOneGroup = (one: Slot, other: Slot) =>
  one.isShared && other.isShared && one.starts_at === other.starts_at && one.ends_at === other.ends_at;

export function take(slots: readonly Slot[] = [], slot: Slot): Decision<EventOf<typeof agenda>> {
  const clash = slots.find((each) => overlap(each, slot) && !isOneGroup(each, slot));
  return clash ? refuse('DOUBLE_BOOKING', { appointment_id: clash.appointmentId }) : [taken(slot)];
}

/** No span is longer than a day. */
const agendaIds = (personId: string, { starts_at, ends_at }: Span) =>
  [...new Set([starts_at.slice(0, 10), ends_at.slice(0, 10)])].map((day) => derivedId('agenda', personId, day));

export async function hold(work: Work, personId: string, slot: Slot): Promise<void> {
  for (const id of agendaIds(personId, slot)) await work.start(agenda, id, take, slot);
}

export async function release(work: Work, personId: string, span: Span, appointmentId: string): Promise<void> {
  for (const id of agendaIds(personId, span)) await work.append(agenda, id, freed({ appointmentId }));
}

export async function slotsAround(work: Work, personId: string, span: Span): Promise<Slot[]> {
  const days = await Promise.all(agendaIds(personId, span).map((id) => work.find(agenda, id)));
  return days.flatMap((slots) => slots ?? []);
}

const STEP_MINUTES = 15;

/** Every start, on the quarter hour from the shift's, at which a visit of this length fits. */
export function openings(shift: Span, busy: readonly Span[], minutes: number): Span[] {
  const found: Span[] = [];
  for (let starts_at = shift.starts_at; ; starts_at = addMinutes(starts_at, STEP_MINUTES)) {
    const span = { starts_at, ends_at: addMinutes(starts_at, minutes) };
    if (span.ends_at > shift.ends_at) return found;
    if (!busy.some((each) => overlap(each, span))) found.push(span);
  }
}
