import { Refusal } from '../domain/refusal.ts';
import { delimitedSheets } from './delimited.ts';
import { ambiguous, tooLarge, unreadable } from './faults.ts';
import type { TableOptions } from './options.ts';
import { MAX_COLUMNS, type Sheet, type TableRow, textOf } from './sheet.ts';
import { encodingOf } from './text.ts';
import { workbookSheets } from './workbook.ts';

const HEADER_WITHIN_ROWS = 30;
const MAX_HEADER_LENGTH = 100;

export interface Expectations {
  readonly maxRows: number;
  /** The row with most such names is the header, and that tells the separator and the sheet too. */
  isKnown(header: string): boolean;
}

export interface Table {
  /** A column without a name has an empty one. */
  readonly headers: readonly string[];
  readonly headerRow: number;
  /** What was assumed or passed over, for whoever sent the file. */
  readonly notes: readonly string[];
  /** Those under the header. It reads the file again each time, and holds no more than a slice. */
  rows(): AsyncIterable<TableRow>;
}

/** Any other remark in brackets may change what a column means, as "(EUR)" or "(guardian)" does. */
const HARMLESS_REMARK = /[([] ?(usd|us\$|\$|dollars|optional|required|[dmy]{1,4}([-/. ][dmy]{1,4}){2}) ?[)\]]/g;

/** What is left of a header without its case, spacing, accents and punctuation. */
export const headerKey = (header: string): string =>
  header
    .normalize('NFKD')
    .toLowerCase()
    .replace(HARMLESS_REMARK, '')
    .replaceAll('#', 'number')
    .replace(/[^\p{L}\p{N}]/gu, '');

interface Candidate {
  readonly sheet: Sheet;
  readonly header?: TableRow;
  readonly known: number;
  readonly rowsAbove: number;
  readonly failure?: Refusal;
}

const filled = (row: TableRow | undefined) => row?.cells.filter((cell) => cell !== '').length ?? 0;

async function examine(sheet: Sheet, given: number | undefined, expected: Expectations): Promise<Candidate> {
  const top: TableRow[] = [];
  let failure: Refusal | undefined;
  try {
    for await (const row of sheet.rows()) {
      if (top.push(row) >= (given ?? HEADER_WITHIN_ROWS)) break;
    }
  } catch (error) {
    // With the wrong separator, quotes are out of place. With the right one, reading the rows will fail again.
    if (!(error instanceof Refusal)) throw error;
    failure = error;
  }
  const rows = given ? top.filter(({ number }) => number === given) : top;
  const scores = rows.map(
    ({ cells }) => cells.filter((cell) => typeof cell === 'string' && cell !== '' && expected.isKnown(cell)).length,
  );
  const [known, widest] = [Math.max(0, ...scores), Math.max(0, ...rows.map(filled))];
  const header = rows.find((row, index) => scores[index] === known && (known > 0 || filled(row) > widest / 2));
  return { sheet, header, known, rowsAbove: header ? top.indexOf(header) : 0, failure };
}

async function sheetsOf(bytes: Buffer, options: TableOptions, notes: string[]): Promise<Sheet[]> {
  const start = bytes.subarray(0, 4).toString('hex');
  if (start === 'd0cf11e0')
    throw unreadable('The file is an old xls workbook, or has a password. Save it as xlsx or CSV, without one.');
  if (!start.startsWith('504b0')) {
    const encoding = encodingOf(bytes, options.encoding);
    if (encoding === 'windows-1252' && !options.encoding)
      notes.push('The file is not UTF-8, and was read as Windows-1252.');
    return delimitedSheets(bytes, encoding);
  }
  const sheets = await workbookSheets(bytes);
  const wanted = options.sheet?.toLowerCase();
  const chosen = sheets.filter(({ name, isHidden }) => (wanted ? name?.toLowerCase() === wanted : !isHidden));
  if (chosen.length === 0)
    throw unreadable(`The workbook has no such sheet. ${chooseAmong(sheets)}`, { option: 'sheet' });
  return chosen;
}

const chooseAmong = (sheets: readonly Sheet[]) => `Set sheet to ${sheets.map(({ name }) => `"${name}"`).join(' or ')}.`;

/** Finds the table in CSV, TSV or xlsx. */
export async function openTable(bytes: Buffer, options: TableOptions, expected: Expectations): Promise<Table> {
  const notes: string[] = [];
  const candidates: Candidate[] = [];
  for (const sheet of await sheetsOf(bytes, options, notes))
    candidates.push(await examine(sheet, options.header_row, expected));
  const [best, ...others] = candidates
    .filter(({ header }) => header)
    .toSorted((a, b) => b.known - a.known || filled(b.header) - filled(a.header));
  if (!best?.header)
    throw candidates.find(({ failure }) => failure)?.failure ?? unreadable('The file is empty, or has no header row.');

  const { sheet, header } = best;
  if (sheet.name !== undefined && others.length > 0) {
    const rivals = others.filter(({ known }) => known * 2 > best.known || best.known === 0);
    if (rivals.length > 0)
      throw ambiguous(
        `More than one sheet could be meant. ${chooseAmong([best, ...rivals].map((each) => each.sheet))}`,
        {
          option: 'sheet',
        },
      );
    notes.push(`Only the sheet "${sheet.name}" was read.`);
  }
  if (header.cells.length > MAX_COLUMNS) throw tooLarge(`${MAX_COLUMNS} columns`);
  if (best.rowsAbove > 0)
    notes.push(`Row ${header.number} was taken as the header, and what is above it was passed over.`);

  // A report that was printed in pages repeats its header.
  const isHeader = ({ cells }: TableRow) => header.cells.every((cell, index) => cell === cells[index]);
  return {
    headers: header.cells.map((cell) => textOf(cell).slice(0, MAX_HEADER_LENGTH).toWellFormed()),
    headerRow: header.number,
    notes,
    async *rows() {
      let count = 0;
      for await (const row of sheet.rows()) {
        if (row.number <= header.number || isHeader(row)) continue;
        if (++count > expected.maxRows) throw tooLarge(`${expected.maxRows} rows`);
        yield row;
      }
    },
  };
}
