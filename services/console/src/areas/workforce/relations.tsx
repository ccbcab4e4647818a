import { Action, ListPage } from '../../blocks/index.ts';

export const Discipline = () => (
  <ListPage
    of="GET /hr/disciplinary-actions"
    columns={[
      'employee_id',
      { field: 'action_type', label: 'Action' },
      'status',
      'issued_on',
      { field: 'reason', isWide: true },
    ]}
    filters={['status', 'employee_id']}
    actions={<Action of="POST /hr/disciplinary-actions" label="Propose action" isPrimary />}
    rowActions={({ disciplinary_action_id: id, status, action_type }) =>
      status === 'pending' && (
        <>
          <Action
            of="POST /hr/disciplinary-actions/{id}/issue"
            label="Issue"
            path={{ id }}
            size="md"
            isDanger={action_type === 'termination'}
          >
            {action_type === 'termination'
              ? 'This ends their employment, and revokes their sign-in, at once.'
              : 'It stays on their record.'}
          </Action>
          <Action of="POST /hr/disciplinary-actions/{id}/withdraw" label="Withdraw" path={{ id }} size="md" />
        </>
      )
    }
  />
);

export const grievanceColumns = [
  'filed_date',
  { field: 'grievance_type', label: 'Kind' },
  'status',
  { field: 'description', isWide: true },
  { field: 'resolution', isWide: true },
] as const;

export const Grievances = () => (
  <ListPage
    of="GET /hr/grievances"
    columns={['employee_id', ...grievanceColumns]}
    filters={['status']}
    actions={
      <Action
        of="POST /hr/grievances"
        label="File grievance"
        isPrimary
        fields={{ employee_id: { isRequired: true } }}
      />
    }
    rowActions={({ grievance_id: id, status }) =>
      status === 'open' && <Action of="POST /hr/grievances/{id}/resolve" label="Resolve" path={{ id }} />
    }
  />
);

export const incidentFields = {
  employee_id: { label: 'Who was affected' },
  severity: {
    help: 'Serious means a hospital stay, an amputation or the loss of an eye. Critical means that a life is lost or in danger.',
  },
};

export const WorkplaceIncidents = () => (
  <ListPage
    of="GET /hr/workplace-incidents"
    columns={[
      { field: 'incident_date', label: 'Day' },
      { field: 'incident_type', label: 'Kind' },
      'severity',
      'employee_id',
      'site_id',
      { field: 'description', isWide: true },
    ]}
    filters={['severity', 'site_id']}
    actions={<Action of="POST /hr/workplace-incidents" label="Report incident" isPrimary fields={incidentFields} />}
  />
);
