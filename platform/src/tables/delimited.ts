import { setImmediate as turn } from 'node:timers/promises';
import { CsvError, parse } from 'csv-parse';
import { tooLarge, unreadable } from './faults.ts';
import { MAX_COLUMNS, MAX_ROW_LENGTH, MAX_ROW_NUMBER, type Sheet, type TableRow, tidy, trimmed } from './sheet.ts';
import { type Encoding, slicesOf } from './text.ts';

const SEPARATORS = [',', ';', '\t', '|'];

/** The last holds whatever is beyond the columns that a table may have. */
const MAX_CELLS = MAX_COLUMNS + 1;

/** Excel's way to name the separator, on a line above the header. */
const HINT = /^"?sep=(.)"?[\r\n]/i;

const strayQuote = (row: number) =>
  unreadable('a quotation mark is out of place or never closed, so the rows after it cannot be told apart.', { row });

async function* rowsOf(bytes: Buffer, encoding: Encoding, delimiter: string): AsyncGenerator<TableRow> {
  const records: { record: string[]; number: number }[] = [];
  let count = 0;
  const parser = parse({
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    skip_empty_lines: true,
    // Empty cells do not count towards a record's size, so without this a line of separators could fill the memory.
    ignore_last_delimiters: MAX_CELLS,
    max_record_size: MAX_ROW_LENGTH,
    // Taken here, because a stream that fails drops the records that it still holds.
    on_record: (record, { empty_lines }) => (records.push({ record, number: ++count + empty_lines }), null),
  }).on('error', () => {});

  function* taken(error: unknown): Generator<TableRow> {
    for (const { record, number } of records.splice(0)) {
      if (record[MAX_CELLS - 1]?.replaceAll(delimiter, '') === '') record.pop();
      // The parser gives up on a quote that closes in mid-cell, and by then it may have swallowed whole rows.
      if (record.some((cell) => cell.startsWith('"') && /[\r\n]/.test(cell))) throw strayQuote(number);
      const cells = trimmed(record.map(tidy));
      if (cells.length > 0 && !(number === 1 && cells[0] === 'sep=')) yield { number, cells };
    }
    const row = count + parser.info.empty_lines + 1;
    if (row > MAX_ROW_NUMBER + 1) throw tooLarge(`${MAX_ROW_NUMBER} lines`);
    if (error instanceof CsvError && error.code === 'CSV_MAX_RECORD_SIZE')
      throw unreadable(
        `it is longer than ${MAX_ROW_LENGTH} characters, or has a quotation mark that is never closed.`,
        { row },
      );
    if (error) throw error instanceof CsvError ? strayQuote(row) : error;
  }

  for (const text of slicesOf(bytes, encoding)) {
    yield* taken(await new Promise((resolve) => parser.write(text, resolve)));
    await turn();
  }
  yield* taken(await new Promise((resolve) => parser.end(resolve)));
}

/** The text split at each separator that it might have. The one that gives a header is the right one. */
export function delimitedSheets(bytes: Buffer, encoding: Encoding): Sheet[] {
  const [start = ''] = slicesOf(bytes, encoding);
  const named = HINT.exec(start)?.[1];
  const present = SEPARATORS.filter((separator) => start.includes(separator));
  return (named ? [named] : present.length > 0 ? present : [',']).map((delimiter) => ({
    rows: () => rowsOf(bytes, encoding, delimiter),
  }));
}
