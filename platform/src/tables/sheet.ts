/** A number is one that a workbook stores as such, so its spelling is not in doubt. A workbook's date comes as ISO text. */
export type Cell = string | number;

export interface TableRow {
  /** As a spreadsheet numbers it: from 1, with the header and blank rows. */
  readonly number: number;
  readonly cells: readonly Cell[];
}

/** One way to get rows from a file: a workbook's sheet, or text split at one separator. */
export interface Sheet {
  readonly name?: string;
  readonly isHidden?: boolean;
  /** Starts from the top each time, and leaves out blank rows. */
  rows(): AsyncIterable<TableRow>;
}

export const MAX_COLUMNS = 200;
export const MAX_ROW_LENGTH = 64 * 1024;
/** A spreadsheet's last row. Some are saved with every blank one. */
export const MAX_ROW_NUMBER = 1_048_576;

const IS_TIDY = /^(?![ '])(?:[!-~]| (?=[!-~]))*$/;

/** One line, trimmed. The quote that keeps a spreadsheet from running text, as our own exports have it, is taken off. */
export const tidy = (text: string): string =>
  IS_TIDY.test(text)
    ? text
    : text
        .toWellFormed()
        .normalize()
        .replace(/[\u200b\ufeff]/g, '')
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .trim()
        .replace(/^'(?=[=+\-@])/, '');

export const textOf = (cell: Cell | undefined = ''): string => String(cell);

export const isErrorValue = (cell: Cell) =>
  typeof cell === 'string' && /^(#(N\/A|[A-Z/0]{3,8}[!?])|#{3,}|Err:\d{3})$/.test(cell);

/** Without its empty cells at the end. */
export const trimmed = (cells: readonly Cell[]) => cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
