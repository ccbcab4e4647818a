import {
  ById,
  Choice,
  Id,
  IsoDate,
  Label,
  Line,
  Page,
  paging,
  Shape,
  todoCreated,
  todoOverdue,
  Version,
} from '@hearth/contracts';
import {
  actorOf,
  addDays,
  type Feature,
  idsIn,
  mention,
  notice,
  type Outcome,
  pageOf,
  plainRows,
  recordOf,
  refuse,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { goal } from '../goals/goal.ts';
import { checkDay, checkUsers } from '../guards.ts';
import { issue } from '../issues/issue.ts';
import { checkMeeting } from '../meetings/meeting.ts';
import { collection, command, route, stateView, timer } from '../toolkit.ts';
import { chase, complete, drop, give, postpone, type Todo, todo, todoStatuses } from './todo.ts';

const { Optional } = Type;

const details = {
  assigned_user_id: Id,
  due_date: Optional(IsoDate),
  rock_id: Optional(Id),
  issue_id: Optional(Id),
  meeting_id: Optional(Id),
};

const todoEntity = collection(
  Shape({
    todo_id: Id,
    organization_id: Id,
    title: Optional(Line(200)),
    ...details,
    assigned_by: Id,
    status: Label(todoStatuses),
    is_open: Type.Boolean(),
    completed_date: Optional(IsoDate),
    version: Version,
  }),
  {
    type: 'lo_todo',
    label: 'To-do',
    path: '/todos',
    idField: 'todo_id',
    notFound: 'TODO_NOT_FOUND',
    permissions: { view: 'lo.todos.view', update: 'lo.todos.update' },
    table: (db) => db.todos,
    present: plainRows,
    list: {
      summary: 'List to-dos, open ones first',
      filters: { status: Choice(todoStatuses), assigned_user_id: Id, rock_id: Id, issue_id: Id, meeting_id: Id },
      orderBy: [{ is_open: 'desc' }, { due_date: 'asc' }],
    },
  },
);

const chaseTodo = timer<{ id: string }>('chase_todo', async ({ id }, work) =>
  work.execute(todo, id, chase, await todayAt(work, undefined)),
);

async function watch(work: Work, outcome: Outcome<Todo>) {
  const { todo_id: id, due_date } = outcome.state;
  if (due_date) work.schedule(chaseTodo, { id }, startOfDay(await timeZoneOf(work, undefined), addDays(due_date, 1)));
  return recordOf(work, outcome);
}

const finish = async (work: Work, id: string) =>
  recordOf(work, await work.execute(todo, id, complete, await todayAt(work, undefined)));

const onTodo = {
  method: 'POST',
  permission: 'lo.todos.update',
  params: ById,
  target: todo,
  response: todoEntity.Record,
} as const;

const routes = [
  todoEntity.list,

  command({
    method: 'POST',
    path: '/todos',
    summary: 'Give someone a to-do',
    permission: 'lo.todos.create',
    body: Shape({ title: Line(200), ...details }),
    status: 201,
    writes: todoEntity,
    response: todoEntity.Record,
    async handle({ body: { assigned_user_id, ...task } }, work) {
      await checkUsers(work, { assigned_user_id });
      await checkDay(work, 'due_date', task.due_date);
      await checkMeeting(work, task.meeting_id);
      if (task.rock_id) await work.load(goal, task.rock_id);
      if (task.issue_id) await work.load(issue, task.issue_id);
      const [todo_id, today] = [work.newId(), await todayAt(work, undefined)];
      await mention(work, todo_id, idsIn([assigned_user_id, task.title]));
      const people = { assigned_to: assigned_user_id, assigned_by: actorOf(work) };
      return watch(work, await work.start(todo, todo_id, give, { ...task, ...people, todo_id, today }));
    },
  }),

  command({
    ...onTodo,
    path: '/todos/:id/postpone',
    summary: 'Give a to-do another due date',
    body: Shape({ due_date: IsoDate }),
    async handle({ params, body: { due_date } }, work) {
      await checkDay(work, 'due_date', due_date);
      return watch(work, await work.execute(todo, params.id, postpone, due_date));
    },
  }),

  command({
    ...onTodo,
    path: '/todos/:id/complete',
    summary: 'Mark a to-do as done',
    handle: ({ params }, work) => finish(work, params.id),
  }),

  command({
    ...onTodo,
    path: '/todos/:id/drop',
    summary: 'Call off a to-do',
    handle: async ({ params }, work) => recordOf(work, await work.execute(todo, params.id, drop, undefined)),
  }),

  route({
    method: 'GET',
    path: '/my-todos',
    summary: 'List your open to-dos',
    permission: 'lo.self.view',
    query: Shape(paging),
    response: Page({ todos: Type.Array(todoEntity.Record) }),
    handle: ({ query }, { read, member }) =>
      read(async (db) => {
        const [where, { window, counts }] = [{ assigned_user_id: member.userId, is_open: true }, pageOf(query)];
        const rows = await db.todos.findMany({ where, orderBy: [{ due_date: 'asc' }, { todo_id: 'asc' }], ...window });
        return { todos: plainRows(rows), ...counts(await db.todos.count({ where })) };
      }),
  }),

  command({
    ...onTodo,
    path: '/my-todos/:id/complete',
    summary: 'Mark a to-do of yours as done',
    permission: 'lo.self.update',
    async handle({ params: { id } }, work) {
      if ((await work.load(todo, id)).assigned_user_id !== actorOf(work)) throw refuse('TODO_NOT_FOUND');
      return finish(work, id);
    },
  }),
];

const toAssignee = { link: '/lo/my-work', to: { users: ['assigned_to'] } } as const;

export const todos: Feature = {
  aggregates: [todo],
  views: [stateView('todos', todo, (state) => [state])],
  entities: [todoEntity],
  routes,
  jobs: [chaseTodo],
  notices: [
    notice(todoCreated, { title: 'You were given a to-do', ...toAssignee }),
    notice(todoOverdue, { title: 'A to-do of yours was due on {due_date}', ...toAssignee }),
  ],
};
