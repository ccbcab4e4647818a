import { Action, DetailPage, humanize, List, ListPage, Panel, Table, useApi } from '../../blocks/index.ts';

const link = ({ checklist_id }: { checklist_id: string }) => `/hr/checklists/${checklist_id}`;
const day = { field: 'effective_date', label: 'First or last day' } as const;
const columns = ['kind', 'status', day, { field: 'open_task_count', label: 'Tasks left' }] as const;

function Template({ kind }: { kind: 'onboarding' | 'offboarding' }) {
  const { data } = useApi('GET /hr/checklist-templates/{kind}', { path: { kind } });
  return (
    data && (
      <Action
        of="PUT /hr/checklist-templates/{kind}"
        label={`Edit ${kind} tasks`}
        path={{ kind }}
        record={data}
        size="xl"
      />
    )
  );
}

export const Checklists = () => (
  <ListPage
    of="GET /hr/checklists"
    columns={['employee_id', ...columns]}
    filters={['kind', 'status']}
    link={link}
    actions={
      <>
        <Template kind="onboarding" />
        <Template kind="offboarding" />
      </>
    }
  />
);

export const ChecklistsOf = (query: { employee_id: string }) => (
  <List of="GET /hr/checklists" title="Checklists" query={query} columns={columns} link={link} />
);

export const Checklist = () => (
  <DetailPage
    of="GET /hr/checklists/{id}"
    everyMs={10_000}
    title={async ({ kind, employee_id }, nameOf) => `${humanize(kind)} of ${await nameOf('employee_id', employee_id)}`}
    facts={['employee_id', day, 'termination_type', { field: 'reason', isWide: true }]}
    actions={({ kind, checklist_id }) =>
      kind === 'offboarding' && (
        <Action of="POST /hr/exit-interviews" label="Record exit interview" fixed={{ offboarding_id: checklist_id }} />
      )
    }
  >
    {({ tasks, status }) => (
      <Panel title="Tasks" isFlush>
        <Table
          rows={tasks}
          columns={[{ field: 'title', isWide: true }, 'category', 'due_date', 'done_at']}
          rowActions={({ task_id, title, category, done_at }) =>
            status === 'open' &&
            !done_at &&
            category !== 'final_pay' && (
              <Action of="POST /hr/checklists/{id}/complete-task" label="Mark done" fixed={{ task_id }} size="md">
                {title}
              </Action>
            )
          }
        />
      </Panel>
    )}
  </DetailPage>
);

export const ExitInterviews = () => (
  <ListPage
    of="GET /hr/exit-interviews"
    description="An interview is recorded from the leaver's checklist."
    filters={['would_recommend']}
    columns={[
      'employee_id',
      'completed_at',
      'reason_for_leaving',
      'would_recommend',
      { field: 'comments', isWide: true },
    ]}
  />
);
