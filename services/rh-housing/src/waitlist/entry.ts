import { rhApplicantWaitlisted, rhBedOffered, rhWaitlistEntryClosed } from '@hearth/contracts';
import { about, aggregate, type Decision, type EventOf, internal, published, type Row, refuse } from '@hearth/platform';
import type { waitlist_entriesModel } from '../../prisma/generated/models.ts';
import { siteOf } from '../episodes/stay-record.ts';

export const entryStatuses = ['waiting', 'offered', 'admitted', 'withdrawn'] as const;

export interface Entry extends Row<waitlist_entriesModel> {
  readonly status: (typeof entryStatuses)[number];
  readonly offeredResidenceId?: string;
}

export type Wish = Pick<Entry, 'resident_profile_id' | 'lead_id' | 'site_id' | 'residence_id' | 'is_urgent'>;

/** A bed that someone has passed over is not offered to them again, for as long as it is among the last of these. */
const REMEMBERED_OFFERS = 50;

export const joined = internal('rh_waitlist_joined').of<Wish>().withPersonal<{ note?: string }>();
export const linked = internal('rh_waitlist_lead_linked').of<{ lead_id: string }>();
export const waitlisted = published(rhApplicantWaitlisted);
export const offered = published(rhBedOffered);
export const closed = published(rhWaitlistEntryClosed);

const NO_OFFER = { offered_bed_id: undefined, offer_expires_at: undefined };

export const entry = aggregate<Entry>('waitlist_entry', {
  notFound: 'WAITLIST_ENTRY_NOT_FOUND',
  siteOf,
  isSharedWithoutSite: true,
})
  .startsWith(joined, ({ streamId, data, personal, recordedAt }) => ({
    waitlist_entry_id: streamId,
    ...data,
    ...personal,
    status: 'waiting',
    joined_at: recordedAt,
    passed_bed_ids: [],
  }))
  .on(linked, (state, { data }) => ({ ...state, ...data }))
  .on(offered, (state, { data }) => ({
    ...state,
    status: 'offered',
    offered_bed_id: data.bed_id,
    offeredResidenceId: data.residence_id,
    offer_expires_at: data.expires_at,
  }))
  .on(waitlisted, (state) => ({
    ...state,
    ...NO_OFFER,
    status: 'waiting',
    passed_bed_ids: state.passed_bed_ids.concat(state.offered_bed_id ?? []).slice(-REMEMBERED_OFFERS),
  }))
  .on(closed, (state, { data }) => ({ ...state, ...NO_OFFER, status: data.outcome, episode_id: data.episode_id }));

type EntryDecision = Decision<EventOf<typeof entry>>;

const idsOf = ({ waitlist_entry_id, resident_profile_id, lead_id }: Entry) => ({
  waitlist_entry_id,
  resident_profile_id,
  lead_id,
});

export const isOpen = ({ status }: Entry) => status === 'waiting' || status === 'offered';

export const join = (existing: Entry | undefined, { note, ...wish }: Wish & { note?: string }): EntryDecision =>
  existing ? [] : [joined(wish, about(wish.resident_profile_id, { note }))];

export interface FreeBed {
  readonly bed_id: string;
  readonly residence_id: string;
  readonly site_id?: string;
}

export const suits = (wish: Pick<Entry, 'site_id' | 'residence_id' | 'passed_bed_ids'>, bed: FreeBed) =>
  (!wish.site_id || wish.site_id === bed.site_id) &&
  (!wish.residence_id || wish.residence_id === bed.residence_id) &&
  !wish.passed_bed_ids.includes(bed.bed_id);

export function offer(state: Entry, { bed_id, residence_id, until }: FreeBed & { until: string }): EntryDecision {
  if (state.status !== 'waiting') return refuse('WAITLIST_ENTRY_CLOSED');
  return [offered({ ...idsOf(state), bed_id, residence_id, expires_at: until })];
}

/** For someone who was already waiting when their lead was converted. The lead is told how things stand. */
export function link(state: Entry, lead_id: string): EntryDecision {
  const ids = { ...idsOf(state), lead_id };
  const { offered_bed_id: bed_id, offeredResidenceId: residence_id, offer_expires_at: expires_at } = state;
  const standing =
    bed_id && residence_id && expires_at
      ? offered({ ...ids, bed_id, residence_id, expires_at })
      : waitlisted({ ...ids, reason: 'no_bed_available' });
  return [linked({ lead_id }), standing];
}

export const findNoBed = (state: Entry): EntryDecision =>
  state.status === 'waiting' ? [waitlisted({ ...idsOf(state), reason: 'no_bed_available' })] : [];

/** The person keeps their place in the queue. */
export const decline = (state: Entry): EntryDecision =>
  state.status === 'offered' ? [waitlisted({ ...idsOf(state), reason: 'offer_declined' })] : refuse('NO_BED_ON_OFFER');

export const expire = (state: Entry, bedId: string): EntryDecision =>
  state.offered_bed_id === bedId ? [waitlisted({ ...idsOf(state), reason: 'offer_expired' })] : [];

export const withdraw = (state: Entry): EntryDecision =>
  isOpen(state) ? [closed({ ...idsOf(state), outcome: 'withdrawn' })] : refuse('WAITLIST_ENTRY_CLOSED');

export const place = (state: Entry, episodeId: string): EntryDecision =>
  isOpen(state) ? [closed({ ...idsOf(state), outcome: 'admitted', episode_id: episodeId })] : [];
