import { compensationCostAllocated, meritIncreaseApproved } from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { merit_increasesModel } from '../../prisma/generated/models.ts';

export const increaseStatuses = ['pending', 'approved', 'rejected'] as const;

export type Increase = Row<merit_increasesModel>;
type Amounts = Required<Pick<Increase, 'current_salary_cents' | 'new_salary_cents'>>;

export const proposed = internal('hr_merit_increase_proposed')
  .of<Pick<Increase, 'employee_id' | 'review_id' | 'effective_date' | 'proposed_by'>>()
  .withPersonal<Amounts>();
export const approved = published(meritIncreaseApproved);
export const allocated = published(compensationCostAllocated);
export const rejected = internal('hr_merit_increase_rejected').of<{ decided_by: string }>();

export const increase = aggregate<Increase>('merit_increase', { notFound: 'MERIT_INCREASE_NOT_FOUND' })
  .startsWith(proposed, ({ streamId, data, personal }) => ({
    merit_increase_id: streamId,
    ...data,
    ...personal,
    status: 'pending',
  }))
  .on(approved, (state) => ({ ...state, status: 'approved' }))
  .on(allocated, (state, { data }) => ({ ...state, decided_by: data.approved_by }))
  .on(rejected, (state, { data }) => ({ ...state, ...data, status: 'rejected' }));

export interface Verdict {
  readonly isApproved: boolean;
  readonly by: string;
  /** The latest on record. */
  readonly salaryCents?: number;
  readonly department_id?: string;
}

export function decide(
  state: Increase,
  { isApproved, by, salaryCents, department_id }: Verdict,
  approved_at: string,
): Decision<EventOf<typeof increase>> {
  const { merit_increase_id, employee_id, effective_date } = state;
  if (state.status !== 'pending') return wrongStatus(state);
  if (by === employee_id) return refuse('OWN_RECORD');
  if (!isApproved) return [rejected({ decided_by: by })];
  if (by === state.proposed_by) return refuse('SELF_APPROVAL');
  if (salaryCents === undefined || salaryCents !== state.current_salary_cents) return refuse('SALARY_NOT_CURRENT');
  const facts = { merit_increase_id, employee_id, effective_date };
  return [approved(facts), allocated({ ...facts, department_id, currency: 'USD', approved_by: by, approved_at })];
}

export interface Step {
  readonly effective_date: string;
  /** Missing once the person is erased. */
  readonly annual_salary_cents?: number;
}

export const salarySet = internal('hr_salary_set')
  .of<Pick<Step, 'effective_date'>>()
  .withPersonal<{ annual_salary_cents?: number }>();

/** Latest first. A step replaces those from its date on. */
export const salary = aggregate<readonly Step[]>('salary').startsWith(salarySet, ({ data, personal }, steps = []) => [
  { ...data, ...personal },
  ...steps.filter(({ effective_date }) => effective_date < data.effective_date),
]);

export const salaryId = (employeeId: string) => derivedId(employeeId, 'salary');
