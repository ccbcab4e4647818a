import { aggregate, derivedId, internal, refuse, type Work } from '@hearth/platform';

/** A list route that workflows may read, and how much of it. */
export interface AllowedTable {
  readonly table_name: string;
  readonly operation: string;
  readonly columns: string[];
  readonly max_rows: number;
  readonly is_active: boolean;
}

export const tableSet = internal('fw_query_table_set').of<AllowedTable>();

export const queryTable = aggregate<AllowedTable>('query_table').startsWith(tableSet, ({ data }) => data);

export const queryTableId = ({ organizationId }: Work, name: string) => derivedId(organizationId, 'query table', name);

export async function allowedTable(work: Work, table_name: string): Promise<AllowedTable> {
  const table = await work.find(queryTable, queryTableId(work, table_name));
  if (!table?.is_active) throw refuse('TABLE_NOT_ALLOWED', { table_name });
  return table;
}
