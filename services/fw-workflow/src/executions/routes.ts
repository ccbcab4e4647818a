import { ById, Choice, Id, Instant, Key, Label, Page, paging, Shape } from '@hearth/contracts';
import { pageOf, plain, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { Json, JsonObject, Whole } from '../shapes.ts';
import { command, query, route, stateView } from '../toolkit.ts';
import { sized } from '../workflows/evaluate.ts';
import { workflows } from '../workflows/workflow.ts';
import { controls } from './control.ts';
import { extend, watchDeadline } from './deadlines.ts';
import { workflowOf } from './engine.ts';
import { type Execution, execution, type StepRun, statuses, statusOf } from './execution.ts';
import { ancestryOf, startExecution } from './start.ts';

const { Optional } = Type;

const Summary = Shape({
  execution_id: Id,
  workflow_id: Id,
  workflow_version: Type.Integer(),
  status: Label(statuses),
  trigger_type: Type.String(),
  event: Optional(Type.String()),
  event_id: Optional(Id),
  source_stream_id: Optional(Id),
  started_at: Instant,
  ended_at: Optional(Instant),
  deadline_at: Optional(Instant),
  failed_step_id: Optional(Key),
  error_code: Optional(Type.String()),
});

const Run = Shape({
  step_id: Key,
  type: Type.String(),
  status: Label(['running', 'completed', 'failed', 'abandoned']),
  outcome: Optional(Type.String()),
  error_code: Optional(Type.String()),
  attempts: Type.Integer(),
  is_superseded: Type.Boolean(),
  started_at: Instant,
  ended_at: Optional(Instant),
});

const Detail = Shape({ ...Summary.properties, definition: Json, lineage: Type.Array(Id), steps: Type.Array(Run) });

const rowOf = (state: Execution) => ({
  execution_id: state.id,
  workflow_id: state.workflowId,
  workflow_version: state.workflowVersion,
  status: statusOf(state),
  trigger_type: state.triggerType,
  event: state.event,
  event_id: state.eventId,
  source_stream_id: state.sourceStreamId,
  started_at: state.startedAt,
  ended_at: state.endedAt,
  deadline_at: state.deadlineAt,
  failed_step_id: state.failure?.stepId,
  error_code: state.failure?.code,
});

export const executionView = stateView('executions', execution, (state) => [rowOf(state)]);

const runOf = ({ ending }: Execution, run: StepRun) => ({
  step_id: run.stepId,
  type: run.type,
  status: run.error ? 'failed' : run.outcome ? 'completed' : ending || run.isSuperseded ? 'abandoned' : 'running',
  outcome: run.outcome,
  error_code: run.error?.code,
  attempts: run.attempts,
  is_superseded: run.isSuperseded ?? false,
  started_at: run.startedAt,
  ended_at: run.endedAt,
});

async function detailOf(work: Work, id: string) {
  const state = await work.load(execution, id);
  const steps = state.runs.map((run) => runOf(state, run));
  return { ...rowOf(state), definition: await workflowOf(work, state), lineage: [...state.lineage], steps };
}

export const executionRoutes = [
  route({
    method: 'POST',
    path: '/workflows/:id/run',
    summary: 'Start a workflow whose trigger is manual',
    permission: 'fw.workflows.run',
    params: ById,
    body: Shape({ input: Optional(JsonObject) }),
    status: 201,
    response: Detail,
    handle: ({ params, body: { input = {} } }, { transact, headers }) =>
      transact(async (work) => {
        const { live } = await work.load(workflows.head, params.id);
        const revision = live ? await workflows.at(work, params.id, live) : undefined;
        // Otherwise a caller could make up the event that the workflow's author trusts.
        if (revision?.definition.trigger.type !== 'manual') throw refuse('WORKFLOW_NOT_STARTABLE');
        const ancestry = await ancestryOf(work, [headers['x-correlation-id']]);
        const origin = {
          triggerType: 'manual' as const,
          triggeredBy: work.userId,
          since: work.now,
          lineage: ancestry.lineage,
        };
        const id = work.newId();
        await startExecution(work, id, revision, origin, { trigger: sized(input) });
        return detailOf(work, id);
      }),
  }),

  query({
    path: '/executions',
    summary: 'List executions, latest first',
    permission: 'fw.executions.view',
    live: ['executions'],
    query: Shape({ workflow_id: Optional(Id), status: Optional(Choice(statuses)), ...paging }),
    response: Page({ executions: Type.Array(Summary) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const where = { workflow_id: query.workflow_id, status: query.status };
      const rows = await db.executions.findMany({
        where,
        orderBy: [{ started_at: 'desc' }, { execution_id: 'desc' }],
        ...window,
      });
      return { executions: rows.map(plain), ...counts(await db.executions.count({ where })) };
    },
  }),

  route({
    method: 'GET',
    path: '/executions/:id',
    summary: 'Read how far an execution has come, with the version of the workflow that it follows',
    permission: 'fw.executions.view',
    live: ['executions'],
    params: ById,
    response: Detail,
    handle: ({ params }, { inspect }) => inspect((work) => detailOf(work, params.id)),
  }),

  route({
    method: 'GET',
    path: '/executions/:id/data',
    summary: "Read what started an execution, and each step's input and output",
    permission: 'fw.executions.inspect',
    auditsReads: true,
    params: ById,
    response: Shape({
      trigger: Optional(JsonObject),
      steps: Type.Array(
        Shape({
          ...Run.properties,
          input: Optional(Json),
          output: Optional(JsonObject),
          error_message: Optional(Type.String()),
        }),
      ),
    }),
    async handle({ params }, { inspect }) {
      const state = await inspect(({ load }) => load(execution, params.id));
      const steps = state.runs.map((run) => ({
        ...runOf(state, run),
        input: run.input,
        output: run.output,
        error_message: run.error?.message,
      }));
      return { trigger: state.input?.trigger, steps };
    },
  }),

  ...Object.entries(controls).map(([action, [summary, control]]) =>
    command({
      method: 'POST',
      path: `/executions/:id/${action}`,
      summary,
      permission: 'fw.executions.control',
      params: ById,
      response: Detail,
      async handle({ params }, work) {
        await control(work, await work.load(execution, params.id));
        return detailOf(work, params.id);
      },
    }),
  ),

  route({
    method: 'POST',
    path: '/extend-execution-deadline',
    summary: 'Give an execution more time',
    permission: 'fw.workflows.admin',
    body: Shape({
      execution_id: Id,
      extension_minutes: Whole(1, 1440),
      reason: Type.String({ minLength: 5, maxLength: 500 }),
    }),
    response: Shape({
      success: Type.Boolean(),
      correlationId: Id,
      execution_id: Id,
      previous_deadline: Instant,
      new_deadline: Instant,
      extension_minutes: Type.Integer(),
    }),
    handle: ({ body: { execution_id, extension_minutes, reason } }, { transact, member: { userId } }) =>
      transact(async (given) => {
        const work = given.correlated(execution_id);
        const { deadlineAt: previous_deadline = '' } = await work.load(execution, execution_id);
        const { state } = await work.execute(execution, execution_id, extend, {
          minutes: extension_minutes,
          reason,
          userId,
        });
        const new_deadline = state.deadlineAt ?? '';
        watchDeadline(work, execution_id, await workflowOf(work, state), new_deadline);
        return {
          success: true,
          correlationId: execution_id,
          execution_id,
          previous_deadline,
          new_deadline,
          extension_minutes,
        };
      }),
  }),
];
