import { isRecord } from '@hearth/contracts';
import { checkStorable, parseJson, Refusal } from '@hearth/platform';
import { CsvError, parse } from 'csv-parse/sync';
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

function textOf(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.subarray(0, 2).toString('hex')] ?? 'utf-8';
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.includes('\0')) return text;
  } catch {
    // Reported below.
  }
  throw unreadable('The file is not text in UTF-8. Save it as "CSV UTF-8", or as JSON.');
}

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

function linesOf(whole: string): string[][] {
  const [hint = '', declared] = /^sep=(.)\r?\n/.exec(whole) ?? [];
  const text = whole.slice(hint.length);
  const header = /^.*[^\s,;].*$/m.exec(text.slice(0, 20_000))?.[0] ?? '';
  const [delimiter] = [',', ';', '\t', '|'].toSorted((a, b) => header.split(b).length - header.split(a).length);
  try {
    const lines: string[][] = parse(text, {
      delimiter: declared ?? delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      skip_records_with_empty_values: true,
      trim: true,
      to: MAX_DATASET_ROWS + 2,
    });
    return lines.map((cells) => cells.map((cell) => cell.trim().normalize()));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw unreadable(`The file is not valid CSV: a quote is out of place near line ${Number(error.lines)}.`);
  }
}

/** A number that would not come back as it was written, such as a code with a leading zero, stays text. */
function valueOfCell(cell: string): unknown {
  if (/^(true|false)$/i.test(cell)) return cell.toLowerCase() === 'true';
  return /^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(cell) ? Number(cell) : cell;
}

/** Such as 1,250.00 or 03/04/2026, which mean different things in different places. */
const LOOKS_TYPED =
  /^[-+(\u2212]?\s?[$€£]?\s?[\d.,'\s]*\d[\d.,'\s]*(e[-+]?\d+)?\s?[$€£%)-]?$|^\d{1,4}[-/. ]\w{1,9}[-/. ]\d{1,4}\b/i;
const ISO_OR_CODE = /^\d{4}-\d\d-\d\d(T.*)?$|^\d+$/;

function readCsv(text: string): Pick<Dataset, 'rows' | 'warnings'> {
  const [first = [], ...lines] = linesOf(text);
  const names = first.slice(0, first.findLastIndex(Boolean) + 1);
  if (names.length > MAX_COLUMNS) throw unfit(`A dataset may have ${MAX_COLUMNS} columns.`);
  const misnamed = names.findIndex(
    (name) =>
      !/^[a-z]\w*(\.[a-z]\w*)?$/.test(name) || names.filter((other) => `${other}.`.startsWith(`${name}.`)).length > 1,
  );
  if (misnamed >= 0)
    throw unfit(
      `The first line must name each column once, as a field such as payment_amount or answers.age. Column ${misnamed + 1} does not.`,
    );

  const warnings: Warning[] = [];
  const rows = lines.map((cells, index) => {
    const row = index + 1;
    if (cells.slice(names.length).some(Boolean)) throw unfit(`Row ${row} has more values than there are columns.`);
    if (cells.length < names.length) warnings.push({ row, message: 'It has fewer values than there are columns.' });
    const values = new Map<string, unknown>();
    for (const [place, column] of names.entries()) {
      const cell = cells[place];
      if (!cell) continue;
      const value = valueOfCell(cell);
      if (typeof value === 'number' && /(^|[._])date$/.test(column))
        warnings.push({
          row,
          column,
          message: "It looks like a spreadsheet's day number. Write a date as 2026-03-04.",
        });
      if (value === cell && cell.length < 40 && LOOKS_TYPED.test(cell) && !ISO_OR_CODE.test(cell))
        warnings.push({
          row,
          column,
          message: 'It is kept as text. Write a number as 1250.5, and a date as 2026-03-04.',
        });
      const [outer = '', inner] = column.split('.');
      values.set(outer, inner ? Object.assign({}, values.get(outer), { [inner]: value }) : value);
    }
    return Object.fromEntries(values);
  });
  return { rows, warnings };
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
export function readDataset(bytes: Buffer): Dataset {
  const text = textOf(bytes);
  const { rows, warnings } = /^\s*[[{]/.test(text) ? { rows: rowsOfJson(text), warnings: [] } : readCsv(text);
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
