import { enrollmentOverdue, grTrainingAssigned, trainingCompleted } from '@hearth/contracts';
import {
  addMonths,
  aggregate,
  type Decision,
  daysBetween,
  type EventOf,
  internal,
  outOfRange,
  published,
  type Row,
  wrongStatus,
} from '@hearth/platform';
import type { enrollmentsModel } from '../../prisma/generated/models.ts';
import type { Course } from './course.ts';

export const enrollmentStatuses = ['assigned', 'overdue', 'completed', 'withdrawn'] as const;

export type Enrollment = Row<enrollmentsModel>;

export const assigned = published(grTrainingAssigned);
export const overdue = published(enrollmentOverdue);
export const completed = published(trainingCompleted);
export const withdrawn = internal('gr_enrollment_withdrawn').of<object>();

export const enrollment = aggregate<Enrollment>('enrollment', { notFound: 'ENROLLMENT_NOT_FOUND' })
  .startsWith(assigned, ({ data }) => ({ ...data, status: 'assigned' }))
  .on(overdue, (state) => ({ ...state, status: 'overdue' }))
  .on(completed, (state, { data: { completion_date, ceu_credits } }) => ({
    ...state,
    status: 'completed',
    completion_date,
    ceu_credits,
  }))
  .on(withdrawn, (state) => ({ ...state, status: 'withdrawn' }));

type EnrollmentDecision = Decision<EventOf<typeof enrollment>>;

export const isOpen = ({ status }: Enrollment) => status === 'assigned' || status === 'overdue';

const keysOf = ({ enrollment_id, course_id, employee_id }: Enrollment) => ({
  enrollment_id,
  course_id,
  employee_profile_id: employee_id,
});

export function watch(state: Enrollment, today: string): EnrollmentDecision {
  const { due_date, status } = state;
  if (status !== 'assigned' || due_date >= today) return [];
  return [overdue({ ...keysOf(state), due_date, days_overdue: daysBetween(due_date, today), previous_status: status })];
}

export function complete(
  state: Enrollment,
  { taken, completion_date, today }: { taken: Course; completion_date: string; today: string },
): EnrollmentDecision {
  if (!isOpen(state)) return wrongStatus(state);
  const { ceu_credits, has_certificate, requirement_ids, policy_ids } = taken;
  return (
    outOfRange('completion_date', completion_date, addMonths(today, -24), today) ?? [
      completed({
        ...keysOf(state),
        completion_date,
        ceu_credits,
        certificate_issued: has_certificate,
        requirement_ids,
        policy_ids,
      }),
    ]
  );
}

export const withdraw = (state: Enrollment): EnrollmentDecision =>
  isOpen(state) ? [withdrawn({})] : wrongStatus(state);
