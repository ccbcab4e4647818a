import { ById, Choice, Id, Instant, IsoDate, Label, Line, OrNull, Shape } from '@hearth/contracts';
import { actorOf, knownMember, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { verdictRoute } from '../approvals/review.ts';
import { ledger, ledgerIdOf, lock } from '../ledger/ledger.ts';
import { todayOf } from '../records/guards.ts';
import { allShown, recordOf } from '../records/reading.ts';
import { collection, command, route } from '../toolkit.ts';
import {
  assign,
  type Close,
  close,
  closeStatuses,
  isBlocked,
  move,
  percentDone,
  periodTypes,
  review,
  start,
  submit,
  taskStatuses,
} from './close.ts';
import { planClose } from './planning.ts';

const { Optional, Integer } = Type;

const MAX_TASKS = 100;

const heading = {
  close_period_id: Id,
  period_name: Type.String(),
  period_type: Label(periodTypes),
  status: Label(closeStatuses),
  fiscal_period_id: Id,
  period_start_date: IsoDate,
  period_end_date: IsoDate,
  completion_percentage: Integer(),
};

const closeOf = (work: Work, state: Close) =>
  recordOf(work, {
    ...state,
    completion_percentage: percentDone(state),
    tasks: state.tasks.map((task) => ({ ...task, status: isBlocked(state, task) ? 'blocked' : task.status })),
  });

const Task = Shape({
  task_id: Id,
  name: Line(200),
  depends_on: Type.Array(Id),
  status: Label([...taskStatuses, 'blocked']),
  assigned_to: Optional(Id),
});

export const closeEntity = collection(
  Shape({
    ...heading,
    organization_id: Id,
    completed_by: Optional(Id),
    comments: Optional(Type.String()),
    tasks: Optional(Type.Array(Task)),
  }),
  {
    type: 'fa_close',
    label: 'Close',
    path: '/close/periods',
    idField: 'close_period_id',
    notFound: 'PERIOD_NOT_FOUND',
    permissions: { view: 'fa.close.view', update: 'fa.close.update' },
    find: (id, { inspect }) => inspect(async (work) => closeOf(work, await work.load(close, id))),
    table: (db) => db.close_periods,
    present: allShown,
    list: {
      summary: 'List closes, latest first',
      name: 'close_periods',
      filters: { status: Choice(closeStatuses) },
      orderBy: [{ period_end_date: 'desc' }, { period_start_date: 'asc' }],
    },
  },
);

const working = { permission: 'fa.close.update', response: closeEntity.Record } as const;

export const routes = [
  closeEntity.list,

  command({
    method: 'POST',
    path: '/close/periods',
    summary: 'Plan the close of the month, quarter or year that ends with a fiscal period',
    permission: 'fa.close.create',
    body: Shape({
      period_type: Choice(periodTypes),
      fiscal_period_id: Id,
      tasks: Optional(
        Type.Array(
          Shape({
            name: Line(200),
            after: Optional(
              Type.Array(Integer({ minimum: 1 }), { maxItems: MAX_TASKS, description: 'Numbers of earlier tasks' }),
            ),
          }),
          { minItems: 1, maxItems: MAX_TASKS },
        ),
      ),
    }),
    status: 201,
    writes: closeEntity,
    response: closeEntity.Record,
    handle: async ({ body }, work) => closeOf(work, (await planClose(work, body)).state),
  }),

  command({
    ...working,
    method: 'POST',
    path: '/close/periods/:id/start',
    summary: 'Begin work on a close',
    params: ById,
    handle: async ({ params }, work) =>
      closeOf(work, (await work.execute(close, params.id, start, actorOf(work))).state),
  }),

  command({
    ...working,
    method: 'PATCH',
    path: '/close/periods/:id/tasks/:task_id',
    summary: 'Assign a task, or change its status',
    params: Shape({ id: Id, task_id: Id }),
    body: Shape({ assigned_to: Optional(Id), status: Optional(Choice(taskStatuses)) }),
    async handle({ params: { id, task_id: taskId }, body: { assigned_to: to, status } }, work) {
      const by = actorOf(work);
      if (to) await work.execute(close, id, assign, { taskId, to, by });
      if (to && !(await work.find(knownMember, to))?.isActive) throw refuse('USER_NOT_FOUND', { field: 'assigned_to' });
      if (status) await work.execute(close, id, move, { taskId, status, by });
      return closeOf(work, await work.load(close, id));
    },
  }),

  command({
    ...working,
    method: 'POST',
    path: '/close/periods/:id/submit',
    summary: 'Ask for approval of a close whose tasks are done',
    params: ById,
    handle: async ({ params }, work) =>
      closeOf(
        work,
        (await work.execute(close, params.id, submit, { by: actorOf(work), today: await todayOf(work) })).state,
      ),
  }),

  command({
    ...verdictRoute,
    path: '/close/periods/:id/approve',
    summary: 'Approve a close, which locks its period and all before it for good, or send it back',
    permission: 'fa.close.approve',
    response: Shape({
      close_period_id: Id,
      status: Label(['approved', 'rejected']),
      approved_at: Instant,
      approved_by: Id,
      comments: Optional(Type.String()),
    }),
    async handle({ params: { id }, body: { approved, comments } }, work) {
      const by = actorOf(work);
      const { state } = await work.execute(close, id, review, { approved, by, comments });
      if (approved) await work.start(ledger, ledgerIdOf(work.organizationId), lock, state.period_end_date);
      return {
        close_period_id: id,
        status: approved ? 'approved' : 'rejected',
        approved_at: work.now,
        approved_by: by,
        comments,
      };
    },
  }),

  route({
    method: 'GET',
    path: '/close/periods/:id/status',
    summary: 'How far a close has come',
    permission: 'fa.close.view',
    params: ById,
    response: Shape({
      ...heading,
      task_summary: Shape({
        total: Integer(),
        completed: Integer(),
        skipped: Integer(),
        in_progress: Integer(),
        blocked: Integer(),
        not_started: Integer(),
      }),
      started_at: OrNull(Instant),
      started_by: OrNull(Id),
      completed_at: OrNull(Instant),
      completed_by: OrNull(Id),
      approved_at: OrNull(Instant),
      approved_by: OrNull(Id),
    }),
    async handle({ params }, { inspect }) {
      const { tasks, ...state } = await inspect(async (work) => closeOf(work, await work.load(close, params.id)));
      const count = (wanted: string) => tasks.filter(({ status }) => status === wanted).length;
      const isSubmitted = state.status === 'pending_approval' || state.status === 'approved';
      return {
        ...state,
        task_summary: {
          total: tasks.length,
          completed: count('completed'),
          skipped: count('skipped'),
          in_progress: count('in_progress'),
          blocked: count('blocked'),
          not_started: count('not_started'),
        },
        started_at: state.started_at ?? null,
        started_by: state.started_by ?? null,
        completed_at: (isSubmitted && state.completed_at) || null,
        completed_by: (isSubmitted && state.completed_by) || null,
        approved_at: state.approved_at ?? null,
        approved_by: state.approved_by ?? null,
      };
    },
  }),
];
