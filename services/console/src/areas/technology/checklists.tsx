import { Action, DetailPage, humanize, ListPage, Name, Panel, type RowOf, Table } from '../../blocks/index.ts';

type Task = RowOf<'GET /it/checklists'>['tasks'][number];

export const Checklists = () => (
  <ListPage
    of="GET /it/checklists"
    description="Opened when the workforce starts an onboarding or an offboarding"
    columns={[
      'employee_id',
      { field: 'workflow_type', label: 'For' },
      'due_date',
      'status',
      { field: 'open_task_count', label: 'Tasks left' },
    ]}
    filters={['workflow_type', 'status']}
    link={({ checklist_id }) => `/it/checklists/${checklist_id}`}
  />
);

function What({ task: { kind, title, asset_id, license_id } }: { task: Task }) {
  if (asset_id)
    return (
      <>
        Take back <Name of="asset_id" id={asset_id} />
      </>
    );
  if (license_id)
    return (
      <>
        Free the seat of <Name of="software_license_id" id={license_id} />
      </>
    );
  return title ?? humanize(kind);
}

export const Checklist = () => (
  <DetailPage
    of="GET /it/checklists/{id}"
    title={async ({ workflow_type, employee_id }, nameOf) =>
      `${humanize(workflow_type)} of ${await nameOf('employee_id', employee_id)}`
    }
    facts={['employee_id', 'due_date', { field: 'open_task_count', label: 'Tasks left' }]}
    actions={() => <Action of="POST /it/checklists/{id}/add-task" label="Add task" size="md" />}
  >
    {({ tasks }) => (
      <Panel title="Tasks" isFlush>
        <Table
          rows={tasks}
          columns={[
            { label: 'Task', isWide: true, render: (task) => <What task={task} /> },
            'due_date',
            'completed_at',
            'completed_by',
          ]}
          rowActions={({ task_id, completed_at }) =>
            !completed_at && (
              <Action of="POST /it/checklists/{id}/complete-task" label="Mark done" fixed={{ task_id }} size="md" />
            )
          }
          empty="Nothing to do"
        />
      </Panel>
    )}
  </DetailPage>
);
