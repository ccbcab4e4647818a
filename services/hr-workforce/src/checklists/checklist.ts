import {
  ChecklistTask,
  hrOffboardingStarted,
  hrOffboardingTaskCreated,
  hrOnboardingCompleted,
  hrOnboardingStarted,
  hrOnboardingTaskCreated,
  offboardingCompleted,
} from '@hearth/contracts';
import {
  about,
  addDays,
  aggregate,
  type Decision,
  daysBetween,
  derivedId,
  type EventOf,
  internal,
  published,
  type Row,
} from '@hearth/platform';
import type { checklistsModel } from '../../prisma/generated/models.ts';
import type { Employee, Leaving, TerminationType } from '../employees/employee.ts';
import type { ChecklistKind } from './template.ts';

export const checklistStatuses = ['open', 'completed', 'cancelled'] as const;

export interface Checklist extends Omit<Row<checklistsModel>, 'open_task_count'> {
  readonly kind: ChecklistKind;
  readonly termination_type?: TerminationType;
  readonly tasks: ChecklistTask[];
}

type Drawn = Pick<Checklist, 'employee_id' | 'kind' | 'effective_date' | 'termination_type' | 'tasks'>;

export const drawnUp = internal('hr_checklist_drawn_up').of<Drawn>().withPersonal<{ reason?: string }>();
export const redated = internal('hr_checklist_redated')
  .of<Pick<Drawn, 'effective_date' | 'termination_type'>>()
  .withPersonal<{ reason?: string }>();
export const ticked = internal('hr_checklist_task_done').of<{ task_id: string }>();
export const cancelled = internal('hr_checklist_cancelled').of<object>();
export const onboardingStarted = published(hrOnboardingStarted);
export const setupAsked = published(hrOnboardingTaskCreated);
export const onboarded = published(hrOnboardingCompleted);
export const offboardingStarted = published(hrOffboardingStarted);
export const revocationAsked = published(hrOffboardingTaskCreated);
export const offboarded = published(offboardingCompleted);

export const checklist = aggregate<Checklist>('checklist', { notFound: 'CHECKLIST_NOT_FOUND' })
  .startsWith(drawnUp, ({ streamId, data, personal }) => ({
    checklist_id: streamId,
    ...data,
    ...personal,
    status: 'open',
  }))
  .on(redated, (state, { data, personal }) => {
    const days = daysBetween(state.effective_date, data.effective_date);
    return {
      ...state,
      ...data,
      ...personal,
      tasks: state.tasks.map((task) => ({ ...task, due_date: addDays(task.due_date, days) })),
    };
  })
  .on(ticked, (state, { data, recordedAt, userId }) => ({
    ...state,
    tasks: state.tasks.map((task) =>
      task.task_id === data.task_id ? { ...task, done_at: recordedAt, done_by: userId } : task,
    ),
  }))
  .on(cancelled, (state) => ({ ...state, status: 'cancelled' }))
  .on(onboardingStarted)
  .on(setupAsked)
  .on(onboarded, (state) => ({ ...state, status: 'completed' }))
  .on(offboardingStarted)
  .on(revocationAsked)
  .on(offboarded, (state) => ({ ...state, status: 'completed' }));

type ChecklistDecision = Decision<EventOf<typeof checklist>>;

/** Each spell of employment has one checklist of each kind. */
export const checklistId = ({ employee_id, hire_date }: Employee, kind: ChecklistKind) =>
  derivedId(employee_id, hire_date, kind);

interface Start {
  readonly id: string;
  readonly employee_id: string;
  readonly tasks: ChecklistTask[];
}

export function onboard(
  _: Checklist | undefined,
  { id, tasks, ...hire }: Start & { template_id: string; start_date: string; is_clinical: boolean },
  now: string,
): ChecklistDecision {
  const keys = { employee_id: hire.employee_id, onboarding_instance_id: id };
  return [
    drawnUp({ employee_id: hire.employee_id, kind: 'onboarding', effective_date: hire.start_date, tasks }),
    onboardingStarted({ ...keys, ...hire }),
    ...tasks.flatMap(({ task_id, category, due_date }) =>
      category === 'it_setup' ? [setupAsked({ ...keys, task_instance_id: task_id, category, due_date })] : [],
    ),
    ...(tasks.length === 0 ? [onboarded({ ...keys, completed_at: now })] : []),
  ];
}

export function offboard(
  state: Checklist | undefined,
  { id, employee_id, tasks, reason, ...leaving }: Start & Omit<Leaving, 'site_id'> & { reason?: string },
  now: string,
): ChecklistDecision {
  const { termination_date: effective_date, termination_type } = leaving;
  const keys = { employee_id, offboarding_instance_id: id };
  if (state) return [redated({ effective_date, termination_type }, about(employee_id, { reason }))];
  return [
    drawnUp(
      { employee_id, kind: 'offboarding', effective_date, termination_type, tasks },
      about(employee_id, { reason }),
    ),
    offboardingStarted({ ...keys, ...leaving }),
    ...tasks.flatMap(({ task_id, category }) =>
      category === 'access_revocation' ? [revocationAsked({ ...keys, checklist_item_id: task_id, category })] : [],
    ),
    ...(tasks.length === 0 ? [offboarded({ ...keys, completed_at: now, termination_type })] : []),
  ];
}

/** Ticks the open tasks with this id, or of this category. The last one completes the checklist. */
export function tick(state: Checklist, which: string, completed_at: string): ChecklistDecision {
  const { checklist_id, employee_id, termination_type } = state;
  const open = state.tasks.filter(({ done_at }) => !done_at);
  const done = open.filter(({ task_id, category }) => task_id === which || category === which);
  if (state.status !== 'open' || done.length === 0) return [];
  const ticks = done.map(({ task_id }) => ticked({ task_id }));
  if (done.length < open.length) return ticks;
  return [
    ...ticks,
    termination_type
      ? offboarded({ employee_id, offboarding_instance_id: checklist_id, completed_at, termination_type })
      : onboarded({ employee_id, onboarding_instance_id: checklist_id, completed_at }),
  ];
}

export const cancel = ({ status }: Checklist): ChecklistDecision => (status === 'open' ? [cancelled({})] : []);
