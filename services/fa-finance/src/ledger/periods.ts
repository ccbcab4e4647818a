import { addDays, addMonths, derivedId, moduleSetting, refuse, settingOf, type Work } from '@hearth/platform';
import { todayOf, YEARS_BACK } from '../records/guards.ts';

export interface Span {
  readonly start: string;
  /** The last day. */
  readonly end: string;
}

export const firstFiscalMonth = moduleSetting({
  key: 'fa.first_fiscal_month',
  description: 'The month in which the fiscal year begins, from 1 for January',
  default: 1,
  minimum: 1,
  maximum: 12,
});

export const monthStart = (day: string) => `${day.slice(0, 7)}-01`;
export const monthEnd = (day: string) => addMonths(day, 0, 31);

const monthNumber = (day: string) => Number(day.slice(0, 4)) * 12 + Number(day.slice(5, 7));
export const monthsBetween = (from: string, to: string) => monthNumber(to) - monthNumber(from);

/** The first day of each month that the span touches. */
export const monthsOf = ({ start, end }: Span) =>
  Array.from({ length: monthsBetween(start, end) + 1 }, (_, index) => addMonths(start, index, 1));

/** A fiscal period is a calendar month. Its id follows from its name, so none has to be set up before it is used. */
export const periodIdOf = (organizationId: string, day: string) =>
  derivedId(organizationId, 'fiscal period', day.slice(0, 7));

export async function periodWithId(work: Work, id: string): Promise<Span> {
  const today = await todayOf(work);
  for (let months = 12; months >= -12 * YEARS_BACK; months--) {
    const start = addMonths(today, months, 1);
    if (periodIdOf(work.organizationId, start) === id) return { start, end: monthEnd(start) };
  }
  throw refuse('PERIOD_NOT_FOUND', { field: 'fiscal_period_id' });
}

/** A fiscal year is named for the calendar year in which it ends. */
export function fiscalYearOf(year: number, firstMonth: number): Span & { readonly year: number } {
  const start = addMonths(`${year}-01-01`, firstMonth === 1 ? 0 : firstMonth - 13);
  return { year, start, end: addDays(addMonths(start, 12), -1) };
}

export function fiscalYearHolding(day: string, firstMonth: number) {
  const ending = fiscalYearOf(Number(day.slice(0, 4)), firstMonth);
  return day <= ending.end ? ending : fiscalYearOf(ending.year + 1, firstMonth);
}

export const firstMonthOf = async (work: Work) => Math.trunc(await settingOf(work, firstFiscalMonth));
export const fiscalYear = async (work: Work, year: number) => fiscalYearOf(year, await firstMonthOf(work));
export const fiscalYearAt = async (work: Work, day: string) => fiscalYearHolding(day, await firstMonthOf(work));
