import {
  closePeriodApproved,
  closePeriodCompleted,
  closePeriodStarted,
  closeTaskAssigned,
  closeTaskCompleted,
} from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  internal,
  published,
  refuse,
  wrongStatus,
} from '@hearth/platform';

export const periodTypes = ['month', 'quarter', 'year'] as const;
export const closeStatuses = ['not_started', 'in_progress', 'pending_approval', 'approved'] as const;
export const taskStatuses = ['not_started', 'in_progress', 'completed', 'skipped'] as const;

export interface PlannedTask {
  readonly task_id: string;
  readonly name: string;
  readonly depends_on: readonly string[];
}

export interface Task extends PlannedTask {
  readonly status: (typeof taskStatuses)[number];
  readonly assigned_to?: string;
}

export interface Planned {
  readonly period_name: string;
  readonly period_type: (typeof periodTypes)[number];
  /** Its last month. */
  readonly fiscal_period_id: string;
  readonly period_start_date: string;
  readonly period_end_date: string;
  readonly tasks: readonly PlannedTask[];
}

export interface Close extends Planned {
  readonly close_period_id: string;
  readonly status: (typeof closeStatuses)[number];
  readonly tasks: readonly Task[];
  readonly started_at?: string;
  readonly started_by?: string;
  readonly completed_at?: string;
  readonly completed_by?: string;
  readonly approved_at?: string;
  readonly approved_by?: string;
  readonly comments?: string;
}

const planned = internal('fa_close_planned').of<Planned>();
const started = published(closePeriodStarted);
const assigned = published(closeTaskAssigned);
const moved = internal('fa_close_task_moved').of<Pick<Task, 'task_id' | 'status'>>();
const taskCompleted = published(closeTaskCompleted);
const completed = published(closePeriodCompleted);
const reviewed = internal('fa_close_reviewed').of<{ comments?: string }>();
const approved = published(closePeriodApproved);

const withTask = (state: Close, id: string, change: Partial<Task>): Close => ({
  ...state,
  tasks: state.tasks.map((task) => (task.task_id === id ? { ...task, ...change } : task)),
});

export const close = aggregate<Close>('close_period', { notFound: 'PERIOD_NOT_FOUND' })
  .startsWith(planned, ({ streamId, data }) => ({
    close_period_id: streamId,
    ...data,
    status: 'not_started',
    tasks: data.tasks.map((task) => ({ ...task, status: 'not_started' })),
  }))
  .on(started, (state, { data, recordedAt }) => ({
    ...state,
    status: 'in_progress',
    started_at: recordedAt,
    started_by: data.started_by,
  }))
  .on(assigned, (state, { data }) => withTask(state, data.task_id, { assigned_to: data.assigned_to }))
  .on(moved, (state, { data }) => withTask(state, data.task_id, data))
  .on(taskCompleted)
  .on(completed, (state, { data, recordedAt }) => ({
    ...state,
    status: 'pending_approval',
    completed_at: recordedAt,
    completed_by: data.completed_by,
  }))
  // Unless an approval follows, the close goes back to work.
  .on(reviewed, (state, { data }) => ({ ...state, status: 'in_progress', comments: data.comments }))
  .on(approved, (state, { data, recordedAt }) => ({
    ...state,
    status: 'approved',
    approved_at: recordedAt,
    approved_by: data.approved_by,
  }));

type CloseDecision = Decision<EventOf<typeof close>>;

export const isDone = ({ status }: Task) => status === 'completed' || status === 'skipped';

export const isBlocked = ({ tasks }: Close, task: Task) =>
  !isDone(task) && tasks.some((other) => task.depends_on.includes(other.task_id) && !isDone(other));

export const percentDone = ({ tasks }: Close) => Math.floor((100 * tasks.filter(isDone).length) / tasks.length);

const headingOf = ({ close_period_id, period_type, fiscal_period_id }: Close) => ({
  close_period_id,
  period_type,
  fiscal_period_id,
});
const taskHeadingOf = ({ close_period_id }: Close, task_id: string) => ({
  task_id,
  close_period_id,
  checklist_id: derivedId(close_period_id, 'checklist'),
});

function incomplete(state: Close) {
  const count = state.tasks.filter((task) => !isDone(task)).length;
  return count > 0
    ? refuse('INCOMPLETE_TASKS', { period_id: state.close_period_id, incomplete_task_count: count })
    : undefined;
}

export const plan = (existing: Close | undefined, details: Planned): CloseDecision =>
  existing ? refuse('PERIOD_EXISTS', { period_id: existing.close_period_id }) : [planned(details)];

export function start(state: Close, by: string, now: string): CloseDecision {
  const { close_period_id, period_type } = state;
  return state.status === 'not_started'
    ? [started({ close_period_id, period_type, started_by: by, started_at: now })]
    : wrongStatus(state);
}

export function assign(
  state: Close,
  { taskId, to, by }: { taskId: string; to: string; by: string },
  now: string,
): CloseDecision {
  const task = state.tasks.find(({ task_id }) => task_id === taskId);
  if (!task) return refuse('CLOSE_TASK_NOT_FOUND');
  if (state.status !== 'not_started' && state.status !== 'in_progress') return wrongStatus(state);
  return task.assigned_to === to
    ? []
    : [assigned({ ...taskHeadingOf(state, taskId), assigned_to: to, assigned_by: by, assigned_at: now })];
}

export function move(
  state: Close,
  { taskId, status, by }: { taskId: string; status: Task['status']; by: string },
): CloseDecision {
  const task = state.tasks.find(({ task_id }) => task_id === taskId);
  if (!task) return refuse('CLOSE_TASK_NOT_FOUND');
  if (state.status !== 'in_progress') return wrongStatus(state);
  if (task.status === status) return [];
  if ((status === 'in_progress' || status === 'completed') && isBlocked(state, { ...task, status: 'not_started' }))
    return refuse('CLOSE_TASK_BLOCKED');
  const change = moved({ task_id: taskId, status });
  return status === 'completed'
    ? [change, taskCompleted({ ...taskHeadingOf(state, taskId), completed_by: by })]
    : [change];
}

export function submit(state: Close, { by, today }: { by: string; today: string }, now: string): CloseDecision {
  if (state.status !== 'in_progress') return wrongStatus(state);
  if (today <= state.period_end_date) return refuse('PERIOD_NOT_ENDED');
  return incomplete(state) ?? [completed({ ...headingOf(state), completed_by: by, completed_at: now })];
}

export function review(state: Close, verdict: { approved: boolean; by: string; comments?: string }): CloseDecision {
  const { close_period_id: period_id, status } = state;
  if (status !== 'pending_approval')
    return (
      (status === 'in_progress' ? incomplete(state) : undefined) ??
      refuse('INVALID_STATUS', { period_id, current_status: status })
    );
  const noted = reviewed({ comments: verdict.comments });
  if (!verdict.approved) return [noted];
  return verdict.by === state.completed_by
    ? refuse('SELF_APPROVAL')
    : [noted, approved({ ...headingOf(state), approved_by: verdict.by })];
}
