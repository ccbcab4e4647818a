import { type FacilityType, rhBedAssigned, rhBedReleased } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, Refusal, refuse } from '@hearth/platform';
import {
  type EndedStay,
  endSpan,
  freeAgainFrom,
  lastFreedOn,
  type Redating,
  redate,
  type Span,
  withSpan,
} from '../episodes/stay.ts';

interface Place {
  readonly residenceId: string;
  readonly facilityType: FacilityType;
  readonly siteId?: string;
  readonly label: string;
  readonly room?: { readonly id: string; readonly number: string; readonly unitLabel?: string };
  readonly openedOn: string;
}

export interface Hold {
  readonly id: string;
  /** Without one, nobody can be admitted while it lasts. */
  readonly residentId?: string;
  readonly until: string;
  /** Set when the hold is the waitlist's offer, which only the waitlist can end. */
  readonly isOffer?: boolean;
}

export const outageReasons = ['repair', 'cleaning', 'infection_control', 'staffing', 'other'] as const;

export interface Outage {
  readonly id: string;
  readonly from: string;
  readonly reason: (typeof outageReasons)[number];
}

export interface Bed extends Place {
  readonly id: string;
  /** The stay that holds the bed and has no discharge date yet. */
  readonly episodeId?: string;
  readonly availableFrom?: string;
  readonly spans: readonly Span[];
  readonly hold?: Hold;
  readonly outage?: Outage;
}

export const added = internal('rh_bed_added').of<Place>();
export const assigned = published(rhBedAssigned);
export const released = published(rhBedReleased);
export const redated = internal('rh_bed_stay_redated').of<{ spans: Span[] }>();
export const held = internal('rh_bed_held').of<Hold>();
export const holdEnded = internal('rh_bed_hold_ended').of<object>();
export const takenOut = internal('rh_bed_taken_out_of_service').of<Outage>();
export const restored = internal('rh_bed_restored').of<Outage & { until: string }>();

export const bed = aggregate<Bed>('bed', { notFound: 'BED_NOT_FOUND', siteOf: ({ siteId }) => siteId })
  .startsWith(added, ({ streamId, data }) => ({ id: streamId, ...data, spans: [] }))
  .on(assigned, (state, { data: { episode_id: episodeId, occupied_from, assigned_at } }) => ({
    ...state,
    episodeId,
    hold: undefined,
    spans: withSpan(state.spans, { episodeId, from: occupied_from ?? assigned_at.slice(0, 10) }),
  }))
  .on(released, (state, { data }) => ({
    ...state,
    episodeId: undefined,
    availableFrom: data.available_from,
    spans: endSpan(state.spans, data.available_from),
  }))
  .on(redated, (state, { data: { spans } }) => ({ ...state, spans, availableFrom: lastFreedOn(spans) }))
  .on(held, (state, { data }) => ({ ...state, hold: data }))
  .on(holdEnded, (state) => ({ ...state, hold: undefined }))
  .on(takenOut, (state, { data }) => ({ ...state, outage: data }))
  .on(restored, (state) => ({ ...state, outage: undefined }));

type BedDecision = Decision<EventOf<typeof bed>>;

const about = ({ id, residenceId, facilityType }: Bed, episodeId: string) => ({
  episode_id: episodeId,
  bed_id: id,
  residence_id: residenceId,
  facility_type: facilityType,
});

/** Why the bed cannot be had from this day on, by this resident or by anyone. */
export function whyNotFree(state: Bed, from: string, residentId?: string, field = 'admission_date') {
  const { episodeId, availableFrom = from, hold, outage } = state;
  if (episodeId) return refuse('BED_OCCUPIED', { field: 'bed_id' });
  if (from < availableFrom) return refuse('BED_OCCUPIED', { field, available_from: availableFrom });
  if (outage) return refuse('BED_OUT_OF_SERVICE', { field: 'bed_id' });
  if (hold && !(residentId && hold.residentId === residentId))
    return refuse('BED_HELD', { field: 'bed_id', held_until: hold.until });
  return undefined;
}

export interface Assign {
  readonly episodeId: string;
  readonly residentId: string;
  readonly from: string;
  /** The request's name for `from`. */
  readonly field?: string;
}

export function assign(state: Bed, { episodeId, residentId, from, field }: Assign, now: string): BedDecision {
  return (
    whyNotFree(state, from, residentId, field) ?? [
      assigned({ ...about(state, episodeId), assigned_at: now, occupied_from: from }),
    ]
  );
}

export function release(state: Bed, stay: EndedStay, now: string): BedDecision {
  return [
    released({
      ...about(state, stay.episodeId),
      released_at: now,
      available_from: freeAgainFrom(state.availableFrom, stay),
    }),
  ];
}

export function redateBed(state: Bed, stay: Redating & { today: string }): BedDecision {
  const { today, ...span } = stay;
  const spans = redate(state.spans, span, 'BED_OCCUPIED');
  if (spans instanceof Refusal) return spans;
  if (span.until && span.until > today) {
    if (state.outage) return refuse('BED_OUT_OF_SERVICE', { field: 'discharge_date' });
    if (state.hold) return refuse('BED_HELD', { field: 'discharge_date', held_until: state.hold.until });
  }
  return [redated({ spans })];
}

export const hold = (state: Bed, { today, ...details }: Hold & { today: string }): BedDecision =>
  whyNotFree(state, today, undefined, 'bed_id') ?? [held(details)];

/** A later hold is left alone. */
export const endHold = (state: Bed, holdId: string): BedDecision => (state.hold?.id === holdId ? [holdEnded({})] : []);

export function liftHold(state: Bed): BedDecision {
  if (state.hold?.isOffer) return refuse('BED_ON_OFFER');
  return state.hold ? [holdEnded({})] : [];
}

export const takeOut = (state: Bed, outage: Outage): BedDecision =>
  whyNotFree(state, outage.from, undefined, 'bed_id') ?? [takenOut(outage)];

export const restore = ({ outage }: Bed, today: string): BedDecision =>
  outage ? [restored({ ...outage, until: today })] : [];
