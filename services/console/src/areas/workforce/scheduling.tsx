import {
  Action,
  humanize,
  List,
  ListPage,
  Notice,
  Panel,
  ReportPage,
  type RowOf,
  Status,
  Table,
  useApi,
} from '../../blocks/index.ts';

export const shiftColumns = ['starts_at', 'ends_at', 'site_id', 'status', 'conflicts'] as const;

const cancel = ({ shift_id: id, status, clocked_in_at }: RowOf<'GET /hr/shifts'>) =>
  status !== 'cancelled' &&
  !clocked_in_at && <Action of="POST /hr/shifts/{id}/cancel" label="Cancel shift" path={{ id }} size="md" isDanger />;

const Book = ({ employee_id }: { employee_id?: string }) => (
  <Action
    of="POST /hr/shifts"
    label="Book shift"
    isPrimary={!employee_id}
    initial={{ employee_id }}
    fields={{ employee_id: { query: { status: 'active' } } }}
  />
);

export const Shifts = () => (
  <ListPage
    of="GET /hr/shifts"
    columns={['employee_id', ...shiftColumns]}
    filters={['status', 'site_id', 'employee_id']}
    rowActions={cancel}
    actions={<Book />}
  />
);

export function ShiftsOf(query: { employee_id: string }) {
  const { data } = useApi('GET /hr/employees/{id}/scheduling', { path: { id: query.employee_id } });
  return (
    <>
      {data?.is_blocked && (
        <Notice tone="warn">Cannot be scheduled today: {data.conflicts.map(humanize).join(', ').toLowerCase()}.</Notice>
      )}
      <List
        of="GET /hr/shifts"
        title="Shifts"
        query={query}
        columns={[...shiftColumns, 'clocked_in_at', 'clocked_out_at']}
        rowActions={cancel}
        empty="No shifts"
        actions={<Book {...query} />}
      />
    </>
  );
}

export const Coverage = () => (
  <ReportPage
    of="GET /hr/coverage"
    filters={['site_id', 'from_date']}
    actions={<Action of="PUT /hr/staffing-rules" label="Set staffing rule" isPrimary />}
  >
    {({ days, rules }) => (
      <>
        <Panel title="Rules" isFlush>
          <Table
            rows={rules}
            columns={['site_id', 'minimum_staff', 'residents_per_staff', 'staffed_from', 'staffed_until']}
            empty="No site has a staffing rule"
            rowActions={(rule) => <Action of="PUT /hr/staffing-rules" label="Edit" record={rule} />}
          />
        </Panel>
        <Panel title="Day by day" isFlush>
          <Table
            rows={days}
            columns={[
              { field: 'coverage_date', label: 'Day' },
              'site_id',
              { field: 'census', label: 'Residents' },
              'staff_needed',
              { field: 'staff_booked', label: 'Fewest booked' },
              {
                field: 'staff_short',
                label: 'Coverage',
                render: ({ staff_short }) => (
                  <Status
                    value={staff_short ? `short by ${staff_short}` : 'covered'}
                    tone={staff_short ? 'bad' : 'good'}
                  />
                ),
              },
            ]}
          />
        </Panel>
      </>
    )}
  </ReportPage>
);

export const leaveColumns = ['start_date', 'end_date', 'leave_type', 'status'] as const;

export const cancelLeave = ({ leave_request_id: id, status }: RowOf<'GET /hr/leave-requests'>) =>
  ['pending', 'approved'].includes(status) && (
    <Action of="POST /hr/leave-requests/{id}/cancel" label="Cancel leave" path={{ id }} size="md" />
  );

export const Leave = () => (
  <ListPage
    of="GET /hr/leave-requests"
    columns={['employee_id', ...leaveColumns, 'note']}
    filters={['status', 'employee_id']}
    actions={
      <Action
        of="POST /hr/leave-requests"
        label="Enter leave"
        isPrimary
        fields={{ employee_id: { isRequired: true } }}
      />
    }
    rowActions={(request) => (
      <>
        {request.status === 'pending' && (
          <Action
            of="POST /hr/leave-requests/{id}/decide"
            label="Decide"
            path={{ id: request.leave_request_id }}
            size="md"
          />
        )}
        {cancelLeave(request)}
      </>
    )}
  />
);

export const exceptionColumns = [
  { field: 'exception_date', label: 'Day' },
  { field: 'exception_type', label: 'What' },
  'status',
  'resolution',
] as const;

export const resolveException = ({ exception_id: id, status }: RowOf<'GET /hr/time-exceptions'>) =>
  status === 'open' && <Action of="POST /hr/time-exceptions/{id}/resolve" label="Resolve" path={{ id }} />;

export const TimeExceptions = () => (
  <ListPage
    of="GET /hr/time-exceptions"
    columns={['employee_id', ...exceptionColumns]}
    filters={['status', 'exception_type']}
    rowActions={resolveException}
  />
);
