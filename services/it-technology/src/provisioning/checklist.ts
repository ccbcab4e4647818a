import { itChecklistOpened, itChecklistTaskCompleted, type PayloadOf } from '@hearth/contracts';
import { about, aggregate, type Decision, type EventOf, internal, published, refuse } from '@hearth/platform';

export const workflowTypes = ['onboarding', 'offboarding'] as const;
export const checklistStatuses = ['pending', 'in_progress', 'completed'] as const;
export const taskKinds = ['set_up', 'revoke_access', 'return_equipment', 'release_license', 'other'] as const;

export const MAX_TASKS = 500;

interface NewTask {
  readonly task_id: string;
  readonly kind: (typeof taskKinds)[number];
  readonly due_date: string;
  readonly asset_id?: string;
  readonly license_id?: string;
}

interface Task extends NewTask {
  readonly title?: string;
  readonly completed_at?: string;
  readonly completed_by?: string;
}

export interface Checklist extends PayloadOf<typeof itChecklistOpened> {
  readonly tasks: readonly Task[];
}

export const opened = published(itChecklistOpened);
export const taskAdded = internal('it_checklist_task_added').of<NewTask>();
const taskTitled = internal('it_checklist_task_titled').of<{ task_id: string }>().withPersonal<{ title?: string }>();
export const taskCompleted = published(itChecklistTaskCompleted);

const withTask = (state: Checklist, id: string, change: Partial<Task> | undefined): Checklist => ({
  ...state,
  tasks: state.tasks.map((task) => (task.task_id === id ? { ...task, ...change } : task)),
});

export const checklist = aggregate<Checklist>('checklist', {
  notFound: 'IT_CHECKLIST_NOT_FOUND',
  isOpenedByEvent: true,
})
  .startsWith(opened, ({ data }) => ({ ...data, tasks: [] }))
  .on(taskAdded, (state, { data }) => ({ ...state, tasks: [...state.tasks, data] }))
  .on(taskTitled, (state, { data, personal }) => withTask(state, data.task_id, personal))
  .on(taskCompleted, (state, { data, recordedAt, userId }) =>
    withTask(state, data.task_id, { completed_at: recordedAt, completed_by: userId }),
  );

type ChecklistDecision = Decision<EventOf<typeof checklist>>;

export const taskOf = ({ tasks }: Checklist, id: string) => tasks.find(({ task_id }) => task_id === id);

export function addTask(state: Checklist, task: Omit<NewTask, 'due_date'> & { due_date?: string }): ChecklistDecision {
  if (taskOf(state, task.task_id)) return [];
  if (state.tasks.length >= MAX_TASKS) return refuse('LIMIT_REACHED', { maximum: MAX_TASKS });
  return [taskAdded({ ...task, due_date: task.due_date ?? state.due_date })];
}

export const giveTitle = (state: Checklist, { task_id, title }: { task_id: string; title: string }) => [
  taskTitled({ task_id }, about(state.employee_id, { title })),
];

export function completeTask(state: Checklist, task_id: string): ChecklistDecision {
  const task = taskOf(state, task_id);
  const { checklist_id, employee_id } = state;
  return task && !task.completed_at ? [taskCompleted({ checklist_id, task_id, employee_id })] : [];
}

/** With how far it has got. One with nothing to do is complete. */
export function withProgress(state: Checklist) {
  const open = state.tasks.filter((task) => !task.completed_at).length;
  const status = open === 0 ? 'completed' : open === state.tasks.length ? 'pending' : 'in_progress';
  return { ...state, status, is_pending: open > 0, open_task_count: open };
}
