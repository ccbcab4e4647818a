import {
  Action,
  DetailPage,
  List,
  ListPage,
  Notice,
  Panel,
  type RowOf,
  Table,
  useMember,
  useToday,
} from '../../blocks/index.ts';
import { assetColumns, assetLink } from './assets.tsx';
import { activeVendor, requester, Verdict } from './shared-parts.tsx';

type Row = RowOf<'GET /it/purchase-requests'>;

const link = ({ request_id }: Row) => `/it/purchase-requests/${request_id}`;

export const Requests = () => (
  <ListPage
    of="GET /it/purchase-requests"
    columns={[
      { field: 'title', isWide: true },
      { field: 'request_number', label: 'Request' },
      'vendor_id',
      requester,
      'status',
      'estimated_cost',
    ]}
    filters={['status']}
    link={link}
    actions={
      <Action
        of="POST /it/purchase-requests"
        label="New request"
        submit="Submit for approval"
        isPrimary
        size="xl"
        fields={{ vendor_id: activeVendor, 'lines.asset_type': { label: 'Equipment type' } }}
        goTo={link}
      />
    }
  />
);

function Steps({ request }: { request: Row }) {
  const { status, lines, requester_id, approval_request_id } = request;
  const [isOwn, today] = [useMember()?.user.user_id === requester_id, useToday()];
  const awaited = lines
    .map(({ line_number, quantity, received_quantity }) => ({ line_number, quantity: quantity - received_quantity }))
    .filter(({ quantity }) => quantity > 0);
  return (
    <>
      {['submitted', 'approved', 'ordered'].includes(status) && (
        <Action of="POST /it/purchase-requests/{id}/cancel" label="Call off" isDanger size="md" />
      )}
      {status === 'submitted' && !approval_request_id && !isOwn && (
        <Verdict of="POST /it/purchase-requests/{id}/approve" />
      )}
      {status === 'ordered' && (
        <Action
          of="POST /it/purchase-requests/{id}/receive"
          label="Receive goods"
          isPrimary
          record={request}
          initial={{ received_on: today, lines: awaited }}
        />
      )}
    </>
  );
}

export const Request = () => (
  <DetailPage
    of="GET /it/purchase-requests/{id}"
    everyMs={10_000}
    title={({ request_number, title }) => `${request_number} ${title}`}
    facts={[
      requester,
      'vendor_id',
      'site_id',
      'estimated_cost',
      'decided_by',
      { field: 'po_number', label: 'Purchase order' },
      { field: 'justification', isWide: true },
      { field: 'comments', isWide: true },
    ]}
    actions={(request) => <Steps request={request} />}
    tabs={({ request_id }) => [
      {
        label: 'Equipment',
        permission: 'it.assets.view',
        content: (
          <List
            of="GET /it/assets"
            query={{ purchase_request_id: request_id }}
            columns={assetColumns}
            link={assetLink}
            empty="None has come"
          />
        ),
      },
    ]}
  >
    {({ status, approval_request_id, lines }) => (
      <>
        {status === 'submitted' && approval_request_id && <Notice>A chain of approvers is deciding this.</Notice>}
        {status === 'approved' && <Notice>It can be received once finance has approved its purchase order.</Notice>}
        <Panel title="Lines" isFlush>
          <Table
            rows={lines}
            columns={[
              { label: 'Item', isWide: true, value: ({ line_number, item }) => `${line_number}. ${item}` },
              { field: 'asset_type', label: 'Equipment type' },
              'unit_cost',
              { field: 'quantity', label: 'Wanted' },
              { field: 'received_quantity', label: 'Received' },
            ]}
          />
        </Panel>
      </>
    )}
  </DetailPage>
);
