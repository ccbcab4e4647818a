import { Action, DetailPage, humanize, List, ListPage } from '../../blocks/index.ts';
import { OpenOrder, orderColumns, orderLink } from './work-orders.tsx';

const link = ({ asset_id }: { asset_id: string }) => `/fm/assets/${asset_id}`;
const keeper = {
  label: 'Kept by',
  value: ({ source }: { source: string }) => (source === 'it' ? 'IT' : humanize(source)),
} as const;

export const Register = () => (
  <ListPage
    of="GET /fm/assets"
    columns={[
      { field: 'asset_name', label: 'Name', isWide: true },
      { field: 'asset_tag', label: 'Tag' },
      keeper,
      'site_id',
      'room',
      'status',
    ]}
    filters={['site_id', 'source', 'status']}
    link={link}
    actions={<Action of="POST /fm/assets" label="Add asset" isPrimary goTo={link} />}
  />
);

export const Asset = () => (
  <DetailPage
    of="GET /fm/assets/{id}"
    title={({ asset_tag, asset_name = '' }) => `${asset_tag} ${asset_name}`}
    facts={[keeper, 'site_id', 'building', 'room', 'finance_tag', 'purchase_cost', 'disposal_date']}
    actions={(asset) =>
      asset.status !== 'disposed' && (
        <>
          {asset.source === 'facilities' && (
            <Action of="POST /fm/assets/{id}/dispose" label="Dispose" isDanger record={asset} size="md" />
          )}
          {asset.source !== 'it' && <Action of="PATCH /fm/assets/{id}" label="Edit" record={asset} />}
          <OpenOrder asset_id={asset.asset_id} />
        </>
      )
    }
    tabs={({ asset_id }) => [
      {
        label: 'Work orders',
        permission: 'fm.work_orders.view',
        content: (
          <List
            of="GET /fm/work-orders"
            query={{ asset_id }}
            columns={orderColumns}
            link={orderLink}
            empty="No work orders"
          />
        ),
      },
    ]}
  />
);
