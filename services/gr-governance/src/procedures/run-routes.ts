import { ById, Choice, can, Id, Instant, IsoDate, Key, Label, Shape, Version } from '@hearth/contracts';
import { actorOf, addDays, plainRows, recordOf, refuse, todayAt, wrongStatus } from '@hearth/platform';
import { Type } from 'typebox';
import { collection, command, route } from '../toolkit.ts';
import { procedure } from './procedure.ts';
import { abandon, doStep, run, runStatuses, started } from './run.ts';

const { Optional } = Type;

const context = { context_type: Optional(Key), context_id: Optional(Id) };

export const runEntity = collection(
  Shape({
    run_id: Id,
    organization_id: Id,
    procedure_id: Id,
    user_id: Id,
    ...context,
    status: Label(runStatuses),
    step_count: Type.Integer(),
    done_count: Type.Integer(),
    due_date: IsoDate,
    started_at: Instant,
    completed_at: Optional(Instant),
    version: Version,
  }),
  {
    type: 'gr_procedure_run',
    label: 'Procedure run',
    path: '/procedure-runs',
    idField: 'run_id',
    notFound: 'PROCEDURE_RUN_NOT_FOUND',
    permissions: { view: 'gr.procedures.view', update: 'gr.procedures.update' },
    table: (db) => db.procedure_runs,
    present: plainRows,
    list: {
      summary: 'List runs of procedures, latest first',
      filters: { procedure_id: Id, status: Choice(runStatuses) },
      orderBy: [{ started_at: 'desc' }],
    },
  },
);

const acting = {
  method: 'POST',
  permission: 'gr.self.update',
  params: ById,
  target: run,
  response: runEntity.Record,
} as const;

export const runRoutes = [
  runEntity.list,
  runEntity.own('List your own runs of procedures', 'user_id'),

  command({
    method: 'POST',
    path: '/procedure-runs',
    summary: 'Begin to carry out an approved procedure. The context is any record that it is done for',
    permission: 'gr.self.create',
    body: Shape({ procedure_id: Id, ...context }),
    status: 201,
    writes: runEntity,
    response: runEntity.Record,
    async handle({ body }, work) {
      const state = await work.load(procedure, body.procedure_id);
      if (state.status !== 'approved') throw wrongStatus(state);
      const due_date = addDays(await todayAt(work, undefined), state.due_days);
      const event = started({
        ...body,
        user_id: actorOf(work),
        owner_user_id: state.owner_user_id,
        step_count: state.steps.length,
        due_date,
      });
      return recordOf(work, await work.append(run, work.newId(), event));
    },
  }),

  command({
    ...acting,
    path: '/procedure-runs/:id/complete-step',
    summary: 'Do the next step of your own run, counting from 1. The last completes it',
    body: Shape({ step: Type.Integer({ minimum: 1, maximum: 50 }) }),
    handle: async ({ params, body }, work) =>
      recordOf(work, await work.execute(run, params.id, doStep, { ...body, by: actorOf(work) })),
  }),

  route({
    ...acting,
    path: '/procedure-runs/:id/abandon',
    summary: "Give up your own run, or with gr.procedures.update another's",
    handle: ({ params: { id } }, { transact, member }) =>
      transact(async (work) => {
        if ((await work.load(run, id)).user_id !== member.userId && !can(member, 'gr.procedures.update'))
          throw refuse('PROCEDURE_RUN_NOT_FOUND');
        return recordOf(work, await work.execute(run, id, abandon, undefined));
      }),
  }),
];
