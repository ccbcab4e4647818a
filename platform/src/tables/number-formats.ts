import { addDays } from '../domain/calendar.ts';
import type { Cell } from './sheet.ts';

/** Those of the formats that a workbook need not spell out which are dates, and which are times. */
const BUILT_IN_DATES = [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58];
const BUILT_IN_TIMES = [18, 19, 20, 21, 45, 46, 47];

const LAST_DAY = 2_958_465;

export type Format = (value: number) => Cell;

const timeOf = (value: number) => new Date(Math.round(value * 86_400) * 1000).toISOString().slice(11, 19);

/** Day 60 of the 1900 system is 29 February 1900, which never was. */
const asDate =
  (isFrom1904: boolean): Format =>
  (value) => {
    const days = Math.floor(value + 0.5 / 86_400);
    if (days < (isFrom1904 ? 0 : 61) || days > LAST_DAY) return value;
    const day = addDays(isFrom1904 ? '1904-01-01' : '1899-12-30', days);
    return timeOf(value) === '00:00:00' ? day : `${day}T${timeOf(value)}`;
  };

/** A ZIP code or an account number is stored as a number, and only its format has the leading zeros. */
const padded =
  (mask: string): Format =>
  (value) => {
    const places = mask.replaceAll('-', '').length;
    if (!Number.isSafeInteger(value) || value < 0 || String(value).length > places) return value;
    const digits = Array.from(String(value).padStart(places, '0'));
    return mask.replace(/0/g, () => digits.shift() ?? '');
  };

/** Excel shows fifteen digits, and so hides the error of binary fractions. */
export const asNumber: Format = (value) => Number(value.toPrecision(15));

export function formatOf(id: number, code: string | undefined, isFrom1904: boolean): Format {
  const [bare = ''] =
    code
      ?.replace(/"-"|\\-/g, '-')
      .replace(/"[^"]*"|\\.|[_*].|\[[^\]]*\]/g, '')
      .split(';') ?? [];
  if (code === undefined ? BUILT_IN_DATES.includes(id) : /[dy]/i.test(bare)) return asDate(isFrom1904);
  if (code === undefined ? BUILT_IN_TIMES.includes(id) : /[hs]/i.test(bare))
    return (value) => (Math.abs(value) < LAST_DAY ? timeOf(value) : value);
  return /^0[0-]{1,30}$/.test(bare) ? padded(bare) : asNumber;
}
