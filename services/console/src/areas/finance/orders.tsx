import { Action, DetailPage, List, ListPage, type Output, Panel, Table, useToday } from '../../blocks/index.ts';
import { billColumns, billLink } from './bills.tsx';
import { active, anyAccount } from './choices.ts';
import { Review, Waiting } from './shared-parts.tsx';

const orderLink = (order: { po_id: string }) => `/fa/purchase-orders/${order.po_id}`;

export const Orders = () => (
  <ListPage
    of="GET /fa/purchase-orders"
    columns={[
      { field: 'po_number', label: 'Order' },
      'vendor_id',
      { field: 'order_date', label: 'Date' },
      'status',
      'total',
    ]}
    filters={['vendor_id', 'status']}
    link={orderLink}
    actions={
      <Action
        of="POST /fa/purchase-orders"
        label="New order"
        submit="Submit for approval"
        isPrimary
        size="xl"
        fields={{
          vendor_id: active,
          'lines.account_id': anyAccount,
          'lines.useful_life_months': { label: 'Life in months', help: 'For an asset, with no account' },
        }}
        goTo={orderLink}
      />
    }
  />
);

function NextSteps({ order }: { order: Output<'GET /fa/purchase-orders/{id}'> }) {
  const { po_id, vendor_id, status, lines = [] } = order;
  const today = useToday();
  const awaited = lines.flatMap(({ line_number, quantity, received_quantity: received }) =>
    quantity > received ? [{ line_number, quantity: quantity - received }] : [],
  );
  const unbilled = lines.flatMap(({ line_number, unit_price, received_quantity: received, billed_quantity: billed }) =>
    received > billed ? [{ line_number, unit_price, quantity: received - billed }] : [],
  );
  return (
    <>
      {['submitted', 'approved'].includes(status) && (
        <Action of="POST /fa/purchase-orders/{id}/close" label="Close order" isDanger />
      )}
      <Review of="POST /fa/purchase-orders/{id}/approve" record={order} />
      {status === 'approved' && !order.requisition_id && awaited.length > 0 && (
        <Action
          of="POST /fa/receipts"
          label="Receive goods"
          fixed={{ po_id }}
          initial={{ receipt_date: today, lines: awaited }}
        />
      )}
      {unbilled.length > 0 && (
        <Action
          of="POST /fa/bills"
          label="Enter bill"
          isPrimary
          fixed={{ po_id, vendor_id }}
          only={['bill_number', 'bill_date', 'due_date', 'order_lines', 'lines']}
          initial={{ bill_date: today, order_lines: unbilled }}
          fields={{ lines: { label: 'Freight, tax and other lines' }, 'lines.account_id': anyAccount }}
          goTo={billLink}
        />
      )}
    </>
  );
}

export const Order = () => (
  <DetailPage
    of="GET /fa/purchase-orders/{id}"
    title={(order) => order.po_number}
    facts={[
      'vendor_id',
      'order_date',
      'fund_id',
      { field: 'requisition_id', label: 'IT request', picker: 'purchase_request_id' },
      'total',
      'submitted_by',
      'decided_by',
      'comments',
    ]}
    actions={(order) => <NextSteps order={order} />}
    tabs={({ po_id }) => [
      {
        label: 'Receipts',
        permission: 'fa.receipts.view',
        content: (
          <List
            of="GET /fa/receipts"
            query={{ po_id }}
            columns={[
              { field: 'receipt_number', label: 'Receipt' },
              { field: 'receipt_date', label: 'Date' },
              'received_by',
            ]}
          />
        ),
      },
      {
        label: 'Bills',
        permission: 'fa.bills.view',
        content: <List of="GET /fa/bills" query={{ po_id }} columns={billColumns} link={billLink} />,
      },
    ]}
  >
    {(order) => (
      <>
        <Waiting record={order} />
        <Panel title="Lines" isFlush>
          <Table
            rows={order.lines ?? []}
            columns={[
              { label: 'Item', isWide: true, value: (line) => `${line.line_number}. ${line.item}` },
              'account_id',
              'unit_price',
              { field: 'quantity', label: 'Ordered' },
              { field: 'received_quantity', label: 'Received' },
              { field: 'billed_quantity', label: 'Billed' },
            ]}
          />
        </Panel>
      </>
    )}
  </DetailPage>
);
