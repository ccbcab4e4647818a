import { Choice, type Condition, fitsPattern, holds, Key, type Scalar, Shape, valueAt } from '@hearth/contracts';
import { isNotAmong, type Problem } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { Json, type Values, Whole } from '../shapes.ts';
import type { AllowedTable } from './allow-list.ts';

const { Optional } = Type;

export const MAX_ROWS = 1000;

const Filter = Shape({
  column: Key,
  operator: Choice(['eq', 'neq', 'gt', 'gte', 'lt', 'lte', 'like', 'in', 'is_null', 'is_not_null']),
  value: Optional(Json),
});
type Filter = Static<typeof Filter>;

export const TableQuery = Shape({
  select_columns: Optional(Type.Array(Key, { maxItems: 50 })),
  filters: Optional(Type.Array(Filter, { maxItems: 10 })),
  order_by: Optional(Shape({ column: Key, direction: Choice(['asc', 'desc']) })),
  limit: Optional(Whole(1, MAX_ROWS)),
});
export type TableQuery = Static<typeof TableQuery>;

export const isScalar = (value: unknown): value is Scalar => ['string', 'number', 'boolean'].includes(typeof value);

/** Filtering or sorting by a column gives its values away, so those must be allowed too. */
export function problemsWithQuery(query: TableQuery, { columns, max_rows }: AllowedTable): Problem[] {
  const { select_columns = [], filters = [], order_by, limit = 0 } = query;
  const check = (field: string, column: string): Problem[] =>
    columns.includes(column) ? [] : [{ field, problem: isNotAmong(column, columns, 'an allowed column') }];
  return [
    ...select_columns.flatMap((column, index) => check(`select_columns.${index}`, column)),
    ...filters.flatMap(({ column }, index) => check(`filters.${index}.column`, column)),
    ...(order_by ? check('order_by.column', order_by.column) : []),
    ...(limit > max_rows ? [{ field: 'limit', problem: `must be at most ${max_rows}` }] : []),
  ];
}

/** Of filters whose templates have been filled. */
export const problemsWithValues = (filters: readonly Filter[]): Problem[] =>
  filters.flatMap(({ operator, value }, index) => {
    const isFine = operator.startsWith('is_') || (operator === 'in' ? Array.isArray(value) : isScalar(value));
    return isFine
      ? []
      : [{ field: `filters.${index}.value`, problem: `must be ${operator === 'in' ? 'a list' : 'one value'}` }];
  });

const OPERATORS = {
  eq: 'equals',
  neq: 'not_equals',
  gt: 'greater_than',
  gte: 'at_least',
  lt: 'less_than',
  lte: 'at_most',
  in: 'is_one_of',
  is_null: 'is_absent',
  is_not_null: 'is_present',
} as const satisfies Record<string, Condition['operator']>;

/** `%` stands for any run of characters, and case is ignored. */
function isLike(text: unknown, pattern: unknown): boolean {
  if (typeof text !== 'string') return false;
  const [wanted, given] = [String(pattern).toLowerCase(), text.toLowerCase()];
  return wanted.includes('%') ? fitsPattern(wanted, given, '%') : wanted === given;
}

const passes = (row: Values, { column, operator, value }: Filter) =>
  operator === 'like'
    ? isLike(valueAt(row, column), value)
    : holds({ field: `row.${column}`, operator: OPERATORS[operator], other_field: 'value' }, { row, value });

export function answerOf(rows: readonly Values[], table: AllowedTable, query: TableQuery) {
  const { filters = [], order_by, limit = Math.min(100, table.max_rows), select_columns } = query;
  const matching = rows.filter((row) => filters.every((filter) => passes(row, filter)));
  if (order_by) {
    const { column, direction } = order_by;
    const isBefore = (a: Values, b: Values) =>
      a[column] !== undefined &&
      (b[column] === undefined || passes(a, { column, operator: direction === 'asc' ? 'lt' : 'gt', value: b[column] }));
    matching.sort((a, b) => Number(isBefore(b, a)) - Number(isBefore(a, b)));
  }
  const columns = select_columns?.length ? select_columns : table.columns;
  const data = matching
    .slice(0, limit)
    .map((row) => Object.fromEntries(columns.map((name) => [name, valueAt(row, name) ?? null])));
  return { data, count: data.length, total_count: matching.length };
}
