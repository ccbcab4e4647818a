import { Action, type Column, DetailPage, List, ListPage, type RowOf, useToday } from '../../blocks/index.ts';
import { Deployments } from './security.tsx';
import { ticketColumns, ticketLink } from './tickets.tsx';

type Row = RowOf<'GET /it/assets'>;

export const assetLink = ({ asset_id }: Row) => `/it/assets/${asset_id}`;
const holder = { field: 'assigned_to_employee_id', label: 'Held by' } as const;
const site = { field: 'location.site_id', label: 'Site' } as const;
export const assetColumns: Column<Row>[] = [
  { field: 'asset_name', label: 'Name', isWide: true },
  { field: 'asset_tag', label: 'Tag' },
  { field: 'asset_type', label: 'Type' },
  'status',
  holder,
  site,
];

export const Assets = () => (
  <ListPage
    of="GET /it/assets"
    columns={assetColumns}
    filters={['status', 'asset_type', 'site_id']}
    link={assetLink}
    actions={<Action of="POST /it/assets" label="Add equipment" isPrimary goTo={assetLink} />}
  />
);

function Steps({ asset }: { asset: Row }) {
  const { status, assigned_to_employee_id: isHeld } = asset;
  const on = { record: asset, size: 'md' } as const;
  return (
    <>
      <Action
        of="POST /it/assets/{id}/dispose"
        label="Dispose"
        isDanger
        {...on}
        initial={{ disposal_date: useToday() }}
        fields={{ is_data_wiped: { label: 'Its data was wiped or destroyed' } }}
      />
      <Action of="PATCH /it/assets/{id}" label="Edit" record={asset} />
      {status !== 'retired' && !isHeld && <Action of="POST /it/assets/{id}/retire" label="Retire" {...on} />}
      {status === 'available' || status === 'assigned' ? (
        <Action of="POST /it/assets/{id}/send-for-repair" label="Send for repair" {...on} />
      ) : (
        <Action of="POST /it/assets/{id}/restore" label="Put back in service" {...on} />
      )}
      {isHeld && <Action of="POST /it/assets/{id}/return" label="Take back" isPrimary {...on} />}
      {status === 'available' && <Action of="POST /it/assets/{id}/assign" label="Hand out" isPrimary {...on} />}
    </>
  );
}

export const Asset = () => (
  <DetailPage
    of="GET /it/assets/{id}"
    title={({ asset_tag, asset_name }) => `${asset_tag} ${asset_name}`}
    facts={[
      { field: 'asset_type', label: 'Type' },
      'model',
      'serial_number',
      holder,
      site,
      { field: 'location.building', label: 'Building' },
      { field: 'location.room', label: 'Room' },
      { field: 'warranty_expiration_date', label: 'Warranty ends' },
      'purchase_date',
      'purchase_cost',
      'vendor_id',
      'purchase_request_id',
      'disposal_date',
      'disposal_method',
      { field: 'problem', isWide: true },
    ]}
    actions={(asset) => asset.status !== 'disposed' && <Steps asset={asset} />}
    tabs={({ asset_id }) => [
      {
        label: 'Tickets',
        permission: 'it.tickets.view',
        content: (
          <List
            of="GET /it/tickets"
            query={{ asset_id }}
            columns={ticketColumns}
            link={ticketLink}
            empty="No tickets"
          />
        ),
      },
      { label: 'Patches', permission: 'it.security.view', content: <Deployments asset_id={asset_id} /> },
    ]}
  />
);
