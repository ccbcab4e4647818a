import { aggregate, type Decision, type EventOf, internal, type Row, refuse } from '@hearth/platform';
import type { report_runsModel } from '../../prisma/generated/models.ts';
import { type Cells, MAX_ROWS } from './tables.ts';

/** Keeps each event far below the size that one may have. */
const ROWS_PER_EVENT = 100;

type Heading = Omit<Row<report_runsModel>, 'row_count' | 'generated_at'>;

interface Run extends Row<report_runsModel> {
  readonly table: readonly Cells[];
}

const begun = internal('it_report_begun').of<Heading & { row_count: number }>();
const filled = internal('it_report_filled').of<{ rows: readonly Cells[] }>();

export const run = aggregate<Run>('report_run', { notFound: 'REPORT_RUN_NOT_FOUND' })
  .startsWith(begun, ({ data, recordedAt }) => ({ ...data, generated_at: recordedAt, table: [] }))
  .on(filled, (state, { data }) => ({ ...state, table: [...state.table, ...data.rows] }));

/** A run that exists stays as it was made. */
export function keep(
  state: Run | undefined,
  { table, ...heading }: Heading & { table: readonly Cells[] },
): Decision<EventOf<typeof run>> {
  if (state) return [];
  const row_count = table.length - 1;
  if (row_count > MAX_ROWS) return refuse('LIMIT_REACHED', { field: 'parameters', maximum: MAX_ROWS });
  const parts = Map.groupBy(table, (_, index) => Math.floor(index / ROWS_PER_EVENT));
  return [begun({ ...heading, row_count }), ...[...parts.values()].map((rows) => filled({ rows }))];
}
