import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type Cell, plainValue } from './columns.ts';
import { keyOf } from './table.tsx';

export interface Arrangement {
  readonly search?: string;
  readonly sort?: string;
}

const collator = new Intl.Collator('en', { numeric: true });

/** Searches and sorts by what the cells show, so a column of ids goes by name. */
export async function arrange<Row>(
  rows: readonly Row[],
  cells: readonly Cell<Row>[],
  { search, sort }: Arrangement,
): Promise<readonly Row[]> {
  if (!search && !sort) return rows;
  const shown = await Promise.all(
    rows.map(async (row) => ({ row, values: await Promise.all(cells.map((cell) => plainValue(cell, row))) })),
  );
  const kept = shown.filter(({ values }) =>
    values
      .join(' ')
      .toLowerCase()
      .includes(search?.toLowerCase() ?? ''),
  );
  const column = cells.findIndex((cell) => keyOf(cell) === sort?.replace(/^-/, ''));
  const direction = sort?.startsWith('-') ? -1 : 1;
  kept.sort((first, second) => {
    const [a = '', b = ''] = [first.values[column], second.values[column]];
    return (
      direction * (typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b)))
    );
  });
  return kept.map(({ row }) => row);
}

/** All of a list's rows, arranged here, for a search or an order that its route does not offer. */
export const useArranged = <Row>(key: unknown, load: () => Promise<readonly Row[]>, enabled: boolean) =>
  useQuery({ queryKey: ['arranged', key], queryFn: load, enabled, placeholderData: keepPreviousData });
