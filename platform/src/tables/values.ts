import { isAmount, isDate, toCents } from '@hearth/contracts';
import type { Cell } from './sheet.ts';

// Each function gives nothing for a cell that it cannot be sure of.

export const dateOrders = ['month_first', 'day_first'] as const;
export type DateOrder = (typeof dateOrders)[number];

export const decimalMarks = ['point', 'comma'] as const;
export type DecimalMark = (typeof decimalMarks)[number];

const MAX_LENGTH = 60;

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const TIME = /(,? |T)\d{1,2}:\d{2}(:\d{2}(\.\d+)?)? ?([AP]M|Z|UTC|[+-]\d{2}:?\d{2})?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;

/** The full year that two digits stand for. */
export type Century = (twoDigits: number) => number | undefined;

const nearPresent: Century = (year) => year + (year < 50 ? 2000 : 1900);

const monthNamed = (name: string) => MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;

type Parts = readonly [year: string, month: string | number, day: string];

function partsOf(text: string, order: DateOrder): Parts | undefined {
  const parts = (
    /^(\d{4})(\d{2})(\d{2})$/.exec(text)?.slice(1) ?? text.split(/[-/., ]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/i)
  ).filter((part) => !/^(st|nd|rd|th|of|)$/i.test(part));
  const [first = '', second = '', third = ''] = parts;
  if (parts.length !== 3) return undefined;
  const isName = (part: string) => /^[a-z]{3,9}$/i.test(part);
  if (isName(first)) return [third, monthNamed(first), second];
  const month = isName(second) ? monthNamed(second) : second;
  if (first.length === 4) return [first, month, third];
  return order === 'day_first' || month !== second ? [third, month, first] : [third, first, second];
}

/** A time of day is dropped, and the day stays as it is written. */
export function readDate(cell: Cell, order: DateOrder, century = nearPresent): string | undefined {
  const text = String(cell);
  if (text.length > MAX_LENGTH || (typeof cell === 'number' && !Number.isInteger(cell))) return undefined;
  if (isDate(text)) return text;
  const [year = '', month = '', day = ''] =
    partsOf(text.normalize('NFKC').replace(WEEKDAY, '').replace(TIME, ''), order) ?? [];
  const iso = `${/^\d\d$/.test(year) ? century(Number(year)) : year}-${String(month).padStart(2, '0')}-${day.padStart(2, '0')}`;
  return isDate(iso) ? iso : undefined;
}

const NUMBER = {
  point: /^(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.(\d+))?$/,
  comma: /^(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d+))?$/,
};

/** Below zero with a minus sign before or after, or in brackets. Dollars are the only currency. */
export function readNumber(cell: Cell, mark: DecimalMark): number | undefined {
  if (typeof cell === 'number') return cell;
  // Nobody who writes $1,200 means a dollar and twenty cents.
  if (cell.length > MAX_LENGTH || (mark === 'comma' && /\$ ?\(?-?\d{1,3},\d{3}\)?$/.test(cell))) return undefined;
  const text = cell
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/ ?(US\$|\$|USD) ?/, '');
  // The accounting format shows zero as a dash.
  if (text === '-') return cell.includes('$') ? 0 : undefined;
  const [, ...signed] = /^-(.*)$|^(.*)-$|^\((.*)\)$/.exec(text) ?? [];
  const negative = signed.find((part) => part !== undefined);
  const [, grouped, fraction = ''] = NUMBER[mark].exec((negative ?? text.replace(/^\+/, '')).trim()) ?? [];
  const whole = grouped?.replace(/\D/g, '');
  if (whole === undefined || whole + fraction === '' || (whole + fraction.replace(/0+$/, '')).length > 15)
    return undefined;
  const size = Number(`${whole}.${fraction}0`);
  return negative === undefined ? size : 0 - size;
}

/** It never rounds. */
export function readCents(cell: Cell, mark: DecimalMark): number | undefined {
  const amount = readNumber(cell, mark);
  return amount !== undefined && isAmount(amount) ? toCents(amount) : undefined;
}

export function readBoolean(cell: Cell): boolean | undefined {
  const text = String(cell);
  return /^(true|yes|y|1)$/i.test(text) || (/^(false|no|n|0)$/i.test(text) ? false : undefined);
}
