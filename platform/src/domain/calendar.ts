import { Temporal } from 'temporal-polyfill';
import { type Refusal, refuse } from './refusal.ts';

// Days are `YYYY-MM-DD` strings, which sort as dates do. Only the conversions to and from instants need a time zone.

const DAY_MS = 86_400_000;

export const addDays = (day: string, days: number): string =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);

export const daysBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY_MS;

export const dayOfMonth = (day: string): number => Number(day.slice(8));

/** The given day of the month that is `months` later, or that month's last day if it is shorter. */
export const addMonths = (day: string, months: number, onDay = dayOfMonth(day)): string =>
  Temporal.PlainDate.from(day).with({ day: 1 }).add({ months }).with({ day: onDay }).toString();

/** Counts Monday to Friday. It knows no holiday, so a deadline that it gives is never later than the true one. */
export function addBusinessDays(day: string, days: number): string {
  let reached = day;
  for (let left = days; left > 0; ) {
    reached = addDays(reached, 1);
    if (new Date(reached).getUTCDay() % 6 !== 0) left--;
  }
  return reached;
}

export const isMonthEnd = (day: string): boolean => dayOfMonth(addDays(day, 1)) === 1;

export const dayIn = (timeZone: string, instant: string): string =>
  Temporal.Instant.from(instant).toZonedDateTimeISO(timeZone).toPlainDate().toString();

/** The day's first instant, which is not midnight where daylight saving skips it. */
export const startOfDay = (timeZone: string, day: string): string =>
  new Date(Temporal.PlainDate.from(day).toZonedDateTime(timeZone).epochMilliseconds).toISOString();

/** When the clocks there show `HH:MM` on that day. A time that daylight saving skips counts as an hour later. */
export const instantAt = (timeZone: string, day: string, time: string): string =>
  new Date(Temporal.PlainDate.from(day).toZonedDateTime({ timeZone, plainTime: time }).epochMilliseconds).toISOString();

/** In UTC and to the millisecond, whatever form was given, so that instants sort as text. */
export const addMinutes = (instant: string, minutes: number): string =>
  new Date(Date.parse(instant) + minutes * 60_000).toISOString();

export const inUtc = (instant: string): string => addMinutes(instant, 0);

/** An IANA name. A fixed offset is refused: it would be wrong for half of the year. */
export function isTimeZone(name: string): boolean {
  if (!/^[A-Za-z][A-Za-z0-9_+/-]*$/.test(name)) return false;
  try {
    return Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone !== '';
  } catch {
    return false;
  }
}

/** Catches a mistyped year before it bills a century. Nothing, if the day is in range. */
export function outOfRange(field: string, day: string, earliest: string, latest: string): Refusal | undefined {
  return day < earliest || day > latest ? refuse('DATE_OUT_OF_RANGE', { field, earliest, latest }) : undefined;
}
