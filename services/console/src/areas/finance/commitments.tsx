import { Action, List, ListPage, Page } from '../../blocks/index.ts';
import { active } from './choices.ts';

export const Requisitions = () => (
  <ListPage
    of="GET /fa/requisitions"
    description="Purchases that IT has approved. One whose vendor is linked to yours is ordered by itself."
    columns={[
      { field: 'requisition_id', label: 'Request', picker: 'purchase_request_id' },
      { field: 'requester_id', picker: 'user_id' },
      'status',
      { field: 'po_id', label: 'Order' },
      'estimated_cost',
    ]}
    filters={['status']}
    rowActions={({ requisition_id: id, status }) =>
      status !== 'cancelled' && (
        <Action
          of="POST /fa/requisitions/{id}/order"
          label={status === 'open' ? 'Order' : 'Order again'}
          path={{ id }}
          fields={{ vendor_id: active }}
          size="md"
        />
      )
    }
  />
);

export const Commitments = () => (
  <Page description="What IT and leadership have undertaken to spend">
    <List
      of="GET /fa/software-costs"
      title="Software"
      columns={[
        { field: 'license_id', label: 'Software', picker: 'software_license_id' },
        { field: 'expiration_date', label: 'Renews' },
        { field: 'is_over_license', label: 'Short of seats' },
        { field: 'total_seats', label: 'Seats' },
        { field: 'term_cost', label: 'This term' },
        { field: 'total_cost', label: 'All terms' },
      ]}
      empty="No licenses"
    />
    <List
      of="GET /fa/goal-budgets"
      title="Goals"
      columns={[{ field: 'goal_id', picker: 'rock_id' }, 'quarter', 'status', 'budget']}
      filters={['fiscal_year']}
      empty="No goal has a budget"
    />
  </Page>
);
