import { enrollmentOverdue, trainingCompleted } from '@hearth/contracts';
import {
  addDays,
  aggregate,
  dayIn,
  derivedId,
  internal,
  refuse,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { policy } from '../policies/policy.ts';
import { addEvidence, recordCheck } from '../requirements/recording.ts';
import { assignDuties, type StaffMember } from '../staff/member.ts';
import { type Db, react, timer } from '../toolkit.ts';
import { course, nextDue, repeatOf } from './course.ts';
import { assigned, enrollment, isOpen, watch, withdraw } from './enrollment.ts';

const seated = internal('gr_seat_taken').of<{ enrollmentId: string }>();

/** An employee's latest enrollment in a course, which is the only one that can be open. */
export const seat = aggregate<string>('course_seat').startsWith(seated, ({ data }) => data.enrollmentId);

async function latestEnrollment({ find, load }: Work, courseId: string, employeeId: string) {
  const id = await find(seat, derivedId(courseId, employeeId));
  return id ? load(enrollment, id) : undefined;
}

export const watchEnrollment = timer<{ id: string }>('watch_enrollment', async ({ id }, work) =>
  work.execute(enrollment, id, watch, await todayAt(work, undefined)),
);

export async function enroll(work: Work, course_id: string, employee_id: string, due_date: string) {
  const latest = await latestEnrollment(work, course_id, employee_id);
  if (latest && isOpen(latest)) throw refuse('ALREADY_ENROLLED', { enrollment_id: latest.enrollment_id });
  const id = work.newId();
  await work.append(seat, derivedId(course_id, employee_id), seated({ enrollmentId: id }));
  work.schedule(watchEnrollment, { id }, startOfDay(await timeZoneOf(work, undefined), addDays(due_date, 1)));
  return work.append(enrollment, id, assigned({ enrollment_id: id, course_id, employee_id, due_date }));
}

const planned = internal('gr_repeat_planned').of<{ day: string }>();

/** The day on which an employee's courses are next looked at, so that each look does not set another timer. */
export const nextLook = aggregate<string>('next_training_look').startsWith(planned, ({ data }) => data.day);

/** Enrolls an employee in what they must take or take again, and withdraws them from what has ended. */
export async function assignCourses(work: Work<Db>, member: StaffMember): Promise<void> {
  const { employee_id } = member;
  const timeZone = await timeZoneOf(work, undefined);
  const today = dayIn(timeZone, work.now);
  const later: string[] = [];
  for (const row of await work.query('courses', (db) => db.courses.findMany({ select: { course_id: true } }))) {
    const [state, latest] = await Promise.all([
      work.load(course, row.course_id),
      latestEnrollment(work, row.course_id, employee_id),
    ]);
    const [due, repeat] = [nextDue(state, member, latest, today), repeatOf(state, latest?.completion_date)];
    if (due) await enroll(work, state.course_id, employee_id, due);
    else if (latest && isOpen(latest) && !(state.is_active && member.is_employed))
      await work.execute(enrollment, latest.enrollment_id, withdraw, undefined);
    else if (repeat && repeat.assignOn > today) later.push(repeat.assignOn);
  }
  const [day] = later.toSorted();
  if (!day || day === (await work.find(nextLook, employee_id))) return;
  await work.append(nextLook, employee_id, planned({ day }));
  work.schedule(assignDuties, { employeeId: employee_id }, startOfDay(timeZone, day));
}

export const trainingReactions = [
  react(trainingCompleted, async ({ payload: { enrollment_id, employee_profile_id: employee_id, ...links } }, work) => {
    const taught = await Promise.all(links.policy_ids.map((id) => work.load(policy, id)));
    const ids = [...links.requirement_ids, ...taught.flatMap((each) => each.requirement_ids)];
    await addEvidence(work, ids, { kind: 'training', source_id: enrollment_id, employee_id });
    work.schedule(assignDuties, { employeeId: employee_id });
  }),
  react(enrollmentOverdue, async ({ payload }, work) => {
    for (const id of (await work.load(course, payload.course_id)).requirement_ids)
      await recordCheck(work, id, { result: 'non_compliant', cause: 'overdue_training' });
  }),
];
