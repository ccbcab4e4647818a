import { actionItemCreated, type PayloadOf, todoCompleted, todoCreated, todoOverdue } from '@hearth/contracts';
import {
  about,
  addDays,
  aggregate,
  type Decision,
  daysBetween,
  type EventOf,
  internal,
  published,
  type Row,
  wrongStatus,
} from '@hearth/platform';
import type { todosModel } from '../../prisma/generated/models.ts';

export const todoStatuses = ['open', 'overdue', 'done', 'dropped'] as const;

const DAYS_AFTER_MEETING = 7;

export type Todo = Row<todosModel>;

export const created = published(todoCreated).withPersonal<{ title: string }>();
export const agreed = published(actionItemCreated);
export const postponed = internal('lo_todo_postponed').of<{ due_date: string }>();
export const fellDue = published(todoOverdue);
const completed = published(todoCompleted);
const dropped = internal('lo_todo_dropped').of<object>();

export const todo = aggregate<Todo>('todo', { notFound: 'TODO_NOT_FOUND' })
  .startsWith(created, ({ data: { assigned_to, ...facts }, personal }) => ({
    ...facts,
    ...personal,
    assigned_user_id: assigned_to,
    status: 'open',
    is_open: true,
  }))
  .on(agreed)
  .on(postponed, (state, { data }) => ({ ...state, ...data, status: 'open' }))
  .on(fellDue, (state) => ({ ...state, status: 'overdue' }))
  .on(completed, (state, { data }) => ({
    ...state,
    completed_date: data.completed_date,
    status: 'done',
    is_open: false,
  }))
  .on(dropped, (state) => ({ ...state, status: 'dropped', is_open: false }));

type TodoDecision = Decision<EventOf<typeof todo>>;

type Task = PayloadOf<typeof todoCreated> & { readonly title: string; readonly today: string };

/** One that a meeting agreed on is that meeting's action item, and is due in a week unless it says otherwise. */
export function give(_: Todo | undefined, { title, today, ...task }: Task): TodoDecision {
  const { todo_id, meeting_id, assigned_to, due_date = meeting_id && addDays(today, DAYS_AFTER_MEETING) } = task;
  return [
    created({ ...task, due_date }, about(todo_id, { title })),
    ...(meeting_id ? [agreed({ action_item_id: todo_id, meeting_id, assigned_to })] : []),
  ];
}

export function chase({ todo_id, assigned_user_id: assigned_to, due_date, status }: Todo, today: string): TodoDecision {
  if (status !== 'open' || !due_date || due_date >= today) return [];
  return [fellDue({ todo_id, assigned_to, due_date, days_overdue: daysBetween(due_date, today) })];
}

export const postpone = (state: Todo, due_date: string): TodoDecision =>
  state.is_open ? [postponed({ due_date })] : wrongStatus(state);

export function complete(state: Todo, completed_date: string): TodoDecision {
  const { todo_id, assigned_user_id: assigned_to, rock_id } = state;
  return state.is_open ? [completed({ todo_id, completed_date, assigned_to, rock_id })] : wrongStatus(state);
}

export const drop = (state: Todo): TodoDecision => (state.is_open ? [dropped({})] : wrongStatus(state));
