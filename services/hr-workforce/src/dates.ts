import {
  addDays,
  addMonths,
  dayIn,
  type JobRef,
  outOfRange,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';

/** Refuses a day that is more than so many years from today, which is most likely mistyped. */
export async function checkNear(work: Work, field: string, day: string, yearsBack: number, yearsAhead: number) {
  const today = await todayAt(work, undefined);
  const refusal = outOfRange(field, day, addMonths(today, -12 * yearsBack), addMonths(today, 12 * yearsAhead));
  if (refusal) throw refusal;
}

export function checkOrder(first: string, field: string, last: string, mostDays: number): void {
  const refusal = outOfRange(field, last, first, addDays(first, mostDays));
  if (refusal) throw refusal;
}

/** Runs a timer as each of these days begins, but for those that have begun. */
export async function onDays<Payload>(work: Work, job: JobRef<Payload>, payload: Payload, days: readonly string[]) {
  const timeZone = await timeZoneOf(work, undefined);
  for (const day of days) if (day > dayIn(timeZone, work.now)) work.schedule(job, payload, startOfDay(timeZone, day));
}
