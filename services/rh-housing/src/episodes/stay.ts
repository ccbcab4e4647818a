import { Refusal, refuse } from '@hearth/platform';

export interface EndedStay {
  readonly episodeId: string;
  readonly from: string;
  readonly until: string;
  readonly today: string;
}

/** The first day on which a stay's bed and resident can begin another. One called off before it began holds neither. */
export function freeAgainFrom(before: string | undefined, { from, until, today }: EndedStay): string {
  if (until > from || until <= today) return until;
  return before && before > today ? before : today;
}

/** The nights for which a stay has a bed, or a resident. `until` is the first one that it does not. */
export interface Span {
  readonly episodeId: string;
  readonly from: string;
  readonly until?: string;
}

/** Beds and residents remember this many stays, so that a corrected date can be checked against its neighbours. */
export const REMEMBERED_STAYS = 20;

export const withSpan = (spans: readonly Span[], span: Span) => [...spans, span].slice(-REMEMBERED_STAYS);

/** Ends the open span. One that was called off before it began is forgotten. */
export const endSpan = (spans: readonly Span[], until: string) =>
  spans.flatMap((span) => (span.until ? [span] : until < span.from ? [] : [{ ...span, until }]));

export interface Redating extends Span {
  readonly wasFrom: string;
}

/** The spans with one of them moved, if it still lies between the one before and the one after. */
export function redate(
  spans: readonly Span[],
  { wasFrom, ...span }: Redating,
  clash: 'BED_OCCUPIED' | 'RESIDENT_ALREADY_ADMITTED',
): Span[] | Refusal {
  const index = spans.findLastIndex(({ episodeId, from }) => episodeId === span.episodeId && from === wasFrom);
  if (index < (spans.length < REMEMBERED_STAYS ? 0 : 1)) return refuse('STAY_NOT_CORRECTABLE');
  const [freeFrom, takenFrom] = [spans[index - 1]?.until, spans[index + 1]?.from];
  if (freeFrom && span.from < freeFrom) return refuse(clash, { field: 'admission_date', available_from: freeFrom });
  if (takenFrom && span.until && span.until > takenFrom)
    return refuse(clash, { field: 'discharge_date', available_until: takenFrom });
  return spans.with(index, span);
}

export const lastFreedOn = (spans: readonly Span[]) => spans.findLast(({ until }) => until)?.until;
