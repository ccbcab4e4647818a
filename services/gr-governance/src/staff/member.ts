import { aggregate, internal, type JobRef } from '@hearth/platform';

export const audiences = ['everyone', 'clinical', 'nobody'] as const;

/** What governance knows of an employee. */
export interface StaffMember {
  readonly employee_id: string;
  readonly hire_date: string;
  readonly is_clinical: boolean;
  readonly is_employed: boolean;
  /** Of the workforce's stream, so that a replay cannot put older news back. */
  readonly sourceVersion: number;
}

export const joined = internal('gr_staff_joined').of<StaffMember>();
export const changed = internal('gr_staff_changed').of<Partial<StaffMember>>();

export const staffMember = aggregate<StaffMember>('staff_member', {
  notFound: 'EMPLOYEE_NOT_FOUND',
  isOpenedByEvent: true,
})
  .startsWith(joined, ({ data }) => data)
  .on(changed, (state, { data }) => ({ ...state, ...data }));

export const isIn = (audience: string, { is_employed, is_clinical }: StaffMember) =>
  is_employed && (audience === 'everyone' || (audience === 'clinical' && is_clinical));

export const latestOf = (...days: readonly string[]) => days.reduce((latest, day) => (day > latest ? day : latest));

// Both run after a commit. So of a hire and an approval at the same moment, at least one sees the other.

/** Brings one employee's policies and courses up to date. */
export const assignDuties: JobRef<{ employeeId: string }> = { name: 'assign_duties' };
export const assignToEveryone: JobRef<object> = { name: 'assign_to_everyone' };
