import { Action, List, Page, type RowOf, useApi } from '../../blocks/index.ts';
import { OpenIncident } from './incidents.tsx';
import { PolicyText } from './policies.tsx';
import { abandon, runColumns } from './procedures.tsx';
import { Complete, enrollmentColumns, isOpen } from './training.tsx';

function NextStep({ run: { run_id: id, procedure_id, done_count } }: { run: RowOf<'GET /gr/my/procedure-runs'> }) {
  const { data } = useApi('GET /gr/procedures/{id}', { path: { id: procedure_id } });
  const step = done_count + 1;
  return (
    <Action
      of="POST /gr/procedure-runs/{id}/complete-step"
      label={`Step ${step}`}
      submit="Done"
      path={{ id }}
      fixed={{ step }}
      size="md"
    >
      {data?.steps[done_count]}
    </Action>
  );
}

export function MyDuties() {
  const { data } = useApi('GET /gr/courses', { query: { page_size: 100, is_active: true } });
  const needsTrainer = (id: string) =>
    data?.courses.some(({ course_id, is_self_attested }) => course_id === id && !is_self_attested);
  return (
    <Page actions={<OpenIncident />}>
      <List
        of="GET /gr/my/acknowledgments"
        title="Policies"
        columns={[
          { field: 'policy_title', label: 'Policy' },
          { field: 'policy_version', label: 'Version' },
          'due_date',
          'status',
        ]}
        empty="Nothing to read"
        rowActions={({ acknowledgment_id: id, policy_id, policy_title, status }) =>
          status === 'pending' && (
            <Action
              of="POST /gr/acknowledgments/{id}/acknowledge"
              label="Read"
              title={policy_title}
              submit="I have read this"
              path={{ id }}
            >
              <PolicyText id={policy_id} />
            </Action>
          )
        }
      />
      <List
        of="GET /gr/my/enrollments"
        title="Training"
        columns={['course_id', ...enrollmentColumns]}
        empty="No courses"
        rowActions={(row) => isOpen(row) && !needsTrainer(row.course_id) && <Complete id={row.enrollment_id} />}
      />
      <List
        of="GET /gr/my/procedure-runs"
        title="Procedures"
        columns={['procedure_id', ...runColumns]}
        empty="None begun"
        actions={
          <Action
            of="POST /gr/procedure-runs"
            label="Begin procedure"
            only={['procedure_id']}
            fields={{ procedure_id: { query: { status: 'approved' } } }}
          />
        }
        rowActions={(run) =>
          run.status === 'in_progress' && (
            <>
              <NextStep run={run} />
              {abandon(run)}
            </>
          )
        }
      />
    </Page>
  );
}
