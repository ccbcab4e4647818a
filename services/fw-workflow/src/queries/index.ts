import { Id, Key, Page, paging, Shape } from '@hearth/contracts';
import { ApiError, type Feature, invalid, isNotAmong, pageOf, plain, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { JsonObject, Whole } from '../shapes.ts';
import { command, query, route, stateView } from '../toolkit.ts';
import { notAnOperation, operations } from '../workflows/operations.ts';
import { allowedTable, queryTable, queryTableId, tableSet } from './allow-list.ts';
import { runQuery } from './run.ts';
import { MAX_ROWS, TableQuery } from './table-query.ts';

const { Optional } = Type;

const Entry = Shape({
  table_name: Key,
  operation: Type.String({ maxLength: 200, examples: ['GET /rh/beds'] }),
  columns: Type.Array(Key, { minItems: 1, maxItems: 50, uniqueItems: true }),
  max_rows: Optional(Whole(1, MAX_ROWS)),
  is_active: Optional(Type.Boolean()),
});
const Listed = Shape({ query_table_id: Id, ...Entry.properties });

function refusalOf(error: unknown): unknown {
  if (!(error instanceof ApiError)) return error;
  if (error.status === 400) return refuse('INVALID_FILTER', error.details);
  return refuse(
    error.status === 403 ? 'ACCESS_DENIED' : error.status === 429 ? 'RATE_LIMIT_EXCEEDED' : 'SERVICE_UNAVAILABLE',
    error.details,
  );
}

const routes = [
  command({
    method: 'POST',
    path: '/query-tables',
    summary: 'Let workflows query some columns of a list, or change what an entry of that name allows',
    permission: 'fw.query_tables.update',
    body: Entry,
    response: Listed,
    async handle({ body }, work) {
      const { list } = operations().get(body.operation) ?? {};
      if (!list) {
        const lists = [...operations().values()].filter((each) => each.list);
        throw invalid([{ field: 'operation', problem: notAnOperation(body.operation, lists, 'a list') }]);
      }
      const problems = body.columns.flatMap((column, index) =>
        list.columns.includes(column)
          ? []
          : [{ field: `columns.${index}`, problem: isNotAmong(column, list.columns, 'a column') }],
      );
      if (problems.length > 0) throw invalid(problems);
      const query_table_id = queryTableId(work, body.table_name);
      const { state } = await work.append(
        queryTable,
        query_table_id,
        tableSet({ max_rows: 100, is_active: true, ...body }),
      );
      return { query_table_id, ...state };
    },
  }),

  query({
    path: '/query-tables',
    summary: 'List what workflows may query',
    permission: 'fw.query_tables.view',
    query: Shape(paging),
    response: Page({ query_tables: Type.Array(Listed) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const rows = await db.query_tables.findMany({ orderBy: { table_name: 'asc' }, ...window });
      return { query_tables: rows.map(plain), ...counts(await db.query_tables.count()) };
    },
  }),

  route({
    method: 'POST',
    path: '/workflow-query-action',
    summary: 'Run the query of a query step now, with your own rights',
    permission: 'fw.query_tables.query',
    auditsReads: true,
    body: Shape({ table_name: Key, ...TableQuery.properties, execution_id: Optional(Id) }),
    response: Shape({
      data: Type.Array(JsonObject),
      count: Type.Integer(),
      total_count: Type.Integer({ description: 'How many rows matched, before the limit' }),
      query_time_ms: Type.Integer(),
      execution_id: Optional(Id),
    }),
    async handle({ body }, { inspect, asCaller }) {
      const startedAt = Date.now();
      const table = await inspect((work) => allowedTable(work, body.table_name));
      const answer = await runQuery(asCaller(), table, body).catch((error: unknown) =>
        Promise.reject(refusalOf(error)),
      );
      return { ...answer, query_time_ms: Date.now() - startedAt, execution_id: body.execution_id };
    },
  }),
];

export const queries: Feature = {
  aggregates: [queryTable],
  views: [stateView('query_tables', queryTable, (state, query_table_id) => [{ query_table_id, ...state }])],
  routes,
};
