import { addDays, addMonths, aggregate, internal, type Row } from '@hearth/platform';
import type { coursesModel } from '../../prisma/generated/models.ts';
import { isIn, latestOf, type StaffMember } from '../staff/member.ts';

export interface Course extends Row<coursesModel> {
  readonly requirement_ids: string[];
  readonly policy_ids: string[];
}

type Details = Omit<Course, 'course_id'>;

export const offered = internal('gr_course_offered').of<Details>();
export const revised = internal('gr_course_revised').of<Partial<Details>>();

export const course = aggregate<Course>('course', { notFound: 'COURSE_NOT_FOUND' })
  .startsWith(offered, ({ streamId, data }) => ({ course_id: streamId, ...data }))
  .on(revised, (state, { data }) => ({ ...state, ...data }));

export const COURSE_DEFAULTS = {
  due_days: 30,
  ceu_credits: 0,
  has_certificate: false,
  is_self_attested: false,
  requirement_ids: [],
  policy_ids: [],
  is_active: true,
};

/** When a completed course must have been taken again, and the day on which it is assigned for that. */
export function repeatOf({ repeat_months, due_days }: Course, completedOn: string | undefined) {
  if (!repeat_months || !completedOn) return undefined;
  const dueOn = addMonths(completedOn, repeat_months);
  return { dueOn, assignOn: latestOf(addDays(dueOn, -due_days), addDays(completedOn, 1)) };
}

/** The due date of the enrollment that this employee should get today, if they should. */
export function nextDue(
  state: Course,
  member: StaffMember,
  latest: { status: string; completion_date?: string } | undefined,
  today: string,
): string | undefined {
  if (!state.is_active || !member.is_employed) return undefined;
  const usual = addDays(latestOf(today, member.hire_date), state.due_days);
  if (!latest || latest.status === 'withdrawn') return isIn(state.audience, member) ? usual : undefined;
  const repeat = repeatOf(state, latest.completion_date);
  if (!repeat || today < repeat.assignOn) return undefined;
  return repeat.dueOn < today ? usual : repeat.dueOn;
}
