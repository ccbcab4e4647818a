import { addDays, addMonths, outOfRange } from '@hearth/platform';

const LAST_REMINDER_DAYS = 7;

/** When the notice period begins, and again a week before the end. */
export const reminderDays = (endsOn: string, noticeDays: number) =>
  [...new Set([noticeDays, LAST_REMINDER_DAYS])].map((days) => addDays(endsOn, -days));

/** Goes by the term as it is now, so a timer that was set before a renewal finds nothing due. */
export const isReminderDue = (endsOn: string, noticeDays: number, today: string, remindedOn = '') =>
  endsOn >= today && reminderDays(endsOn, noticeDays).some((day) => day <= today && day > remindedOn);

/** A term ends within ten years of today, either way, and after `after`. */
export function badExpiry(endsOn: string, today: string, after = addMonths(today, -120)) {
  return outOfRange('expiration_date', endsOn, addDays(after, 1), addMonths(today, 120));
}
