import { addDays, daysBetween } from '@hearth/platform';

const WARNING_DAYS = [90, 60, 30];

/** A credential holds through its expiration date, so the last of these is the day after. */
export const daysToWatch = (expiresOn: string) => [...WARNING_DAYS, -1].map((days) => addDays(expiresOn, -days));

/** The days that are left, if a threshold has been reached since the last warning. Missed ones give one warning. */
export function warningDue(
  expiresOn: string,
  today: string,
  warnedAtDays = Number.POSITIVE_INFINITY,
): number | undefined {
  const left = daysBetween(today, expiresOn);
  return left >= 0 && WARNING_DAYS.some((days) => left <= days && days < warnedAtDays) ? left : undefined;
}
