import { isRecord } from '@hearth/contracts';
import { type ApiClient, invalid, refuse } from '@hearth/platform';
import type { Values } from '../shapes.ts';
import { operations } from '../workflows/operations.ts';
import type { AllowedTable } from './allow-list.ts';
import { answerOf, isScalar, problemsWithQuery, problemsWithValues, type TableQuery } from './table-query.ts';

export const MAX_SCANNED_ROWS = 2000;
const PAGE_SIZE = 100;
const TIMEOUT_MS = 20_000;

/** Reads the whole list, narrowed by the filters that its route knows. If that is too much, it fails: part would mislead. */
export async function runQuery(api: ApiClient, table: AllowedTable, query: TableQuery) {
  const { filters = [] } = query;
  const problems = [...problemsWithQuery(query, table), ...problemsWithValues(filters)];
  if (problems.length > 0) throw invalid(problems, 'INVALID_FILTER');
  const { list, query_parameters = [] } = operations().get(table.operation) ?? {};
  if (!list) throw refuse('TABLE_NOT_ALLOWED', { table_name: table.table_name });

  const parameters = new URLSearchParams({ page_size: String(PAGE_SIZE) });
  for (const { column, operator, value } of filters)
    if (operator === 'eq' && isScalar(value) && query_parameters.includes(column))
      parameters.set(column, String(value));
  const deadline = Date.now() + TIMEOUT_MS;
  const rows: Values[] = [];
  for (let page = 1, expected: number | undefined; rows.length !== expected; page++) {
    if (Date.now() > deadline) throw refuse('QUERY_TIMEOUT');
    parameters.set('page', String(page));
    const answer = await api.get<Values>(`${table.operation.slice('GET '.length)}?${parameters.toString()}`);
    const [total, items] = [Number(answer.total_count), answer[list.field]];
    if (total > MAX_SCANNED_ROWS) throw refuse('QUERY_TOO_LARGE', { max_rows: MAX_SCANNED_ROWS });
    const more = Array.isArray(items) ? items.filter(isRecord) : [];
    expected ??= total;
    if (total !== expected || more.length !== Math.min(PAGE_SIZE, total - rows.length)) throw refuse('QUERY_UNSTEADY');
    rows.push(...more);
  }
  return answerOf(rows, table, query);
}
