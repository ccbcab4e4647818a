import { Action, DetailPage, List, ListPage, Panel, type RowOf, Table, useToday } from '../../blocks/index.ts';
import { AgreementsOf } from './agreements.tsx';
import { ChecklistsOf } from './checklists.tsx';
import { CredentialsOf } from './credentials.tsx';
import { PayOf } from './pay.tsx';
import { PerformanceOf } from './performance.tsx';
import { ShiftsOf } from './scheduling.tsx';

type Row = RowOf<'GET /hr/employees'>;

const link = ({ employee_id }: Row) => `/hr/employees/${employee_id}`;
const fields = { position_id: { query: { is_active: true } }, manager_id: { query: { status: 'active' } } };

export const Employees = () => (
  <ListPage
    of="GET /hr/employees"
    columns={[
      { field: 'full_name', label: 'Name' },
      'job_title',
      'department',
      'hire_date',
      { field: 'employment_status', label: 'Status' },
    ]}
    filters={['status', 'position_id', 'site_id']}
    link={link}
    actions={
      <Action
        of="POST /hr/employees"
        label="Hire"
        isPrimary
        initial={{ hire_date: useToday() }}
        goTo={link}
        fields={{
          ...fields,
          user_id: { label: 'Their user', help: 'If they can sign in already. It cannot be chosen later.' },
        }}
      />
    }
  />
);

function Actions({ employee }: { employee: Row }) {
  const { employee_id, employment_status, full_name: name, contact_email: email } = employee;
  const today = useToday();
  if (employment_status === 'terminated')
    return (
      <Action
        of="POST /hr/employees/{id}/rehire"
        label="Rehire"
        record={employee}
        fields={fields}
        initial={{ hire_date: today }}
      />
    );
  return (
    <>
      <Action
        of="POST /hr/employees/{id}/terminate"
        label="End employment"
        record={employee}
        isDanger
        fields={{ termination_date: { label: 'Last day' } }}
      >
        With a last day of today or earlier, their sign-in is revoked at once.
      </Action>
      <Action
        of="POST /pf/invitations"
        label="Invite to sign in"
        fixed={{ employee_id }}
        only={['name', 'email', 'roles']}
        initial={{ name, email }}
        fields={{ roles: { picker: 'role' } }}
      />
      <Action of="PATCH /hr/employees/{id}" label="Edit" record={employee} fields={fields} />
    </>
  );
}

export const Employee = () => (
  <DetailPage
    of="GET /hr/employees/{id}"
    title={({ full_name }) => full_name ?? 'Name withheld'}
    facts={[
      'employee_number',
      'employment_status',
      'position_id',
      'department',
      'manager_id',
      'hire_date',
      { field: 'termination_date', label: 'Last day' },
      'contact_email',
      'contact_phone',
    ]}
    actions={(employee) => <Actions employee={employee} />}
    tabs={({ employee_id }) => [
      { label: 'Shifts', permission: 'hr.shifts.view', content: <ShiftsOf employee_id={employee_id} /> },
      { label: 'Credentials', permission: 'hr.credentials.read', content: <CredentialsOf employee_id={employee_id} /> },
      { label: 'Checklists', permission: 'hr.checklists.read', content: <ChecklistsOf employee_id={employee_id} /> },
      {
        label: 'Job Description',
        permission: 'hr.job_descriptions.read',
        content: <AgreementsOf employee_id={employee_id} />,
      },
      { label: 'Performance', permission: 'hr.performance.read', content: <PerformanceOf employee_id={employee_id} /> },
      { label: 'Pay', permission: 'hr.pay.read', content: <PayOf employee_id={employee_id} /> },
      {
        label: 'Activity',
        permission: 'hr.performance.read',
        content: (
          <List
            of="GET /hr/employees/{id}/file-entries"
            title="From other departments"
            columns={[
              { field: 'noted_at', label: 'When' },
              { field: 'kind', label: 'What' },
            ]}
            empty="Nothing yet"
          />
        ),
      },
    ]}
  >
    {({ site_assignments }) => (
      <Panel
        title="Sites"
        isFlush
        actions={<Action of="POST /hr/employees/{id}/assign-to-site" label="Assign" initial={{ role: 'staff' }} />}
      >
        <Table
          rows={site_assignments}
          columns={['site_id', 'role', { field: 'assignment_date', label: 'Since' }]}
          empty="Not assigned to a site"
          rowActions={({ site_id }) => (
            <Action of="POST /hr/employees/{id}/remove-from-site" label="Remove" fixed={{ site_id }} size="md">
              Their shifts there will be flagged.
            </Action>
          )}
        />
      </Panel>
    )}
  </DetailPage>
);
