import { addMinutes, inUtc, type Personal, type RecordedEvent, refuse } from '@hearth/platform';

/** What everything in a chart has. */
export interface Entry {
  readonly chart_id: string;
  /** It tells of substance use, and is shown only with consent. */
  readonly is_protected: boolean;
  readonly author_id?: string;
  readonly recorded_at: string;
}

export type OnChart<Facts = object> = Facts & Pick<Entry, 'chart_id'>;

/** Whether an entry is protected says much about a person, so it is kept with the personal part. */
export type Sealed<Details> = Details & Pick<Entry, 'is_protected'>;

export const sealed = <Details extends object>(
  { chart_id }: OnChart,
  details: Details,
  is_protected: boolean,
): Personal<Sealed<Details>> => ({ subjectId: chart_id, details: { ...details, is_protected } });

/** An entry as its first event makes it. After an erasure there is nothing left to protect. */
export const entryOf = ({ data, userId, recordedAt }: RecordedEvent<string, OnChart>): Entry => ({
  chart_id: data.chart_id,
  is_protected: false,
  author_id: userId,
  recorded_at: recordedAt,
});

const CLOCK_SKEW_MINUTES = 5;
const YEAR_MINUTES = 365 * 24 * 60;

/** In UTC, for something that is written down after it happened. */
export function pastInstant(field: string, given: string, now: string, earliest = addMinutes(now, -YEAR_MINUTES)) {
  const instant = inUtc(given);
  if (instant < earliest || instant > addMinutes(now, CLOCK_SKEW_MINUTES))
    throw refuse('DATE_OUT_OF_RANGE', { field, earliest, latest: now });
  return instant;
}
