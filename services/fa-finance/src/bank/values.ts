import { isDate, MAX_CENTS } from '@hearth/contracts';

// Each function gives nothing for text that it cannot be sure of.

export const dateOrders = ['month_first', 'day_first'] as const;
export type DateOrder = (typeof dateOrders)[number];

export const decimalMarks = ['point', 'comma'] as const;
export type DecimalMark = (typeof decimalMarks)[number];

const MONTHS = [
  'january',
  'february',
  'march',
  'april',
  'may',
  'june',
  'july',
  'august',
  'september',
  'october',
  'november',
  'december',
];
const TIME = /[ T]\d{1,2}:\d{2}(:\d{2}(\.\d+)?)? ?([AP]M|Z|[+-]\d{2}:?\d{2})?$/i;

function dayOf(year = '', month: string | number = '', day = ''): string | undefined {
  const iso = `${year.length === 2 ? `20${year}` : year}-${String(month).padStart(2, '0')}-${day.padStart(2, '0')}`;
  return isDate(iso) ? iso : undefined;
}

const monthNamed = (name = '') => MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;

export function readDate(cell: string, order: DateOrder): string | undefined {
  const text = cell.replace(TIME, '');
  const yearFirst = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})$/.exec(text) ?? /^(\d{4})(\d{2})(\d{2})$/.exec(text);
  if (yearFirst) return dayOf(yearFirst[1], yearFirst[2], yearFirst[3]);
  const [, first, second, year] = /^(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d{2})$/.exec(text) ?? [];
  if (year) return order === 'month_first' ? dayOf(year, first, second) : dayOf(year, second, first);
  const dayFirst = /^(\d{1,2})[- ]([a-z]{3,9})\.?,?[- ](\d{4}|\d{2})$/i.exec(text);
  if (dayFirst) return dayOf(dayFirst[3], monthNamed(dayFirst[2]), dayFirst[1]);
  const monthFirst = /^([a-z]{3,9})\.? (\d{1,2}),? (\d{4})$/i.exec(text);
  return monthFirst ? dayOf(monthFirst[3], monthNamed(monthFirst[1]), monthFirst[2]) : undefined;
}

const NUMBER = {
  point: /^(\d*|[1-9]\d{0,2}(?:[, ']\d{3})+)(?:\.(\d{1,2})0*)?$/,
  comma: /^(\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,(\d{1,2})0*)?$/,
};

/** Below zero with a minus sign before or after, or in brackets. */
export function readCents(cell: string, mark: DecimalMark): number | undefined {
  const text = cell
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/ ?(US\$|\$|USD) ?/, '');
  const [, ...signed] = /^-(.*)$|^(.*)-$|^\((.*)\)$/.exec(text) ?? [];
  const negative = signed.find((part) => part !== undefined);
  const digits = (negative ?? text.replace(/^\+/, '')).trim();
  const [, whole, fraction = ''] = NUMBER[mark].exec(digits) ?? [];
  if (whole === undefined || whole + fraction === '') return undefined;
  const cents = Number(whole.replace(/\D/g, '') + fraction.padEnd(2, '0'));
  if (cents > MAX_CENTS) return undefined;
  return negative === undefined ? cents : 0 - cents;
}
