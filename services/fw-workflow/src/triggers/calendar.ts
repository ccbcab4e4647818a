import { isDate, isInstant } from '@hearth/contracts';
import { addDays, dayIn, instantAt } from '@hearth/platform';
import { Cron } from 'croner';

/** The first time after `after`. One that daylight saving skips comes when the clocks change; one that it repeats, once. */
export const nextTime = (cron: string, timezone: string, after: string): string | undefined =>
  new Cron(cron, { timezone, mode: '5-part' }).nextRun(new Date(after))?.toISOString();

export function problemWithCron(cron: string, now: string): string | undefined {
  const expected = 'must have five parts: minute, hour, day, month and day of the week';
  // croner would take a date for a single run.
  if (!/^([\w*,/#-]+ +){4}[\w*,/#-]+$/.test(cron)) return expected;
  try {
    return nextTime(cron, 'UTC', now) ? undefined : 'names a day that never comes';
  } catch {
    return expected;
  }
}

/** Some days from a date, at an hour of the local clock. Nothing, if there is no date. */
export function timeRelativeTo(
  value: unknown,
  { offset_days, hour = 9 }: { offset_days: number; hour?: number },
  timeZone: string,
) {
  const day =
    typeof value !== 'string'
      ? undefined
      : isDate(value)
        ? value
        : isInstant(value)
          ? dayIn(timeZone, value)
          : undefined;
  // A placeholder such as 9999-12-31 is a way of saying never.
  if (!day || day >= '9000') return undefined;
  return instantAt(timeZone, addDays(day, offset_days), `${String(hour).padStart(2, '0')}:00`);
}
