import { Choice, type RulePacks, Shape } from '@hearth/contracts';
import { addBusinessDays, addDays, addMonths, dayOfMonth, daysBetween } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { Leaving } from '../employees/employee.ts';

export const PayCalendar = Shape({
  frequency: Choice(['weekly', 'biweekly', 'semimonthly', 'monthly']),
  period_start_date: Type.String({ format: 'date', description: 'The first day of any weekly or biweekly period' }),
  payday_after_days: Type.Integer({ minimum: 0, maximum: 16, description: "From a period's last day to its payday" }),
});
export type PayCalendar = Static<typeof PayCalendar>;

export const USUAL_CALENDAR: PayCalendar = {
  frequency: 'semimonthly',
  period_start_date: '2024-01-01',
  payday_after_days: 5,
};

/** The last day of the pay period that holds this day. */
export function periodEnd({ frequency, period_start_date }: PayCalendar, day: string): string {
  if (frequency === 'monthly') return addMonths(day, 0, 31);
  if (frequency === 'semimonthly') return addMonths(day, 0, dayOfMonth(day) <= 15 ? 15 : 31);
  const length = frequency === 'weekly' ? 7 : 14;
  const periods = Math.floor(daysBetween(period_start_date, day) / length);
  return addDays(period_start_date, (periods + 1) * length - 1);
}

export const bases = ['working_days', 'end_of_next_period', 'regular_payday'] as const;

/**
 * Where the jurisdiction sets working days for a discharge, it is those or the end of the next pay period, whichever is
 * sooner (A.R.S. 23-353). Otherwise it is the payday of the period in which the employment ended.
 */
export function finalPayDue(
  { termination_date, termination_type }: Leaving,
  calendar: PayCalendar,
  { final_pay_on_discharge_working_days: workingDays }: RulePacks['compliance'],
): { due_date: string; basis: (typeof bases)[number] } {
  const end = periodEnd(calendar, termination_date);
  const isDischarge = termination_type === 'involuntary' || termination_type === 'end_contract';
  if (!isDischarge || workingDays === undefined)
    return { due_date: addDays(end, calendar.payday_after_days), basis: 'regular_payday' };
  const [counted, nextEnd] = [addBusinessDays(termination_date, workingDays), periodEnd(calendar, addDays(end, 1))];
  return counted <= nextEnd
    ? { due_date: counted, basis: 'working_days' }
    : { due_date: nextEnd, basis: 'end_of_next_period' };
}
