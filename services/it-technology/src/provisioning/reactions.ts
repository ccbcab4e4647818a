import {
  type ChecklistTasks,
  hrEmployeeCreated,
  hrOffboardingStarted,
  hrOffboardingTaskCreated,
  hrOnboardingStarted,
  hrOnboardingTaskCreated,
} from '@hearth/contracts';
import type { Work } from '@hearth/platform';
import { job, react } from '../toolkit.ts';
import { addTask, checklist, giveTitle, opened } from './checklist.ts';
import { holder, learn, returnTaskId } from './holder.ts';

export const fetchTitle = job<{ checklistId: string; taskId: string }>(
  'fetch_task_title',
  async ({ checklistId, taskId }, { api, finish }) => {
    const { tasks } = await (await api()).get<ChecklistTasks>(`/hr/service/checklists/${checklistId}`);
    const title = tasks.find(({ task_id }) => task_id === taskId)?.title;
    if (title) await finish(({ execute }) => execute(checklist, checklistId, giveTitle, { task_id: taskId, title }));
  },
);

export const tellWorkforce = job<{ checklistId: string; taskId: string }>(
  'tell_workforce_of_task',
  async ({ checklistId, taskId }, { api }) =>
    (await api()).post(`/hr/service/checklists/${checklistId}/complete-task`, { task_id: taskId }),
);

async function takeOn({ execute, schedule }: Work, checklistId: string, task: Parameters<typeof addTask>[1]) {
  const { events } = await execute(checklist, checklistId, addTask, task);
  if (events.length > 0) schedule(fetchTitle, { checklistId, taskId: task.task_id });
}

export const reactions = [
  // A hire says nothing that an onboarding or an offboarding should not override.
  react(hrEmployeeCreated, ({ payload }, { start }) =>
    start(holder, payload.employee_id, learn, { isLeaving: false, since: '' }),
  ),

  react(hrOnboardingStarted, async ({ payload, metadata }, { find, start, append }) => {
    const { employee_id, onboarding_instance_id: checklist_id, start_date: due_date } = payload;
    if (await find(checklist, checklist_id)) return;
    await start(holder, employee_id, learn, { isLeaving: false, since: metadata.timestamp });
    await append(checklist, checklist_id, opened({ checklist_id, employee_id, workflow_type: 'onboarding', due_date }));
  }),

  react(hrOffboardingStarted, async ({ payload, metadata }, { find, start, append, execute }) => {
    const { employee_id, offboarding_instance_id: checklist_id, termination_date: due_date } = payload;
    if (await find(checklist, checklist_id)) return;
    const leaving = { isLeaving: true, since: metadata.timestamp, offboardingId: checklist_id };
    const { state } = await start(holder, employee_id, learn, leaving);
    await append(
      checklist,
      checklist_id,
      opened({ checklist_id, employee_id, workflow_type: 'offboarding', due_date }),
    );
    for (const holding of state.holdings) {
      const kind = 'asset_id' in holding ? ('return_equipment' as const) : ('release_license' as const);
      await execute(checklist, checklist_id, addTask, {
        task_id: returnTaskId(checklist_id, holding),
        kind,
        ...holding,
      });
    }
  }),

  react(hrOnboardingTaskCreated, ({ payload: { onboarding_instance_id, task_instance_id, due_date } }, work) =>
    takeOn(work, onboarding_instance_id, { task_id: task_instance_id, kind: 'set_up', due_date }),
  ),

  react(hrOffboardingTaskCreated, ({ payload: { offboarding_instance_id, checklist_item_id } }, work) =>
    takeOn(work, offboarding_instance_id, { task_id: checklist_item_id, kind: 'revoke_access' }),
  ),
];
