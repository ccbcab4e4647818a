import { type Static, Type } from 'typebox';
import { Amount, Id, Instant, IsoDate, Label, Line, Shape } from './shapes.ts';

// What the workforce tells other services, under /api/v1/hr/service. An employee who can sign in has their user's id.

const { Optional } = Type;

export const employmentStatuses = ['active', 'inactive', 'terminated'] as const;

/** `GET /employees/{id}`, or EMPLOYEE_NOT_FOUND. The name is missing once the person is erased. */
export const EmployeeSummary = Shape({
  employee_id: Id,
  full_name: Optional(Type.String()),
  job_title: Type.String(),
  department: Type.String(),
  manager_id: Optional(Id),
  employment_status: Label(employmentStatuses),
});
export type EmployeeSummary = Static<typeof EmployeeSummary>;

/** `GET /employees?ids=a,b` takes up to 100 ids, and leaves out those that it does not know. */
export const EmployeeSummaries = Shape({ employees: Type.Array(EmployeeSummary) });
export type EmployeeSummaries = Static<typeof EmployeeSummaries>;

export const taskCategories = [
  'paperwork',
  'orientation',
  'clearance',
  'it_setup',
  'access_revocation',
  'equipment',
  'exit_interview',
  'final_pay',
] as const;

export const ChecklistTask = Shape({
  task_id: Id,
  title: Line(200),
  category: Label(taskCategories),
  due_date: IsoDate,
  done_at: Optional(Instant),
  done_by: Optional(Id),
});
export type ChecklistTask = Static<typeof ChecklistTask>;

/**
 * `GET /checklists/{id}`, with an event's `onboarding_instance_id` or `offboarding_instance_id`. A `task_id` is its
 * `task_instance_id` or `checklist_item_id`. IT ticks one of its own with `POST /checklists/{id}/complete-task` and
 * `{task_id}`, which answers the same, and does nothing to a task that is done or a checklist that is closed.
 */
export const ChecklistTasks = Shape({ employee_id: Id, tasks: Type.Array(ChecklistTask) });
export type ChecklistTasks = Static<typeof ChecklistTasks>;

/** `GET /workplace-incidents/{id}`, for governance. */
export const WorkplaceIncidentDetails = Shape({ employee_id: Optional(Id), description: Optional(Type.String()) });
export type WorkplaceIncidentDetails = Static<typeof WorkplaceIncidentDetails>;

/** `GET /merit-increases/{id}`, for finance. The amount is missing once the person is erased. */
export const MeritIncreaseCost = Shape({ annual_cost_impact: Optional(Amount) });
export type MeritIncreaseCost = Static<typeof MeritIncreaseCost>;
