import { isRecord } from '@hearth/contracts';
import { checkStorable, parseJson, Refusal } from '@hearth/platform';
import {
  type Cell,
  DateSpelling,
  decodeText,
  NumberSpelling,
  openTable,
  readDate,
  readNumber,
  settleDates,
  settleNumbers,
  type TableOptions,
  type TableRow,
  textOf,
} from '@hearth/platform/tables';
import type { Values } from '../shapes.ts';
import { MAX_STEP_BYTES } from '../workflows/evaluate.ts';

export const MAX_DATASET_ROWS = 10_000;
const MAX_COLUMNS = 200;
const MAX_WARNINGS = 50;

export interface Warning {
  /** From 1, not counting the header. */
  readonly row?: number;
  readonly column?: string;
  readonly message: string;
}

export interface Dataset {
  readonly rows: Values[];
  readonly columns: string[];
  readonly warnings: Warning[];
}

const unreadable = (message: string) => new Refusal('INVALID_FILE_FORMAT', { field: 'file' }, message);
const unfit = (message: string) => new Refusal('INVALID_DATASET', { field: 'file' }, message);

function rowsOfJson(text: string): Values[] {
  let rows: unknown;
  try {
    rows = parseJson(Buffer.from(text));
  } catch {
    throw unreadable('The file is not valid JSON.');
  }
  if (!Array.isArray(rows) || !rows.every(isRecord)) throw unfit('A JSON file must be a list of objects.');
  return rows;
}

const FIELD = /^[a-z]\w*(\.[a-z]\w*)?$/;

/** "Payment Amount" is payment_amount. */
const fieldOf = (header: string) => (FIELD.test(header) ? header : header.toLowerCase().replace(/[ -]+/g, '_'));

/** A number that would not come back as it was written, such as a code with a leading zero, stays text. */
const isCode = (cell: Cell) => typeof cell === 'string' && /^(\+|0\d)/.test(cell);

/** A column is of dates or of numbers if all its cells are. In any other, each cell is taken as JSON would. */
function readersOf(names: readonly string[], rows: readonly TableRow[], options: TableOptions) {
  const columns = names.map((name, place) => {
    const [dates, numbers] = [new DateSpelling(name), new NumberSpelling(name)];
    const given = rows.flatMap(({ number, cells: { [place]: cell = '' } }) => (cell === '' ? [] : { number, cell }));
    const isNumbers = given.every(({ cell, number }) => !isCode(cell) && numbers.note(cell, number));
    // A time of day would be lost.
    const isDates =
      !isNumbers && given.every(({ cell, number }) => !/:|^\d+$/.test(textOf(cell)) && dates.note(cell, number));
    return { dates: isDates ? dates : undefined, numbers: isNumbers ? numbers : undefined };
  });
  const [allDates, allNumbers] = [
    columns.flatMap(({ dates }) => dates ?? []),
    columns.flatMap(({ numbers }) => numbers ?? []),
  ];
  return columns.map(({ dates, numbers }) => {
    const order = dates && (options.date_order ?? settleDates(dates, allDates));
    const mark = numbers && (options.decimal_mark ?? settleNumbers(numbers, allNumbers));
    return (cell: Cell): unknown => {
      if (order) return readDate(cell, order) ?? cell;
      if (mark) return readNumber(cell, mark) ?? cell;
      const text = textOf(cell);
      if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
      return /^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(text) ? Number(cell) : cell;
    };
  });
}

async function readTable(bytes: Buffer, options: TableOptions): Promise<Pick<Dataset, 'rows' | 'warnings'>> {
  const expected = { maxRows: MAX_DATASET_ROWS, isKnown: () => false };
  const table = await openTable(bytes, options, expected);
  const names = table.headers.map(fieldOf);
  const misnamed = names.findIndex(
    (name) => !FIELD.test(name) || names.filter((other) => `${other}.`.startsWith(`${name}.`)).length > 1,
  );
  if (misnamed >= 0)
    throw unfit(
      `The header must name each column once, as a field such as payment_amount or answers.age. Column ${misnamed + 1} does not.`,
    );

  const lines = await Array.fromAsync(table.rows());
  const readers = readersOf(names, lines, options);
  const warnings: Warning[] = table.notes.map((message) => ({ message }));
  const rows = lines.map(({ cells }, index) => {
    const row = index + 1;
    if (cells.length > names.length) throw unfit(`Row ${row} has more values than there are columns.`);
    const values = new Map<string, unknown>();
    for (const [place, cell] of cells.entries()) {
      if (cell === '') continue;
      const [column = '', value] = [names[place], readers[place]?.(cell)];
      if (typeof value === 'number' && /(^|[._])date$/.test(column))
        warnings.push({
          row,
          column,
          message: "It looks like a spreadsheet's day number. Write a date as 2026-03-04.",
        });
      const [outer = '', inner] = column.split('.');
      values.set(outer, inner ? Object.assign({}, values.get(outer), { [inner]: value }) : value);
    }
    return Object.fromEntries(values);
  });
  return { rows, warnings };
}

/** The route has codes of its own for these. */
function recoded(error: unknown): never {
  if (error instanceof Refusal && error.code === 'UNREADABLE_FILE') throw unreadable(error.message);
  throw error instanceof Refusal && error.code === 'FILE_TOO_LARGE' ? unfit(error.message) : error;
}

async function readAny(bytes: Buffer, options: TableOptions) {
  const isJson = /^\W{0,3}?\s*[[{]/.test(bytes.subarray(0, 100).toString('latin1').replaceAll('\0', ''));
  return isJson ? { rows: rowsOfJson(decodeText(bytes, options.encoding)), warnings: [] } : readTable(bytes, options);
}

function mixedTypes(rows: readonly Values[], column: string): Warning[] {
  const types = rows.map((row) =>
    Object.hasOwn(row, column) && row[column] !== null ? typeof row[column] : undefined,
  );
  const usual = types.find(Boolean);
  const odd = types.findIndex((type) => type && type !== usual);
  return odd < 0
    ? []
    : [{ row: odd + 1, column, message: `It is a ${types[odd]}, where an earlier row has a ${usual}.` }];
}

/** Each row is what a trigger would give. */
export async function readDataset(bytes: Buffer, options: TableOptions = {}): Promise<Dataset> {
  const { rows, warnings } = await readAny(bytes, options).catch(recoded);
  if (rows.length === 0) throw unfit('The file has no rows.');
  if (rows.length > MAX_DATASET_ROWS) throw unfit(`A dataset may have ${MAX_DATASET_ROWS} rows.`);
  checkStorable(rows, 'file');
  const large = rows.findIndex((row) => Buffer.byteLength(JSON.stringify(row)) > MAX_STEP_BYTES);
  if (large >= 0) throw unfit(`Row ${large + 1} is larger than ${MAX_STEP_BYTES / 1024} kB.`);
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  if (columns.length > MAX_COLUMNS || columns.some(({ length }) => length > 100))
    throw unfit(`A dataset may have ${MAX_COLUMNS} columns, with names of 100 characters.`);
  return {
    rows,
    columns,
    warnings: [...warnings, ...columns.flatMap((column) => mixedTypes(rows, column))].slice(0, MAX_WARNINGS),
  };
}
