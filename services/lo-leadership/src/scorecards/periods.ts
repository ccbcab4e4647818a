import { addDays, addMonths } from '@hearth/platform';

export const periods = ['week', 'month'] as const;
export type Period = (typeof periods)[number];

/** A week begins on Monday. */
export const startOf = (period: Period, day: string): string =>
  period === 'month' ? addMonths(day, 0, 1) : addDays(day, -((new Date(day).getUTCDay() + 6) % 7));

export const shift = (period: Period, start: string, by: number): string =>
  period === 'month' ? addMonths(start, by) : addDays(start, 7 * by);
