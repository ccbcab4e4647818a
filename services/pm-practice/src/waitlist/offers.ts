import { addMinutes, dayIn, invalid, timeZoneOf, type Work } from '@hearth/platform';
import { overlap, slotsAround } from '../appointments/agenda.ts';
import type { Appointment } from '../appointments/appointment.ts';
import { provider, unavailable } from '../providers/provider.ts';
import { unless } from '../records/guards.ts';
import type { Db } from '../toolkit.ts';
import { type Entry, entry, left, offered } from './entry.ts';

const CANDIDATES = 50;
const SHORTEST_VISIT_MINUTES = 15;

export const IN_TURN = [{ is_urgent: 'desc' }, { joined_at: 'asc' }] as const;

type Time = Pick<Appointment, 'provider_id' | 'starts_at'>;

async function isFree(work: Work, { provider_id, starts_at }: Time): Promise<boolean> {
  const span = { starts_at, ends_at: addMinutes(starts_at, SHORTEST_VISIT_MINUTES) };
  const who = await work.load(provider, provider_id);
  const timeZone = await timeZoneOf(work, who.site_id);
  if (starts_at <= work.now || unavailable(who, { ...span, timeZone, day: dayIn(timeZone, starts_at) })) return false;
  return !(await slotsAround(work, provider_id, span)).some((slot) => overlap(slot, span));
}

/** Offers a freed time to the first in line, or to the next after one who passed it up. It is not held for them. */
export async function offerTime(work: Work<Db>, time: Time, after?: Entry): Promise<void> {
  const { provider_id, starts_at } = time;
  if (!(await isFree(work, time))) return;
  const behind = after && [
    { is_urgent: after.is_urgent, joined_at: { gt: after.joined_at } },
    ...(after.is_urgent ? [{ is_urgent: false }] : []),
  ];
  const line = await work.query(`line for ${provider_id} ${after?.waitlist_entry_id}`, (db) =>
    db.waitlist_entries.findMany({
      where: {
        status: 'waiting',
        AND: [{ OR: [{ provider_id }, { provider_id: null }] }, behind ? { OR: behind } : {}],
      },
      orderBy: [...IN_TURN],
      take: CANDIDATES,
    }),
  );
  for (const { waitlist_entry_id } of line) {
    if ((await work.load(entry, waitlist_entry_id)).status !== 'waiting') continue;
    await work.append(entry, waitlist_entry_id, offered({ waitlist_entry_id, provider_id, start_datetime: starts_at }));
    return;
  }
}

/** Takes someone off the list, as they now have this appointment. */
export async function seat(work: Work, entryId: string, { appointment_id, patient_id }: Appointment): Promise<void> {
  const state = await work.load(entry, entryId);
  const refusal = unless(state, 'waiting', 'offered');
  if (refusal) throw refusal;
  if ((state.patient_id ?? patient_id) !== patient_id)
    throw invalid([{ field: 'waitlist_entry_id', problem: "is another patient's" }]);
  await work.append(entry, entryId, left({ status: 'booked', appointment_id, patient_id }));
}
