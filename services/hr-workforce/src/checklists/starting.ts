import { ChecklistTask } from '@hearth/contracts';
import { addDays, invalid, type Work } from '@hearth/platform';
import type { Employee, Leaving } from '../employees/employee.ts';
import { type Position, position } from '../positions/position.ts';
import { cancel, checklist, checklistId, offboard, onboard } from './checklist.ts';
import { type ChecklistKind, templateId, templateOf } from './template.ts';

const tasksFor = async (work: Work, kind: ChecklistKind, post: Position, day: string): Promise<ChecklistTask[]> =>
  (await templateOf(work, kind))
    .filter(({ is_clinical_only }) => post.is_clinical || !is_clinical_only)
    .filter(({ category }) => post.needs_fingerprint_clearance || category !== 'clearance')
    .map(({ title, category, due_days }) => ({
      task_id: work.newId(),
      title,
      category,
      due_date: addDays(day, due_days),
    }));

export async function startOnboarding(work: Work, person: Employee, post: Position): Promise<void> {
  const id = checklistId(person, 'onboarding');
  // Only someone who withdrew before their first day can be rehired for the same one.
  if (await work.find(checklist, id))
    throw invalid([{ field: 'hire_date', problem: 'is that of an earlier employment' }]);
  await work.start(checklist, id, onboard, {
    id,
    employee_id: person.employee_id,
    template_id: templateId(work, 'onboarding'),
    start_date: person.hire_date,
    is_clinical: post.is_clinical,
    tasks: await tasksFor(work, 'onboarding', post, person.hire_date),
  });
}

export async function startOffboarding(
  work: Work,
  person: Employee,
  leaving: Omit<Leaving, 'site_id'>,
  reason?: string,
): Promise<void> {
  const id = checklistId(person, 'offboarding');
  const tasks = await tasksFor(
    work,
    'offboarding',
    await work.load(position, person.position_id),
    leaving.termination_date,
  );
  await work.execute(checklist, checklistId(person, 'onboarding'), cancel, undefined);
  await work.start(checklist, id, offboard, { id, employee_id: person.employee_id, tasks, ...leaving, reason });
}
