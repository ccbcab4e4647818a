// Reading spreadsheets as people save them. It is an entry of its own, so that only services that take files load it.

export { ambiguous, unreadable } from './tables/faults.ts';
export { type TableOptions, tableOptions } from './tables/options.ts';
export { type Cell, isErrorValue, type TableRow, textOf } from './tables/sheet.ts';
export { DateSpelling, NumberSpelling, settleDates, settleNumbers } from './tables/spellings.ts';
export { headerKey, openTable, type Table } from './tables/table.ts';
export { decodeText, type Encoding, encodings, textSlices } from './tables/text.ts';
export {
  type DateOrder,
  type DecimalMark,
  dateOrders,
  decimalMarks,
  readBoolean,
  readCents,
  readDate,
  readNumber,
} from './tables/values.ts';
