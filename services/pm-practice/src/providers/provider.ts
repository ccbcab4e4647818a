import { Choice, Shape, TimeOfDay } from '@hearth/contracts';
import { aggregate, instantAt, internal, invalid, type Row, refuse } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { providersModel } from '../../prisma/generated/models.ts';

const weekdays = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'] as const;

export const Hours = Type.Array(Shape({ weekday: Choice(weekdays), from: TimeOfDay, to: TimeOfDay }), { maxItems: 28 });
export type Hours = Static<typeof Hours>;

/** From its start up to, and not including, its end. */
export interface Span {
  readonly starts_at: string;
  readonly ends_at: string;
}

interface Absence {
  readonly start_date: string;
  readonly end_date: string;
}

export interface Provider extends Row<providersModel> {
  readonly hours: Hours;
  readonly absences: readonly Absence[];
}

type Identity = Pick<Provider, 'first_name' | 'last_name' | 'npi'>;
type Practice = Pick<Provider, 'taxonomy_code' | 'site_id' | 'hours' | 'takes_intakes' | 'is_active'>;

export const added = internal('pm_provider_added').of<Practice>().withPersonal<Identity>();
export const revised = internal('pm_provider_revised').of<Partial<Practice>>().withPersonal<Identity>();
export const excused = internal('pm_provider_excused').of<Absence>();

/** Its id is its user's. */
export const provider = aggregate<Provider>('provider', { notFound: 'PROVIDER_NOT_FOUND' })
  .startsWith(added, ({ streamId, data, personal }) => ({ provider_id: streamId, ...data, ...personal, absences: [] }))
  .on(revised, (state, { data, personal }) => ({ ...state, ...data, ...personal }))
  .on(excused, (state, { data }) => ({ ...state, absences: [...state.absences, data] }));

export function checkHours(hours: Hours = []): void {
  const index = hours.findIndex(({ from, to }) => to <= from);
  if (index >= 0) throw invalid([{ field: `hours.${index}.to`, problem: 'must be after from' }]);
}

const isAway = ({ absences }: Provider, day: string) =>
  absences.some(({ start_date, end_date }) => start_date <= day && day <= end_date);

/** When the provider sees patients on a day of their site's calendar. */
export function shiftsOn(state: Provider, timeZone: string, day: string): Span[] {
  if (!state.is_active || isAway(state, day)) return [];
  const today = weekdays.at(new Date(day).getUTCDay() - 1);
  return state.hours
    .filter(({ weekday }) => weekday === today)
    .map(({ from, to }) => ({ starts_at: instantAt(timeZone, day, from), ends_at: instantAt(timeZone, day, to) }));
}

interface Wish extends Span {
  readonly timeZone: string;
  readonly day: string;
  readonly mayBeOutsideHours?: boolean;
}

export function unavailable(state: Provider, wish: Wish) {
  if (!state.is_active) return refuse('RECORD_INACTIVE', { field: 'provider_id' });
  if (isAway(state, wish.day)) return refuse('PROVIDER_AWAY');
  const fits = (shift: Span) => shift.starts_at <= wish.starts_at && wish.ends_at <= shift.ends_at;
  return wish.mayBeOutsideHours || shiftsOn(state, wish.timeZone, wish.day).some(fits)
    ? undefined
    : refuse('OUTSIDE_WORKING_HOURS');
}
