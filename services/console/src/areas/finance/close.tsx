import { Action, DetailPage, ListPage, Notice, Panel, Table, useMember } from '../../blocks/index.ts';
import { Verdict } from './shared-parts.tsx';

const closeLink = (close: { close_period_id: string }) => `/fa/close/${close.close_period_id}`;
const progress = {
  field: 'completion_percentage',
  label: 'Done',
  render: (close: { completion_percentage: number }) => `${close.completion_percentage}%`,
} as const;

export const Closes = () => (
  <ListPage
    of="GET /fa/close/periods"
    columns={[{ field: 'period_name', label: 'Period' }, { field: 'period_type', label: 'Type' }, 'status', progress]}
    link={closeLink}
    actions={
      <Action
        of="POST /fa/close/periods"
        label="Plan a close"
        isPrimary
        initial={{ period_type: 'month' }}
        fields={{
          fiscal_period_id: { label: 'Last month' },
          tasks: { help: 'Leave empty for the usual seven' },
          'tasks.after': { isHidden: true },
        }}
        goTo={closeLink}
      />
    }
  />
);

export function Close() {
  const userId = useMember()?.user.user_id;
  return (
    <DetailPage
      of="GET /fa/close/periods/{id}"
      title={(close) => `Close of ${close.period_name}`}
      facts={[
        { field: 'period_start_date', label: 'From' },
        { field: 'period_end_date', label: 'To' },
        progress,
        'comments',
      ]}
      actions={({ status, completed_by, completion_percentage }) => (
        <>
          {status === 'not_started' && <Action of="POST /fa/close/periods/{id}/start" label="Start" isPrimary />}
          {status === 'in_progress' && completion_percentage === 100 && (
            <Action of="POST /fa/close/periods/{id}/submit" label="Submit for approval" isPrimary />
          )}
          {status === 'pending_approval' && completed_by !== userId && (
            <Verdict of="POST /fa/close/periods/{id}/approve" />
          )}
        </>
      )}
    >
      {({ close_period_id: id, status, tasks = [] }) => (
        <>
          {status === 'pending_approval' && (
            <Notice tone="warn">
              Approval locks this period and all before it, for good. Its submitter cannot give it.
            </Notice>
          )}
          <Panel title="Tasks" isFlush>
            <Table
              rows={tasks}
              columns={[
                { field: 'name', label: 'Task', isWide: true },
                { field: 'assigned_to', picker: 'user_id' },
                'status',
              ]}
              rowActions={({ task_id, status: state }) => {
                const task = { of: 'PATCH /fa/close/periods/{id}/tasks/{task_id}', path: { id, task_id } } as const;
                return (
                  ['not_started', 'in_progress'].includes(status) && (
                    <>
                      {status === 'in_progress' && ['not_started', 'in_progress'].includes(state) && (
                        <Action {...task} label="Complete" fixed={{ status: 'completed' }} only={[]} />
                      )}
                      <Action
                        {...task}
                        label="Edit"
                        fields={{ assigned_to: { picker: 'user_id' }, status: { isHidden: status !== 'in_progress' } }}
                      />
                    </>
                  )
                );
              }}
            />
          </Panel>
        </>
      )}
    </DetailPage>
  );
}
