import { eventsOf } from '../../define/event.ts';
import { boolean, date, int, list, uuid } from '../../define/fields.ts';
import { key, quantity } from '../../vocabulary/values.ts';

const event = eventsOf('gr', 'gr_events');

export const grTrainingAssigned = event('gr_training_assigned', 'An employee has a course to take.', {
  enrollment_id: uuid,
  course_id: uuid,
  employee_id: uuid,
  due_date: date,
});

export const trainingCompleted = event(
  'training_completed',
  'An employee finished a course, which counts toward these requirements and policies.',
  {
    enrollment_id: uuid,
    course_id: uuid,
    employee_profile_id: uuid,
    completion_date: date,
    ceu_credits: quantity,
    certificate_issued: boolean,
    requirement_ids: list(uuid),
    policy_ids: list(uuid),
  },
);

export const enrollmentOverdue = event('enrollment_overdue', 'An employee has not finished a course in time.', {
  enrollment_id: uuid,
  course_id: uuid,
  employee_profile_id: uuid,
  due_date: date,
  days_overdue: int,
  previous_status: key,
});
