import {
  ById,
  Choice,
  can,
  enrollmentOverdue,
  grTrainingAssigned,
  Id,
  IsoDate,
  Label,
  Line,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import {
  addMonths,
  type Feature,
  notice,
  outOfRange,
  plainRows,
  recordOf,
  refuse,
  todayAt,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { policy } from '../policies/policy.ts';
import { checkRequirements, RequirementIds } from '../requirements/requirement.ts';
import { assignToEveryone, audiences, isIn, staffMember } from '../staff/member.ts';
import { collection, command, route, stateView } from '../toolkit.ts';
import { COURSE_DEFAULTS, type Course, course, offered, revised } from './course.ts';
import { enroll, nextLook, seat, watchEnrollment } from './enrolling.ts';
import { complete, enrollment, enrollmentStatuses, withdraw } from './enrollment.ts';

const { Optional } = Type;

const Credits = Type.Number({
  minimum: 0,
  maximum: 100,
  multipleOf: 0.25,
  description: 'Hours of continuing education',
});

const details = {
  title: Line(200),
  audience: Choice(audiences),
  description: Optional(Text(4000)),
  due_days: Optional(Type.Integer({ minimum: 1, maximum: 365 })),
  repeat_months: Optional(Type.Integer({ minimum: 1, maximum: 60 })),
  ceu_credits: Optional(Credits),
  has_certificate: Optional(Type.Boolean()),
  is_self_attested: Optional(Type.Boolean()),
  requirement_ids: Optional(RequirementIds),
  policy_ids: Optional(Type.Array(Id, { maxItems: 20, uniqueItems: true })),
};

const courseEntity = collection(
  Shape({
    course_id: Id,
    organization_id: Id,
    ...details,
    audience: Label(audiences),
    is_active: Type.Boolean(),
    version: Version,
  }),
  {
    type: 'gr_course',
    label: 'Course',
    path: '/courses',
    idField: 'course_id',
    notFound: 'COURSE_NOT_FOUND',
    permissions: { view: 'gr.self.view', update: 'gr.training.update' },
    table: (db) => db.courses,
    present: plainRows,
    list: { summary: 'List courses', filters: { is_active: Type.Boolean() }, orderBy: [{ title: 'asc' }] },
  },
);

const enrollmentEntity = collection(
  Shape({
    enrollment_id: Id,
    organization_id: Id,
    course_id: Id,
    employee_id: Id,
    due_date: IsoDate,
    status: Label(enrollmentStatuses),
    completion_date: Optional(IsoDate),
    ceu_credits: Optional(Credits),
    version: Version,
  }),
  {
    type: 'gr_enrollment',
    label: 'Enrollment',
    path: '/enrollments',
    idField: 'enrollment_id',
    notFound: 'ENROLLMENT_NOT_FOUND',
    permissions: { view: 'gr.training.read', update: 'gr.training.update' },
    subjectOf: ({ employee_id }) => employee_id,
    table: (db) => db.enrollments,
    present: plainRows,
    list: {
      summary: 'List who has taken which course, and who is to',
      filters: { course_id: Id, employee_id: Id, status: Choice(enrollmentStatuses) },
      orderBy: [{ due_date: 'desc' }],
    },
  },
);

async function checkLinks(work: Work, { requirement_ids, policy_ids = [] }: Partial<Course>): Promise<void> {
  await checkRequirements(work, requirement_ids);
  await Promise.all(policy_ids.map((id) => work.load(policy, id)));
}

const writing = { permission: 'gr.training.update', writes: courseEntity, response: courseEntity.Record } as const;
const acting = { method: 'POST', params: ById, target: enrollment, response: enrollmentEntity.Record } as const;

const routes = [
  courseEntity.list,
  enrollmentEntity.list,
  enrollmentEntity.own('List the courses that you have taken, or are to', 'employee_id'),

  command({
    ...writing,
    method: 'POST',
    path: '/courses',
    summary: 'Add a course. Its audience is enrolled, now and when hired',
    body: Shape(details),
    status: 201,
    async handle({ body }, work) {
      await checkLinks(work, body);
      work.schedule(assignToEveryone, {});
      return recordOf(work, await work.append(course, work.newId(), offered({ ...COURSE_DEFAULTS, ...body })));
    },
  }),

  command({
    ...writing,
    method: 'PATCH',
    path: '/courses/:id',
    summary: 'Change a course. Ending it withdraws those who have not finished',
    params: ById,
    target: course,
    body: Shape({ ...Type.Partial(Shape(details)).properties, is_active: Optional(Type.Boolean()) }),
    async handle({ params, body }, work) {
      await checkLinks(work, body);
      work.schedule(assignToEveryone, {});
      return recordOf(work, await work.execute(course, params.id, () => [revised(body)], undefined));
    },
  }),

  command({
    method: 'POST',
    path: '/enrollments',
    summary: 'Enroll one employee in a course',
    permission: 'gr.training.update',
    body: Shape({ course_id: Id, employee_id: Id, due_date: IsoDate }),
    status: 201,
    writes: enrollmentEntity,
    response: enrollmentEntity.Record,
    async handle({ body: { course_id, employee_id, due_date } }, work) {
      if (!(await work.load(course, course_id)).is_active) throw refuse('RECORD_INACTIVE', { field: 'course_id' });
      if (!(await work.load(staffMember, employee_id)).is_employed) throw refuse('EMPLOYMENT_ENDED');
      const today = await todayAt(work, undefined);
      const refusal = outOfRange('due_date', due_date, addMonths(today, -12), addMonths(today, 24));
      if (refusal) throw refusal;
      return recordOf(work, await enroll(work, course_id, employee_id, due_date));
    },
  }),

  route({
    ...acting,
    path: '/enrollments/:id/complete',
    summary: "Record that a course was finished: your own if it is self-attested, or with gr.training.update another's",
    permission: 'gr.self.update',
    body: Shape({ completion_date: Optional(IsoDate) }),
    handle: ({ params: { id }, body }, { transact, member }) =>
      transact(async (work) => {
        const { course_id, employee_id } = await work.load(enrollment, id);
        const [taken, today] = [await work.load(course, course_id), await todayAt(work, undefined)];
        if (employee_id !== member.userId && !can(member, 'gr.training.update')) throw refuse('ENROLLMENT_NOT_FOUND');
        if (employee_id === member.userId && !taken.is_self_attested) throw refuse('SELF_APPROVAL');
        return recordOf(
          work,
          await work.execute(enrollment, id, complete, {
            taken,
            today,
            completion_date: body.completion_date ?? today,
          }),
        );
      }),
  }),

  command({
    ...acting,
    path: '/enrollments/:id/withdraw',
    summary: 'Take an employee off a course that they are not bound to take',
    permission: 'gr.training.update',
    async handle({ params: { id } }, work) {
      const { course_id, employee_id } = await work.load(enrollment, id);
      if (isIn((await work.load(course, course_id)).audience, await work.load(staffMember, employee_id)))
        throw refuse('COURSE_REQUIRED');
      return recordOf(work, await work.execute(enrollment, id, withdraw, undefined));
    },
  }),
];

export const training: Feature = {
  aggregates: [course, enrollment, seat, nextLook],
  views: [stateView('courses', course, (state) => [state]), stateView('enrollments', enrollment, (state) => [state])],
  entities: [courseEntity, enrollmentEntity],
  routes,
  jobs: [watchEnrollment],
  notices: [
    notice(grTrainingAssigned, {
      title: 'You have a course to take',
      link: '/gr/my-duties',
      to: { users: ['employee_id'] },
      once: { per: ['employee_id'], minutes: 60 },
    }),
    notice(enrollmentOverdue, {
      title: 'Your course was due on {due_date}',
      link: '/gr/my-duties',
      priority: 'high',
      to: { users: ['employee_profile_id'] },
    }),
    notice(enrollmentOverdue, {
      topic: 'gr_staff_training_overdue',
      title: "An employee's course is overdue",
      link: '/gr/courses/{course_id}',
      to: { permission: 'gr.training.update' },
    }),
  ],
};
