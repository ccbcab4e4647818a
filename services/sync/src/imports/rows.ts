import { looksSensitive } from '@hearth/contracts';
import {
  isErrorValue,
  settleDates,
  settleNumbers,
  type Table,
  type TableOptions,
  textOf,
} from '@hearth/platform/tables';
import { PROBLEM_COLUMN } from './columns.ts';
import { Flaw, type Reading } from './fields.ts';
import { flag, type Row } from './kind.ts';
import type { Surveyed } from './survey.ts';

const IS_TOTAL = /^(grand |sub-?)?totals?:?$/i;

/** How each column is written. It throws if the file does not tell, and the options do not either. */
export function readingsOf(columns: readonly Surveyed[], options: TableOptions, today: string): Reading[] {
  const spelled = (spelling: string) =>
    columns.filter(({ field }) => field?.spelling === spelling).map(({ findings }) => findings);
  const [allDates, allNumbers] = [
    spelled('date').map(({ dates }) => dates),
    spelled('number').map(({ numbers }) => numbers),
  ];
  return columns.map(({ field, findings: { dates, numbers } }) => ({
    today,
    order: options.date_order ?? (field?.spelling === 'date' ? settleDates(dates, allDates) : 'month_first'),
    mark: options.decimal_mark ?? (field?.spelling === 'number' ? settleNumbers(numbers, allNumbers) : 'point'),
  }));
}

/** The table's rows, with each cell read as its field says. */
export async function* rowsOf(
  table: Table,
  columns: readonly Surveyed[],
  readings: readonly Reading[],
  warn: (message: string) => void,
): AsyncGenerator<Row> {
  const problemPlace = columns.findIndex(({ header }) => header === PROBLEM_COLUMN);
  for await (const { number, cells } of table.rows()) {
    const isAligned = cells.length <= columns.length;
    const texts = cells.map((cell, place) => {
      const { header, field, isLeftOut } = columns[place] ?? {};
      // A rejected row is kept, and what is not imported need not be.
      return (isLeftOut && isAligned) || (!field && looksSensitive(textOf(cell), header)) ? '' : textOf(cell);
    });
    const words = texts.filter((text) => /\p{L}/u.test(text));
    const isDated = columns.some(({ field }, place) => field?.spelling === 'date' && /\d/.test(texts[place] ?? ''));
    if (words.length === 1 && IS_TOTAL.test(words[0] ?? '') && texts.find(Boolean) === words[0] && !isDated) {
      warn(`Row ${number} is a total, and was passed over.`);
      continue;
    }
    const row: Row = {
      number,
      cells: texts,
      values: {},
      problems: [],
      isMended: Boolean(cells[problemPlace]) || undefined,
    };
    if (!isAligned) {
      // Its values may each be under the wrong header, so none is read.
      const message =
        'The row has more cells than the header. Put quotation marks around a cell that holds a separator.';
      yield { ...row, problems: [{ code: 'UNREADABLE_FILE', message }] };
      continue;
    }
    for (const [place, { field }] of columns.entries()) {
      const [cell = '', reading] = [cells[place], readings[place]];
      if (!field || !reading) continue;
      if (cell === '') {
        if (field.isRequired) flag(row, field.name, 'is required');
        continue;
      }
      const value = isErrorValue(cell)
        ? new Flaw("holds a spreadsheet's error, and no value")
        : field.read(cell, reading);
      if (value instanceof Flaw) flag(row, field.name, value.problem);
      else {
        row.values[field.name] = value;
        if (field.spelling) texts[place] = String(value);
      }
    }
    yield row;
  }
}
