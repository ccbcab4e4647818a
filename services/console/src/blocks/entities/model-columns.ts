import type { ModelField } from '@hearth/contracts/forms';
import { valueAt } from '../../api/schema.ts';
import { type Cell, cellOf } from '../columns.ts';
import { type Model, ownLabelOf } from './model.ts';

function customCell<Row>({ field_name: field, field_label: label, field_type, options = [] }: ModelField): Cell<Row> {
  const worded = (value: unknown) => options.find((option) => option.value === value)?.label ?? value;
  const value = (row: Row) => {
    const stored = valueAt(row, field);
    return Array.isArray(stored) ? stored.map(worded) : worded(stored);
  };
  return cellOf({ field, label, value, as: field_type === 'date' || field_type === 'number' ? field_type : 'text' });
}

/** The page's cells under the organization's labels, without those that are kept from this user. */
export function relabelled<Row>(cells: readonly Cell<Row>[], model: Model): Cell<Row>[] {
  return cells
    .filter(({ field }) => !model.hidden_fields?.includes(field))
    .map((cell) => {
      const field = model.fields.find(({ field_name }) => field_name === cell.field);
      return { ...cell, label: (field && ownLabelOf(field)) ?? cell.label };
    });
}

/** Cells for the fields that a layout names: the page's own where it has them, such as those inside an object. */
export function cellsNamed<Row>(
  names: readonly { field_name: string }[],
  cells: readonly Cell<Row>[],
  model: Model,
): Cell<Row>[] {
  const all = names.flatMap(({ field_name: name }) => {
    const field = model.fields.find(({ field_name }) => field_name === name);
    if (!field) return [];
    if (!field.is_built_in) return [customCell<Row>(field)];
    const own = cells.filter((cell) => `${cell.field}.`.startsWith(`${name}.`));
    return own.length > 0 ? own : [cellOf<Row>({ field: name })];
  });
  return relabelled(all, model);
}

/** A list layout chooses the columns after the first, which names the row and opens it. */
export function listCells<Row>(cells: readonly Cell<Row>[], model: Model | undefined): readonly Cell<Row>[] {
  if (!model) return cells;
  if (!model.sections) return relabelled(cells, model);
  const first = relabelled(cells.slice(0, 1), model);
  const laidOut = cellsNamed(
    model.sections.flatMap(({ fields }) => fields),
    cells,
    model,
  );
  return [...first, ...laidOut.filter(({ field }) => field !== first[0]?.field)];
}
