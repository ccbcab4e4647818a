import { rhBedReleased } from '@hearth/contracts';
import {
  addMinutes,
  moduleSetting,
  plain,
  settingOf,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { bed, endHold, hold, whyNotFree } from '../beds/bed.ts';
import { resident } from '../residents/resident.ts';
import { type Db, job, react, timer } from '../toolkit.ts';
import { type Entry, entry, expire, type FreeBed, findNoBed, offer, place, suits } from './entry.ts';

export const offerHours = moduleSetting({
  key: 'rh.offer_hours',
  description: 'How long a bed is held for someone on the waitlist',
  default: 48,
  minimum: 1,
  maximum: 336,
});

const MAX_CONSIDERED = 5000;
const MAX_OFFERS_PER_RUN = 100;

async function candidates(db: Db) {
  const waiting = await db.waitlist_entries.findMany({
    where: { status: 'waiting' },
    orderBy: [{ is_urgent: 'desc' }, { joined_at: 'asc' }, { waitlist_entry_id: 'asc' }],
    take: MAX_CONSIDERED,
  });
  if (waiting.length === 0) return undefined;
  const free = await db.beds.findMany({
    where: { open_episode_id: null, held_until_at: null, out_of_service_reason: null },
    orderBy: { bed_id: 'asc' },
    take: MAX_CONSIDERED,
  });
  return { waiting: waiting.map(plain), free: free.map(plain) };
}

/** The views only suggest. The streams decide, and an offer appends to both, so no bed and no person gets two. */
async function offerOneOf(work: Work, entryId: string, beds: readonly FreeBed[]): Promise<string | undefined> {
  const state = await work.load(entry, entryId);
  const person = await work.load(resident, state.resident_profile_id);
  if (state.status !== 'waiting' || person.episodeId || !person.details) return undefined;
  for (const each of beds.filter((one) => suits(state, one))) {
    const today = await todayAt(work, each.site_id);
    if (whyNotFree(await work.load(bed, each.bed_id), today)) continue;
    const until = addMinutes(work.now, 60 * (await settingOf(work, offerHours)));
    await work.execute(bed, each.bed_id, hold, { id: entryId, residentId: person.id, until, isOffer: true, today });
    await work.execute(entry, entryId, offer, { ...each, until });
    work.schedule(expireOffer, { entryId, bedId: each.bed_id }, until);
    return each.bed_id;
  }
  return undefined;
}

/** Runs after each commit that frees a bed or adds to the queue, so of two at once the later one sees both. */
export const offerBeds = job<{ joinedId?: string }>('offer_beds', async ({ joinedId }, { read, finish }) => {
  const found = await read(candidates);
  if (!found) return;
  await finish(async (work) => {
    const taken = new Set<string>();
    for (const wish of found.waiting) {
      if (taken.size >= MAX_OFFERS_PER_RUN) return work.schedule(offerBeds, { joinedId });
      const beds = found.free.filter((each) => !taken.has(each.bed_id) && suits(wish, each));
      const bedId = beds.length > 0 && (await offerOneOf(work, wish.waitlist_entry_id, beds));
      if (bedId) taken.add(bedId);
    }
    if (joinedId) await work.execute(entry, joinedId, findNoBed, undefined);
  });
});

export async function offerBedsFrom(work: Work, siteId: string | undefined, day: string): Promise<void> {
  const at = startOfDay(await timeZoneOf(work, siteId), day);
  work.schedule(offerBeds, {}, at > work.now ? at : undefined);
}

/** Gives up the bed that was on offer, so that the next in the queue can have it. */
export async function endOffer(work: Work, { waitlist_entry_id, offered_bed_id }: Entry): Promise<void> {
  if (!offered_bed_id) return;
  await work.execute(bed, offered_bed_id, endHold, waitlist_entry_id);
  work.schedule(offerBeds, {});
}

export const expireOffer = timer<{ entryId: string; bedId: string }>('expire_offer', async (ids, work) => {
  const before = await work.load(entry, ids.entryId);
  const { events } = await work.execute(entry, ids.entryId, expire, ids.bedId);
  if (events.length > 0) await endOffer(work, before);
});

/** Apart from the admission, as whoever admits may have no rights at the site where another bed was on offer. */
export const closeOnAdmission = timer<{ entryId: string; episodeId: string }>(
  'close_waitlist_entry',
  async (ids, work) => {
    await endOffer(work, await work.load(entry, ids.entryId));
    await work.execute(entry, ids.entryId, place, ids.episodeId);
  },
);

export const offerFreedBed = react(rhBedReleased, async ({ payload, metadata }, work) => {
  const isFreeLater = payload.available_from > (await todayAt(work, metadata.site_id));
  const waiting = await work.query('anyone waiting', (db) =>
    db.waitlist_entries.findFirst({ where: { status: { in: ['waiting', 'offered'] } } }),
  );
  if (waiting || isFreeLater) await offerBedsFrom(work, metadata.site_id, payload.available_from);
});
