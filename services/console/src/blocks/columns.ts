import type { ReactNode } from 'react';
import { nameOf, pickerFor } from '../api/names.ts';
import type { FieldOf } from '../api/operations.ts';
import { listOf, type Schema, schemaAt, schemaOf, valueAt } from '../api/schema.ts';
import { humanize, labelOf } from '../wording.ts';

export type Kind = 'text' | 'money' | 'number' | 'date' | 'instant' | 'status' | 'choice' | 'name' | 'code' | 'json';

interface Details<Row> {
  readonly label?: string;
  /** Instead of the field's. It is what is shown, sorted and exported. */
  readonly value?: (row: Row) => unknown;
  /** By default, what the field's schema says. */
  readonly as?: Kind;
  /** The id field whose picker names this value, where its own name does not find one. */
  readonly picker?: string;
  readonly render?: (row: Row) => ReactNode;
  /** Takes a whole line among facts, and on a phone. */
  readonly isWide?: boolean;
}

/** A table's column, or one of a record's facts. */
export type Column<Row> =
  | FieldOf<Row>
  | (Details<Row> & ({ readonly field: FieldOf<Row> } | { readonly field?: never; readonly label: string }));

export interface Cell<Row> extends Details<Row> {
  readonly field: string;
  readonly label: string;
  readonly value: (row: Row) => unknown;
  readonly kind: (row: Row) => Kind;
  readonly hasValue: boolean;
}

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

export function kindOf(field: string, value: unknown, outer?: Schema): Kind {
  const schema = outer?.items ?? outer;
  const [sample = value] = listOf(value);
  const text = typeof sample === 'string' ? sample : '';
  if (schema?.format === 'money') return 'money';
  if (typeof sample === 'number' || schema?.type === 'number' || schema?.type === 'integer')
    return /(year|_number)$/.test(field) ? 'text' : 'number';
  if (schema?.format === 'uuid' || (!schema && UUID.test(text))) return pickerFor(field) ? 'name' : 'code';
  if (schema ? schema.format === 'date' : /^\d{4}-\d\d-\d\d$/.test(text)) return 'date';
  if (schema ? schema.format === 'date-time' : /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text)) return 'instant';
  if (/(status|severity|priority|outcome)$/.test(field) && (schema?.enum || /^[a-z_]+$/.test(text))) return 'status';
  if (schema?.enum) return 'choice';
  return sample instanceof Object && !Array.isArray(sample) ? 'json' : 'text';
}

export function cellOf<Row>(details: Details<Row> & { readonly field?: string }): Cell<Row> {
  const { field = '', label = labelOf(field), value = (row: Row) => valueAt(row, field) } = details;
  const kind = (row: Row) =>
    details.as ?? (details.picker ? 'name' : kindOf(field, value(row), schemaAt(schemaOf(row), field)));
  return { hasValue: Boolean(field || details.value), ...details, field, label, value, kind };
}

/** Columns as a page wrote them, or cells that were made from them. */
export type Columns<Row> = readonly (Column<Row> | Cell<Row>)[];

export const cellsOf = <Row>(columns: Columns<Row>) =>
  columns.map((column) => cellOf<Row>(typeof column === 'string' ? { field: column } : column));

/** A cell as a number or as plain text, with names for ids. */
export async function plainValue<Row>(cell: Cell<Row>, row: Row): Promise<string | number> {
  const [value, kind] = [cell.value(row), cell.kind(row)];
  if (typeof value === 'number') return value;
  const parts = [value ?? []].flat().map(async (each: unknown) => {
    if (typeof each === 'boolean') return each ? 'Yes' : 'No';
    if (typeof each !== 'string') return JSON.stringify(each);
    if (kind === 'name') return nameOf(cell.picker ?? cell.field, each);
    return kind === 'status' || kind === 'choice' ? humanize(each) : each;
  });
  return (await Promise.all(parts)).join(', ');
}
