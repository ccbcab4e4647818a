import { ById, Choice, Id, Instant, Key, Label, Page, paging, Shape } from '@hearth/contracts';
import { type Feature, idsIn, invalid, mention, pageOf, plain, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import {
  findDefinition,
  headFields,
  listDefinitions,
  Searching,
  savedRow,
  versionsRoute,
} from '../definitions/reading.ts';
import { Json, JsonObject } from '../shapes.ts';
import { query, route } from '../toolkit.ts';
import { sized } from '../workflows/evaluate.ts';
import { decide } from './decide.ts';
import { contexts, evaluation, evaluationView, logEvaluation } from './log.ts';
import { decisionTables, hitPolicies, problemsWithTable, Table } from './table.ts';

const { Optional } = Type;

const TableResponse = Shape({ table_id: Id, ...headFields });
const shown = <Row extends { definition_id: string }>(row: Row) => ({ ...row, table_id: row.definition_id });

const Evaluation = Shape({
  evaluation_id: Id,
  table_id: Id,
  table_version: Type.Integer(),
  matched_rules: Type.Array(Type.Integer()),
  evaluation_context: Label(contexts),
  source_execution_id: Optional(Id),
  source_step_id: Optional(Key),
  evaluated_at: Instant,
});

/** The new version is in use at once, except by steps that name an older one. */
export async function saveTable(work: Work, id: string, table: Table, authorId: string) {
  const problems = problemsWithTable(table);
  if (problems.length > 0) throw invalid(problems);
  const { state } = await decisionTables.save(work, id, table, authorId);
  return shown(savedRow(work, await decisionTables.release(work, id, state.number)));
}

const routes = [
  route({
    method: 'POST',
    path: '/decision-tables',
    summary: 'Create a decision table',
    permission: 'fw.decision_tables.create',
    body: Table,
    status: 201,
    response: TableResponse,
    handle: ({ body }, { transact, member }) => transact((work) => saveTable(work, work.newId(), body, member.userId)),
  }),

  route({
    method: 'PUT',
    path: '/decision-tables/:id',
    summary: 'Save a new version of a decision table',
    permission: 'fw.decision_tables.update',
    params: ById,
    target: decisionTables.head,
    body: Table,
    response: TableResponse,
    handle: ({ params, body }, { transact, member }) =>
      transact(async (work) =>
        saveTable(work, (await work.load(decisionTables.head, params.id)).ownerId, body, member.userId),
      ),
  }),

  query({
    path: '/decision-tables',
    summary: 'List decision tables',
    permission: 'fw.decision_tables.view',
    query: Searching,
    response: Page({ decision_tables: Type.Array(TableResponse) }),
    async handle({ query }, db) {
      const { rows, counts } = await listDefinitions(db, { kind: 'decision_table' }, query);
      return { decision_tables: rows.map(shown), ...counts };
    },
  }),

  query({
    path: '/decision-tables/:id',
    summary: 'Read a decision table',
    permission: 'fw.decision_tables.view',
    params: ById,
    response: TableResponse,
    handle: async ({ params }, db) =>
      shown(await findDefinition(db, 'decision_table', params.id, 'DECISION_TABLE_NOT_FOUND')),
  }),

  versionsRoute('decision_table', '/decision-tables', 'fw.decision_tables.view', 'DECISION_TABLE_NOT_FOUND'),

  route({
    method: 'POST',
    path: '/evaluate-decision-table',
    summary: 'Put facts to a decision table, and log the answer',
    permission: 'fw.decision_tables.evaluate',
    body: Shape({
      table_id: Id,
      facts: JsonObject,
      version_id: Optional(Id),
      evaluation_context: Optional(Choice(contexts)),
      source_execution_id: Optional(Id),
      source_step_id: Optional(Key),
    }),
    response: Shape({
      success: Type.Boolean(),
      matched: Type.Boolean(),
      matchedRuleCount: Type.Integer(),
      matchedRules: Type.Array(Type.Integer()),
      outputs: Json,
      evaluationId: Id,
      versionNumber: Type.Integer(),
      hitPolicy: Choice(hitPolicies),
    }),
    async handle({ body: { table_id, facts, version_id, ...source } }, { inspect, transact }) {
      const table = await inspect(({ load }) =>
        version_id ? load(decisionTables.revision, version_id) : load(decisionTables.head, table_id),
      );
      if (table.ownerId !== table_id) throw refuse('DECISION_TABLE_NOT_FOUND');
      const verdict = sized(decide(table.definition, sized(facts)));
      return transact(async (work) => {
        const id = work.newId();
        await mention(work, id, idsIn([facts, source.source_execution_id]));
        await logEvaluation(
          work,
          { id, subjectId: id, table, facts, verdict },
          { evaluation_context: 'api_request', ...source },
        );
        return {
          success: true,
          matched: verdict.matchedRules.length > 0,
          matchedRuleCount: verdict.matchedRules.length,
          matchedRules: [...verdict.matchedRules],
          outputs: verdict.outputs,
          evaluationId: id,
          versionNumber: table.number,
          hitPolicy: table.definition.hit_policy,
        };
      });
    },
  }),

  query({
    path: '/decision-evaluations',
    summary: 'List what decision tables have decided, latest first',
    permission: 'fw.decision_tables.view',
    query: Shape({ table_id: Optional(Id), ...paging }),
    response: Page({ decision_evaluations: Type.Array(Evaluation) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const where = { table_id: query.table_id };
      const orderBy = [{ evaluated_at: 'desc' as const }, { evaluation_id: 'desc' as const }];
      const rows = await db.decision_evaluations.findMany({ where, orderBy, ...window });
      return { decision_evaluations: rows.map(plain), ...counts(await db.decision_evaluations.count({ where })) };
    },
  }),

  route({
    method: 'GET',
    path: '/decision-evaluations/:id',
    summary: 'Read the facts and outputs of one decision',
    permission: 'fw.executions.inspect',
    auditsReads: true,
    params: ById,
    response: Shape({ ...Evaluation.properties, facts: Optional(JsonObject), outputs: Optional(Json) }),
    async handle({ params }, { inspect }) {
      const { entry, details } = await inspect(({ load }) => load(evaluation, params.id));
      return { evaluation_id: params.id, ...entry, matched_rules: [...entry.matched_rules], ...details };
    },
  }),
];

export const decisions: Feature = {
  aggregates: [...decisionTables.aggregates, evaluation],
  views: [...decisionTables.views, evaluationView],
  routes,
};
