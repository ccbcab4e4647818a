import { Action, type Column, DetailPage, ListPage, type RowOf, Status } from '../../blocks/index.ts';

type Row = RowOf<'GET /fm/work-orders'>;

export const orderLink = ({ work_order_id }: Row) => `/fm/work-orders/${work_order_id}`;
const assignee = { field: 'assigned_user_id', label: 'Assigned to' } as const;
export const orderColumns: Column<Row>[] = [
  { field: 'title', isWide: true },
  { field: 'work_order_number', label: 'Order' },
  { field: 'status', value: ({ status, is_overdue }) => (is_overdue ? 'overdue' : status) },
  'priority',
  'due_date',
  assignee,
];

export const OpenOrder = ({ asset_id }: { asset_id?: string }) => (
  <Action
    of="POST /fm/work-orders"
    label="Open work order"
    isPrimary
    initial={{ asset_id, priority: 'normal' }}
    fields={{
      asset_id: { query: { status: 'in_service' } },
      site_id: { help: "By default, the asset's" },
      repeat_days: { label: 'Repeat after (days)' },
      due_date: { help: 'By default, set by the priority' },
    }}
    goTo={orderLink}
  />
);

export const WorkOrders = () => (
  <ListPage
    of="GET /fm/work-orders"
    columns={[...orderColumns, 'site_id']}
    filters={['status', 'is_overdue', 'site_id']}
    link={orderLink}
    actions={<OpenOrder />}
  />
);

export const WorkOrder = () => (
  <DetailPage
    of="GET /fm/work-orders/{id}"
    title={({ work_order_number, title = '' }) => `${work_order_number} ${title}`}
    description={({ is_overdue }) => is_overdue && <Status value="overdue" />}
    facts={[
      'asset_id',
      'site_id',
      'priority',
      'due_date',
      { field: 'repeat_days', label: 'Repeats after (days)' },
      'requested_by',
      assignee,
      'completed_on',
      'cost',
      { field: 'description', isWide: true },
      { field: 'notes', isWide: true },
    ]}
    actions={(order) =>
      ['open', 'assigned'].includes(order.status) && (
        <>
          <Action of="POST /fm/work-orders/{id}/cancel" label="Call off" isDanger record={order} size="md" />
          <Action
            of="POST /fm/work-orders/{id}/assign"
            label="Assign"
            record={order}
            fields={{ assigned_user_id: { label: 'To' } }}
            size="md"
          />
          <Action of="POST /fm/work-orders/{id}/complete" label="Complete" isPrimary record={order} />
        </>
      )
    }
  />
);
