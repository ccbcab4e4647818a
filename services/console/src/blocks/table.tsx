import './table.css';
import { UnstyledButton, VisuallyHidden } from '@mantine/core';
import { ArrowDown, ArrowUp, ChevronsUpDown } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { isRecord } from '../api/schema.ts';
import { type Cell, type Columns, cellsOf } from './columns.ts';
import { ActionSize } from './operation-button.tsx';
import { Empty } from './states.tsx';
import { CellValue, Value } from './value.tsx';

export interface TableProps<Row> {
  readonly columns: Columns<Row>;
  /** The page that a row opens. */
  readonly link?: (row: Row) => string | undefined;
  readonly rowActions?: (row: Row) => ReactNode;
  /** What to say when there are no rows. */
  readonly empty?: string;
  /** A last line, by each column's field or else its label. */
  readonly totals?: Readonly<Record<string, number>>;
}

export interface Sorting {
  /** A column's key, after a minus sign if descending. */
  readonly by: string | undefined;
  readonly keys: readonly string[];
  readonly onChange: (by: string) => void;
}

export const keyOf = ({ field, label }: { field: string; label: string }) => field || label;

function Heading<Row>({ cell, isNumeric, sorting }: { cell: Cell<Row>; isNumeric: boolean; sorting?: Sorting }) {
  const key = keyOf(cell);
  const order = sorting?.by === key ? 'ascending' : sorting?.by === `-${key}` ? 'descending' : undefined;
  const Icon = order ? { ascending: ArrowUp, descending: ArrowDown }[order] : ChevronsUpDown;
  return (
    <th scope="col" data-numeric={isNumeric} aria-sort={order}>
      {sorting?.keys.includes(key) ? (
        <UnstyledButton onClick={() => sorting.onChange(order === 'ascending' ? `-${key}` : key)}>
          {cell.label}
          <Icon size={12} opacity={order ? 1 : 0.45} />
        </UnstyledButton>
      ) : (
        cell.label
      )}
    </th>
  );
}

/** A row's open dialog must stay with its record when a refresh reorders the rows, so they go by id where they can. */
function keysOf(rows: readonly unknown[]): string[] {
  const ids = rows.map((row) =>
    JSON.stringify(Object.entries(isRecord(row) ? row : {}).find(([name]) => /(^|_)id$/.test(name))),
  );
  return new Set(ids).size === rows.length && ids.every(Boolean) ? ids : rows.map((_, index) => String(index));
}

/** Rows that are already at hand. `List` fetches its own. */
export function Table<Row>(props: TableProps<NoInfer<Row>> & { rows: readonly Row[]; sorting?: Sorting }) {
  const { rows, columns, link, rowActions, empty = 'Nothing here yet', totals, sorting } = props;
  const navigate = useNavigate();
  const [first] = rows;
  if (first === undefined) return <Empty title={empty} />;
  const cells = cellsOf<Row>(columns).map((cell, index) => ({
    ...cell,
    isNumeric: index > 0 && ['money', 'number'].includes(cell.kind(first)),
  }));

  const keys = keysOf(rows);

  function open({ target, currentTarget }: MouseEvent, to: string | undefined) {
    // Clicks in a row's dialog bubble here through React, though the dialog is elsewhere in the document.
    const isOnRow =
      target instanceof Element && currentTarget.contains(target) && !target.closest('a, button, input, label');
    if (to && isOnRow && !getSelection()?.toString()) void navigate(to);
  }

  return (
    <div className="table-frame" tabIndex={0}>
      <table className="table">
        <thead>
          <tr>
            {cells.map((cell, column) => (
              <Heading key={column} cell={cell} isNumeric={cell.isNumeric} sorting={sorting} />
            ))}
            {rowActions && (
              <th scope="col">
                <VisuallyHidden>Actions</VisuallyHidden>
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => {
            const to = link?.(row);
            return (
              <tr key={keys[index]} data-opens={Boolean(to)} onClick={(event) => open(event, to)}>
                {cells.map((cell, column) => (
                  <td key={column} data-label={cell.label} data-numeric={cell.isNumeric} data-wide={cell.isWide}>
                    {to && column === 0 ? (
                      <Link to={to}>
                        <CellValue cell={cell} row={row} isPlain />
                      </Link>
                    ) : (
                      <CellValue cell={cell} row={row} />
                    )}
                  </td>
                ))}
                {rowActions && (
                  <td className="row-actions">
                    <ActionSize value="row">
                      <div>{rowActions(row)}</div>
                    </ActionSize>
                  </td>
                )}
              </tr>
            );
          })}
        </tbody>
        {totals && (
          <tfoot>
            <tr>
              {cells.map((cell, column) => (
                <td key={column} data-label={cell.label} data-numeric={cell.isNumeric}>
                  {column === 0
                    ? 'Total'
                    : keyOf(cell) in totals && <Value value={totals[keyOf(cell)]} as={cell.kind(first)} />}
                </td>
              ))}
            </tr>
          </tfoot>
        )}
      </table>
    </div>
  );
}
