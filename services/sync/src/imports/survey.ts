import { type Cell, DateSpelling, NumberSpelling, type Table, textOf } from '@hearth/platform/tables';
import type { Column } from './columns.ts';

/** A code, not a quantity: it has a leading zero or plus, or is as long as a phone number. */
const IS_CODE = /^(\+|0\d)|^\d{9,}$/;

/** What one reading of the whole file shows of a column. */
export class Findings {
  readonly dates: DateSpelling;
  readonly numbers: NumberSpelling;
  /** Its first cell that is not empty. */
  example: string | undefined;
  readonly #column: Column;
  #types: readonly ('boolean' | 'number' | 'date')[] = ['boolean', 'number', 'date'];

  constructor(column: Column) {
    this.#column = column;
    this.dates = new DateSpelling(column.header);
    this.numbers = new NumberSpelling(column.header);
  }

  /** For a column that has no field: the type that all its cells are of. */
  get type(): 'boolean' | 'number' | 'date' | 'text' {
    return (this.example === undefined ? undefined : this.#types[0]) ?? 'text';
  }

  note(cell: Cell, row: number): void {
    const { field } = this.#column;
    const text = textOf(cell);
    this.example ??= text.slice(0, 100).toWellFormed();
    if (field?.spelling) (field.spelling === 'date' ? this.dates : this.numbers).note(cell, row);
    if (field || this.#types.length === 0) return;
    this.#types = this.#types.filter((type) => {
      if (type === 'boolean') return /^(true|false|yes|no|y|n)$/i.test(text);
      // As a date, a time of day would be lost.
      return type === 'number'
        ? !IS_CODE.test(text) && this.numbers.note(cell, row)
        : !/:|^\d+$/.test(text) && this.dates.note(cell, row);
    });
  }
}

/** Reads every row once, so that whatever would stop the file is known before anything is stored. */
export async function survey(table: Table, columns: readonly Column[]) {
  const surveyed = columns.map((column) => ({ ...column, findings: new Findings(column) }));
  let rowCount = 0;
  for await (const { number, cells } of table.rows()) {
    rowCount++;
    for (const [place, cell] of cells.entries()) if (cell !== '') surveyed[place]?.findings.note(cell, number);
  }
  return { surveyed, rowCount };
}

export type Surveyed = Awaited<ReturnType<typeof survey>>['surveyed'][number];
