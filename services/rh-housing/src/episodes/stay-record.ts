import { Id, Version } from '@hearth/contracts';
import { dayIn, outOfRange, type Refusal, refuse, timeZoneOf, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { type Episode, episode } from './episode.ts';

// What the records that are made during a stay have in common. Each belongs to the house that it was made in.

export const stayFields = {
  organization_id: Id,
  episode_id: Id,
  resident_profile_id: Id,
  residence_id: Id,
  site_id: Type.Optional(Id),
  version: Version,
};

export const ofResident = {
  isSiteAware: true,
  subjectOf: ({ resident_profile_id }: { resident_profile_id: string }) => resident_profile_id,
};

export const stayFilters = { episode_id: Id, residence_id: Id };

export const siteOf = ({ site_id }: { site_id?: string }) => site_id;

/** A stay, as of the day at its site. */
export interface Stay
  extends Pick<Episode, 'id' | 'residentId' | 'residenceId' | 'siteId' | 'admittedOn' | 'discharge'> {
  readonly timeZone: string;
  readonly today: string;
}

export async function stayOf(work: Work, episodeId: string): Promise<Stay> {
  const state = await work.load(episode, episodeId);
  const timeZone = await timeZoneOf(work, state.siteId);
  return { ...state, timeZone, today: dayIn(timeZone, work.now) };
}

export const keysOf = ({ id, residentId, residenceId, siteId }: Stay) => ({
  episode_id: id,
  resident_profile_id: residentId,
  residence_id: residenceId,
  site_id: siteId,
});

/** Something may be entered late, and on the day of leaving, but must have happened during the stay. */
export function outsideStay({ admittedOn, discharge, today }: Stay, field: string, day: string): Refusal | undefined {
  return outOfRange(field, day, admittedOn, discharge && discharge.on < today ? discharge.on : today);
}

export const hasLeft = ({ discharge, today }: Stay) => discharge !== undefined && discharge.on <= today;

export const notInHouse = (stay: Stay): Refusal | undefined =>
  hasLeft(stay) || stay.admittedOn > stay.today ? refuse('RESIDENT_NOT_IN_HOUSE', { field: 'episode_id' }) : undefined;
