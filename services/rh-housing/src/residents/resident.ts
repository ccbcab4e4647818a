import { aggregate, type Decision, type EventOf, internal, outOfRange, Refusal, refuse } from '@hearth/platform';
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

export interface Details {
  readonly first_name: string;
  readonly last_name: string;
  readonly date_of_birth: string;
  readonly email?: string;
  readonly phone?: string;
}

export interface Resident {
  readonly id: string;
  /** Missing once the person is erased. */
  readonly details: Details | undefined;
  /** The stay that has no discharge date yet. */
  readonly episodeId?: string;
  readonly freeFrom?: string;
  readonly spans: readonly Span[];
  readonly waitlistEntryId?: string;
  /** Of their latest stay. */
  readonly siteId?: string;
}

export const registered = internal('rh_resident_registered').of<object>().withPersonal<Details>();
export const corrected = internal('rh_resident_corrected').of<object>().withPersonal<Details>();
export const movedIn = internal('rh_resident_moved_in').of<{ episodeId: string; from: string; siteId?: string }>();
export const movedOut = internal('rh_resident_moved_out').of<{ episodeId: string; freeFrom: string }>();
export const relocated = internal('rh_resident_relocated').of<{ siteId?: string }>();
export const redated = internal('rh_resident_stay_redated').of<{ spans: Span[] }>();
export const queued = internal('rh_resident_queued').of<{ waitlistEntryId: string }>();
export const unqueued = internal('rh_resident_unqueued').of<object>();

export const resident = aggregate<Resident>('resident', {
  notFound: 'RESIDENT_NOT_FOUND',
  siteOf: ({ siteId }) => siteId,
  isSharedWithoutSite: true,
})
  .startsWith(registered, ({ streamId, personal }) => ({ id: streamId, details: personal, spans: [] }))
  .on(corrected, (state, { personal }) => ({ ...state, details: personal }))
  .on(movedIn, (state, { data: { episodeId, from, siteId } }) => ({
    ...state,
    episodeId,
    siteId,
    waitlistEntryId: undefined,
    spans: withSpan(state.spans, { episodeId, from }),
  }))
  .on(movedOut, (state, { data }) => ({
    ...state,
    episodeId: undefined,
    freeFrom: data.freeFrom,
    spans: endSpan(state.spans, data.freeFrom),
  }))
  .on(relocated, (state, { data }) => ({ ...state, siteId: data.siteId }))
  .on(redated, (state, { data: { spans } }) => ({ ...state, spans, freeFrom: lastFreedOn(spans) }))
  .on(queued, (state, { data }) => ({ ...state, ...data }))
  .on(unqueued, (state) => ({ ...state, waitlistEntryId: undefined }));

type ResidentDecision = Decision<EventOf<typeof resident>>;

const impossibleBirth = ({ date_of_birth }: Details, now: string) =>
  outOfRange('date_of_birth', date_of_birth, '1900-01-01', now.slice(0, 10));

export function register(
  _: Resident | undefined,
  { id, details }: { id: string; details: Details },
  now: string,
): ResidentDecision {
  return impossibleBirth(details, now) ?? [registered({}, { subjectId: id, details })];
}

/** Null takes a detail away. */
export type Correction = Partial<Omit<Details, 'email' | 'phone'>> & { email?: string | null; phone?: string | null };

export function correct(state: Resident, correction: Correction, now: string): ResidentDecision {
  if (!state.details) return refuse('PERSON_ERASED');
  const { email, phone, ...rest } = { ...state.details, ...correction };
  const details = { ...rest, email: email ?? undefined, phone: phone ?? undefined };
  return impossibleBirth(details, now) ?? [corrected({}, { subjectId: state.id, details })];
}

export function moveIn(state: Resident, stay: { episodeId: string; from: string; siteId?: string }): ResidentDecision {
  const { details, episodeId, freeFrom = stay.from } = state;
  if (!details) return refuse('PERSON_ERASED');
  if (episodeId) return refuse('RESIDENT_ALREADY_ADMITTED', { field: 'resident_profile_id', episode_id: episodeId });
  if (stay.from < freeFrom)
    return refuse('RESIDENT_ALREADY_ADMITTED', { field: 'admission_date', available_from: freeFrom });
  return [movedIn(stay)];
}

export function moveOut(state: Resident, stay: EndedStay): ResidentDecision {
  return [movedOut({ episodeId: stay.episodeId, freeFrom: freeAgainFrom(state.freeFrom, stay) })];
}

export function redateResident(state: Resident, stay: Redating): ResidentDecision {
  const spans = redate(state.spans, stay, 'RESIDENT_ALREADY_ADMITTED');
  return spans instanceof Refusal ? spans : [redated({ spans })];
}

export function queue({ details, episodeId, waitlistEntryId }: Resident, entryId: string): ResidentDecision {
  const field = 'resident_profile_id';
  if (!details) return refuse('PERSON_ERASED');
  if (episodeId) return refuse('RESIDENT_ALREADY_ADMITTED', { field, episode_id: episodeId });
  if (waitlistEntryId) return refuse('ALREADY_ON_WAITLIST', { field, waitlist_entry_id: waitlistEntryId });
  return [queued({ waitlistEntryId: entryId })];
}
