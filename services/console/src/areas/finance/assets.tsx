import {
  Action,
  DetailPage,
  formatMoney,
  ListPage,
  Loaded,
  Panel,
  Table,
  useApi,
  useToday,
} from '../../blocks/index.ts';
import { anyAccount, bankAccount } from './choices.ts';
import { formatMonth } from './drill-down.ts';
import { entryLink } from './shared-parts.tsx';

const assetLink = (asset: { asset_id: string }) => `/fa/assets/${asset.asset_id}`;

export const Assets = () => (
  <ListPage
    of="GET /fa/assets"
    columns={[
      { field: 'asset_name', label: 'Asset', isWide: true },
      { field: 'asset_tag', label: 'Tag' },
      { field: 'in_service_date', label: 'In service' },
      'status',
      { field: 'purchase_cost', label: 'Cost' },
      'book_value',
    ]}
    filters={['status']}
    link={assetLink}
    actions={
      <>
        <Action
          of="POST /fa/assets/depreciation/process"
          label="Post depreciation"
          only={['depreciation_month']}
          initial={{ depreciation_month: `${useToday().slice(0, 7)}-01` }}
          fields={{ depreciation_month: { label: 'Through the month that begins on' } }}
          result={({ total_depreciation, journal_entries_created }) => (
            <p>
              {formatMoney(total_depreciation)} was posted. Entries: {journal_entries_created}.
            </p>
          )}
        />
        <Action
          of="POST /fa/assets"
          label="Add asset"
          isPrimary
          initial={{ method: 'straight_line' }}
          fields={({ method }) => ({
            declining_percent: { isHidden: method !== 'declining_balance' },
            funding_account_id: { ...anyAccount, label: 'Paid from' },
          })}
          goTo={assetLink}
        />
      </>
    }
  />
);

const Depreciation = ({ id }: { id: string }) => (
  <Loaded query={useApi('GET /fa/assets/{id}/depreciation', { path: { id } })}>
    {({ depreciation_history }) => (
      <Panel title="Depreciation" isFlush>
        <Table
          rows={depreciation_history.toReversed()}
          columns={[
            { label: 'Month', value: (each) => formatMonth(each.depreciation_month) },
            { field: 'depreciation_amount', label: 'Amount' },
          ]}
          link={entryLink}
          empty="None posted yet"
        />
      </Panel>
    )}
  </Loaded>
);

export const Asset = () => (
  <DetailPage
    of="GET /fa/assets/{id}"
    title={(asset) => asset.asset_name}
    facts={[
      'asset_tag',
      { field: 'it_asset_id', label: 'Kept by IT as' },
      'in_service_date',
      'method',
      'useful_life_months',
      'purchase_cost',
      'salvage_value',
      'total_depreciation',
      'book_value',
      'disposal_date',
      { field: 'gain_loss', label: 'Gain or loss' },
    ]}
    actions={({ status, it_asset_id }) =>
      status === 'active' &&
      !it_asset_id && (
        <Action of="POST /fa/assets/{id}/dispose" label="Dispose" isDanger fields={{ bank_account_id: bankAccount }} />
      )
    }
  >
    {(asset) => <Depreciation id={asset.asset_id} />}
  </DetailPage>
);
