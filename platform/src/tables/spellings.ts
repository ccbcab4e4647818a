import { ambiguous } from './faults.ts';
import type { Cell } from './sheet.ts';
import { type DateOrder, type DecimalMark, dateOrders, decimalMarks, readDate, readNumber } from './values.ts';

/** What a column's cells show of which of two ways it is written in. */
class Spelling<Way> {
  readonly column: string;
  readonly ways: readonly [Way, Way];
  readonly #read: (cell: Cell, way: Way) => unknown;
  /** How many cells make sense in the first way alone, and how many in the second alone. */
  readonly votes: [number, number] = [0, 0];
  /** The first row that makes sense in both, and means different things. */
  doubtfulRow: number | undefined;

  constructor(column: string, ways: readonly [Way, Way], read: (cell: Cell, way: Way) => unknown) {
    this.column = column;
    this.ways = ways;
    this.#read = read;
  }

  /** Whether the cell makes sense in either way. */
  note(cell: Cell, row: number): boolean {
    const [first, second] = [this.#read(cell, this.ways[0]), this.#read(cell, this.ways[1])];
    if (first === second) return first !== undefined;
    if (first !== undefined && second !== undefined) this.doubtfulRow ??= row;
    else this.votes[first === undefined ? 1 : 0]++;
    return true;
  }
}

export class DateSpelling extends Spelling<DateOrder> {
  constructor(column: string) {
    super(column, dateOrders, readDate);
  }
}

export class NumberSpelling extends Spelling<DecimalMark> {
  constructor(column: string) {
    super(column, decimalMarks, readNumber);
  }
}

/** A column goes by its own cells. If none of them tells, it goes by the file's other columns, provided that they agree. */
function settle<Way>(own: Spelling<Way>, all: readonly Spelling<Way>[], option: string, doubt: string): Way {
  const { ways, doubtfulRow: row, column } = own;
  const witnesses = own.votes[0] + own.votes[1] > 0 ? [own] : all;
  const [first = 0, second = 0] = [0, 1].map((side) =>
    witnesses.reduce((sum, { votes }) => sum + (votes[side] ?? 0), 0),
  );
  if (row && first > 0 === second > 0)
    throw ambiguous(
      `${doubt}, and ${first > 0 ? 'other rows have it both ways' : 'no other row tells'}. Set ${option} to ${ways.join(' or ')}.`,
      { row, column, option },
    );
  return ways[second > first ? 1 : 0];
}

export const settleDates = (own: DateSpelling, all: readonly DateSpelling[]) =>
  settle(own, all, 'date_order', 'the day and the month of the date could be either way round');

export const settleNumbers = (own: NumberSpelling, all: readonly NumberSpelling[]) =>
  settle(own, all, 'decimal_mark', 'the number could have a decimal mark or a thousands separator');
