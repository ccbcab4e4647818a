import { Choice, Line, Shape } from '@hearth/contracts';
import { type Static, Type } from 'typebox';
import { encodings } from './text.ts';
import { dateOrders, decimalMarks } from './values.ts';

const { Optional } = Type;

const TableOptions = Shape({
  encoding: Optional(Choice(encodings)),
  sheet: Optional(Line(100)),
  header_row: Optional(Type.Integer({ minimum: 1, maximum: 1000 })),
  date_order: Optional(Choice(dateOrders)),
  decimal_mark: Optional(Choice(decimalMarks)),
});
export type TableOptions = Static<typeof TableOptions>;

/** For the query of a route that takes a table. Each is needed only where the file itself does not tell. */
export const tableOptions = TableOptions.properties;
