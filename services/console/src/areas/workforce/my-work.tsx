import { Action, List, Page, type RowOf, Tabs, useMember } from '../../blocks/index.ts';
import { Signing } from './agreements.tsx';
import { credentialColumns } from './credentials.tsx';
import { goalColumns, planColumns, reviewColumns } from './performance.tsx';
import { grievanceColumns, incidentFields } from './relations.tsx';
import { cancelLeave, exceptionColumns, leaveColumns, resolveException, shiftColumns } from './scheduling.tsx';

// Not everyone may see the directory, and everyone may see a user's name.
const who = { field: 'employee_id', picker: 'user_id' } as const;

function punch({
  shift_id: id,
  status,
  starts_at,
  ends_at,
  clocked_in_at,
  clocked_out_at,
}: RowOf<'GET /hr/my/shifts'>) {
  if (clocked_in_at)
    return !clocked_out_at && <Action of="POST /hr/shifts/{id}/clock-out" label="Clock out" path={{ id }} size="md" />;
  const isNear = Date.now() > Date.parse(starts_at) - 3_600_000 && Date.now() < Date.parse(ends_at);
  return (
    isNear &&
    status !== 'cancelled' && <Action of="POST /hr/shifts/{id}/clock-in" label="Clock in" path={{ id }} size="md" />
  );
}

function Time() {
  const me = useMember()?.user.user_id;
  return (
    <>
      <List of="GET /hr/my/shifts" title="Shifts" columns={shiftColumns} rowActions={punch} empty="No shifts" />
      <List
        of="GET /hr/my/leave-requests"
        title="Leave"
        columns={leaveColumns}
        rowActions={cancelLeave}
        empty="No leave"
        actions={
          <Action
            of="POST /hr/leave-requests"
            label="Ask for leave"
            only={['leave_type', 'start_date', 'end_date', 'note']}
          />
        }
      />
      <List
        of="GET /hr/my/time-exceptions"
        title="Time exceptions"
        columns={[who, ...exceptionColumns]}
        rowActions={(row) => row.employee_id !== me && resolveException(row)}
        empty="None"
      />
    </>
  );
}

const File = () => (
  <>
    <List
      of="GET /hr/my/job-description-agreements"
      title="Job descriptions"
      columns={[who, 'job_title', 'status']}
      rowActions={(row) => <Signing agreement={row} />}
      empty="None"
      everyMs={10_000}
    />
    <List of="GET /hr/my/credentials" title="Credentials" columns={credentialColumns} empty="None" />
    <List of="GET /hr/my/reviews" title="Reviews" columns={reviewColumns} empty="None" />
    <List of="GET /hr/my/performance-goals" title="Goals" columns={goalColumns} empty="None" />
    <List of="GET /hr/my/improvement-plans" title="Improvement plans" columns={planColumns} empty="None" />
  </>
);

const Grievances = () => (
  <List
    of="GET /hr/my/grievances"
    title="Grievances"
    columns={grievanceColumns}
    empty="None"
    actions={<Action of="POST /hr/grievances" label="File grievance" only={['grievance_type', 'description']} />}
  />
);

export const MyWork = () => (
  <Page
    actions={
      <Action
        of="POST /hr/workplace-incidents"
        label="Report incident"
        fields={incidentFields}
        only={['incident_type', 'severity', 'incident_date', 'site_id', 'description']}
      />
    }
  >
    <Tabs
      tabs={[
        { label: 'Time', content: <Time /> },
        { label: 'My File', content: <File /> },
        { label: 'Grievances', content: <Grievances /> },
      ]}
    />
  </Page>
);
