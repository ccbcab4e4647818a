import { Action, DetailPage, List, Page, type RowOf, useToday } from '../../blocks/index.ts';

const link = ({ course_id }: { course_id: string }) => `/gr/courses/${course_id}`;
const credits = { field: 'ceu_credits', label: 'CE hours' } as const;
const fields = {
  ceu_credits: { label: credits.label },
  due_days: { label: 'Days to finish' },
  repeat_months: { label: 'Repeat after months' },
};

export const enrollmentColumns = ['due_date', 'status', 'completion_date', credits] as const;

export const isOpen = ({ status }: { status: string }) => status === 'assigned' || status === 'overdue';

export const Complete = ({ id }: { id: string }) => (
  <Action
    of="POST /gr/enrollments/{id}/complete"
    label="Mark complete"
    path={{ id }}
    size="md"
    initial={{ completion_date: useToday() }}
  />
);

const steps = (row: RowOf<'GET /gr/enrollments'>) =>
  isOpen(row) && (
    <>
      <Complete id={row.enrollment_id} />
      <Action of="POST /gr/enrollments/{id}/withdraw" label="Withdraw" path={{ id: row.enrollment_id }} size="md" />
    </>
  );

export const Courses = () => (
  <Page actions={<Action of="POST /gr/courses" label="Add course" isPrimary size="xl" fields={fields} goTo={link} />}>
    <List
      of="GET /gr/courses"
      title="Courses"
      columns={['title', 'audience', credits, 'repeat_months', 'is_active']}
      link={link}
    />
    <List
      of="GET /gr/enrollments"
      title="Enrollments"
      columns={['employee_id', 'course_id', ...enrollmentColumns]}
      filters={['status', 'employee_id']}
      rowActions={steps}
    />
  </Page>
);

export const Course = () => (
  <DetailPage
    of="GET /gr/courses/{id}"
    title={({ title }) => title}
    facts={[
      'audience',
      credits,
      'due_days',
      'repeat_months',
      'has_certificate',
      'is_self_attested',
      'is_active',
      'requirement_ids',
      'policy_ids',
      { field: 'description', isWide: true },
    ]}
    actions={(course) => (
      <>
        <Action of="PATCH /gr/courses/{id}" label="Edit" record={course} size="xl" fields={fields} />
        <Action of="POST /gr/enrollments" label="Enroll" isPrimary fixed={{ course_id: course.course_id }} />
      </>
    )}
    tabs={({ course_id }) => [
      {
        label: 'Enrollments',
        permission: 'gr.training.read',
        content: (
          <List
            of="GET /gr/enrollments"
            query={{ course_id }}
            filters={['status']}
            columns={['employee_id', ...enrollmentColumns]}
            rowActions={steps}
          />
        ),
      },
    ]}
  />
);
