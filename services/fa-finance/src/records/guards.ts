import { MAX_CENTS, toAmount } from '@hearth/contracts';
import { addMonths, invalid, outOfRange, type Refusal, refuse, todayAt, type Work } from '@hearth/platform';

export const YEARS_BACK = 10;

export const todayOf = (work: Work) => todayAt(work, undefined);

/** The books record what has happened, so a document is dated today at the latest. Without a day, it is today. */
export async function pastDate(work: Work, field: string, day?: string, earliest?: string): Promise<string> {
  const today = await todayOf(work);
  const refusal = outOfRange(field, day ?? today, earliest ?? addMonths(today, -12 * YEARS_BACK), today);
  if (refusal) throw refusal;
  return day ?? today;
}

export const tooMuch = (field: string, mostCents: number): Refusal =>
  refuse('AMOUNT_TOO_LARGE', { field, maximum: toAmount(mostCents) });

/** A document's total, which is held to the limit of any one amount. */
export function totalOf(amounts: readonly number[], field = 'lines'): number {
  const total = amounts.reduce((sum, cents) => sum + cents, 0);
  if (total > MAX_CENTS) throw tooMuch(field, MAX_CENTS);
  return total;
}

export function checkDistinct(field: string, values: readonly (string | number)[]): void {
  if (new Set(values).size < values.length) throw invalid([{ field, problem: 'names something twice' }]);
}
