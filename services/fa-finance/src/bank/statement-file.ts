import { bankColumns, signedCents } from '@hearth/contracts';
import {
  type Cell,
  DateSpelling,
  headerKey,
  NumberSpelling,
  openTable,
  readCents,
  readDate,
  settleDates,
  settleNumbers,
  type TableOptions,
  textOf,
  unreadable,
} from '@hearth/platform/tables';

const MAX_ROWS = 2000;
const MAX_DESCRIPTION = 500;

export interface Movement {
  readonly date: string;
  /** Money in is positive. */
  readonly cents: number;
  readonly description: string;
}

const KNOWN = new Set(Object.values(bankColumns).flat().map(headerKey));

async function rowsOf(bytes: Buffer, options: TableOptions) {
  const table = await openTable(bytes, options, {
    maxRows: MAX_ROWS,
    isKnown: (header) => KNOWN.has(headerKey(header)),
  });
  const keys = table.headers.map(headerKey);
  function placeOf(names: readonly string[]): number {
    const key = names.map(headerKey).find((name) => keys.includes(name)) ?? '\n';
    if (keys.indexOf(key) !== keys.lastIndexOf(key))
      throw unreadable('two columns have the same name.', { row: table.headerRow });
    return keys.indexOf(key);
  }
  const { transaction_date, description, amount, debit, credit } = bankColumns;
  const places = [transaction_date, description, amount, debit, credit].map(placeOf);
  const [hasDate, , hasAmount, hasDebit, hasCredit] = places.map((place) => place >= 0);
  if (!hasDate || !(hasAmount || (hasDebit && hasCredit)))
    throw unreadable('The file has no header with a Date column and either Amount, or Debit and Credit.');
  return Array.fromAsync(table.rows(), ({ number: row, cells }) => {
    if (cells.length > keys.length)
      throw unreadable(
        'there are more cells than the header has. Put quotation marks around one that holds a separator.',
        { row },
      );
    const [date = '', text = '', ...amounts] = places.map((place): Cell => cells[place] ?? '');
    return { row, date, description: textOf(text), amounts };
  });
}

/** The transactions of a bank's file, oldest first. Rows of no amount are left out. */
export async function readStatement(bytes: Buffer, options: TableOptions = {}): Promise<Movement[]> {
  const rows = await rowsOf(bytes, options);
  const [dates, numbers] = [new DateSpelling('Date'), new NumberSpelling('Amount')];
  for (const { row, date, amounts } of rows) {
    dates.note(date, row);
    for (const amount of amounts) numbers.note(amount, row);
  }
  const { date_order = settleDates(dates, []), decimal_mark = settleNumbers(numbers, []) } = options;

  function movementOf({ row, date: written, description, amounts }: (typeof rows)[number]): Movement {
    const date = readDate(written, date_order);
    if (!date)
      throw unreadable('the date cannot be read. Write it YYYY-MM-DD, and remove any row that is not a transaction.', {
        row,
      });
    const [amount, debit, credit] = amounts.map((cell) =>
      cell === '' ? undefined : (readCents(cell, decimal_mark) ?? Number.NaN),
    );
    const cents = signedCents(amount, debit, credit);
    if (cents === undefined || Number.isNaN(cents))
      throw unreadable('the amount cannot be read. Write one amount in dollars with two decimals, such as -1250.00.', {
        row,
      });
    if (description.length > MAX_DESCRIPTION)
      throw unreadable(`the description is longer than ${MAX_DESCRIPTION} characters.`, { row });
    return { date, cents, description };
  }
  return rows
    .map(movementOf)
    .filter(({ cents }) => cents !== 0)
    .sort((a, b) => a.date.localeCompare(b.date));
}
