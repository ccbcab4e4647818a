import { type Encoding, type Row, readRows, unreadable } from './table.ts';
import { type DateOrder, type DecimalMark, dateOrders, decimalMarks, readCents, readDate } from './values.ts';

const MAX_DESCRIPTION = 500;

export interface FileOptions {
  readonly encoding?: Encoding;
  readonly date_order?: DateOrder;
  readonly decimal_mark?: DecimalMark;
}

export interface Movement {
  readonly date: string;
  /** Money in is positive. */
  readonly cents: number;
  readonly description: string;
}

/** Reads a column in each way that it might be written. If two ways both work and differ, the caller must choose. */
function readColumn<Way, Value>(
  rows: readonly Row[],
  ways: readonly Way[],
  read: (row: Row, way: Way) => Value | undefined,
  problems: { bad: string; ambiguous: string },
) {
  const readings = ways.map((way) => rows.map((row) => read(row, way)));
  const [first, second] = readings.filter((values): values is Value[] => !values.includes(undefined));
  if (!first)
    throw unreadable(problems.bad, rows[Math.max(...readings.map((values) => values.indexOf(undefined)))]?.line);
  const differing = second ? first.findIndex((value, index) => value !== second[index]) : -1;
  if (differing >= 0) throw unreadable(problems.ambiguous, rows[differing]?.line);
  return first;
}

/** Some banks write a debit with a minus sign and some without, so its column alone says which way it goes. */
function centsOf(row: Row, mark: DecimalMark): number | undefined {
  if (row.amount !== '') return readCents(row.amount, mark);
  if (row.out === '' && row.in === '') return undefined;
  const [paid, received] = [readCents(row.out || '0', mark), readCents(row.in || '0', mark)];
  if (paid === undefined || received === undefined || received < 0 || (paid !== 0 && received !== 0)) return undefined;
  return received - Math.abs(paid);
}

/** The transactions of a bank's CSV file, oldest first. Rows of no amount are left out. */
export function readStatement(
  bytes: Buffer,
  { encoding = 'utf-8', date_order, decimal_mark }: FileOptions = {},
): Movement[] {
  const rows = readRows(bytes, encoding);
  const dates = readColumn(rows, date_order ? [date_order] : dateOrders, (row, order) => readDate(row.date, order), {
    bad: 'the date cannot be read. Write it YYYY-MM-DD, and remove any row that is not a transaction',
    ambiguous: 'the day and the month could be either way round. Send date_order=month_first or day_first',
  });
  const amounts = readColumn(rows, decimal_mark ? [decimal_mark] : decimalMarks, centsOf, {
    bad: 'the amount cannot be read. Write one amount in dollars with two decimals, such as -1250.00',
    ambiguous: 'the amount depends on the decimal mark. Send decimal_mark=point or comma',
  });
  const long = rows.find(({ description }) => description.length > MAX_DESCRIPTION);
  if (long) throw unreadable(`the description is longer than ${MAX_DESCRIPTION} characters`, long.line);
  return rows
    .map(({ description }, index) => ({ date: dates[index] ?? '', cents: amounts[index] ?? 0, description }))
    .filter(({ cents }) => cents !== 0)
    .sort((a, b) => a.date.localeCompare(b.date));
}
