import {
  Action,
  DetailPage,
  ExportCsv,
  formatMoney,
  List,
  Page,
  Panel,
  Stats,
  Table,
  useCan,
  useToday,
} from '../../blocks/index.ts';
import { accountColumn, entryLink } from './shared-parts.tsx';

const consolidationLink = (each: { consolidation_id: string }) => `/fa/consolidations/${each.consolidation_id}`;

export function Group() {
  const today = useToday();
  return (
    <Page description="For the organizations whose memberships you have linked">
      <List
        of="GET /fa/consolidations"
        title="Consolidations"
        columns={['name', 'as_of_date', 'status']}
        link={consolidationLink}
        actions={
          <Action
            of="POST /fa/consolidations"
            label="Consolidate"
            isPrimary
            initial={{ as_of_date: today }}
            fields={{ organization_ids: { label: 'With', picker: 'affiliate_id' } }}
            goTo={consolidationLink}
          />
        }
      />
      {useCan()('fa.intercompany.view') && (
        <List
          of="GET /fa/intercompany/transactions"
          title="Intercompany transactions"
          columns={[
            { field: 'transaction_date', label: 'Date' },
            'kind',
            { label: 'By', value: (each) => (each.from_entity_id === each.organization_id ? 'Us' : 'Them') },
            {
              label: 'With',
              picker: 'affiliate_id',
              value: (each) => (each.from_entity_id === each.organization_id ? each.to_entity_id : each.from_entity_id),
            },
            'amount',
          ]}
          link={entryLink}
          actions={
            <Action
              of="POST /fa/intercompany/transactions"
              label="Add transaction"
              initial={{ transaction_date: today }}
              fields={{
                to_entity_id: { label: 'With', picker: 'affiliate_id' },
                from_account_number: {
                  label: 'Our account number',
                  help: 'Revenue for a charge, or else a bank account',
                },
                to_account_number: {
                  label: 'Their account number',
                  help: 'An expense for a charge, or else a bank account',
                },
              }}
            />
          }
        />
      )}
    </Page>
  );
}

const columns = [accountColumn, 'type', 'combined', 'eliminated', 'consolidated'] as const;

export const Consolidation = () => (
  <DetailPage
    of="GET /fa/consolidations/{id}"
    title={(each) => each.name}
    facts={['as_of_date', { label: 'With', picker: 'affiliate_id', value: (each) => each.organization_ids.slice(1) }]}
    actions={({ status }) =>
      status === 'open' && (
        <Action of="POST /fa/consolidations/{id}/complete" label="Eliminate and complete" isPrimary />
      )
    }
  >
    {({ statement }) =>
      statement && (
        <>
          <Stats
            items={[
              { label: 'Assets', value: formatMoney(statement.assets) },
              { label: 'Liabilities', value: formatMoney(statement.liabilities) },
              { label: 'Net assets', value: formatMoney(statement.net_assets) },
            ]}
          />
          <Panel
            title="Accounts"
            isFlush
            actions={<ExportCsv name="consolidation" rows={statement.accounts} columns={columns} />}
          >
            <Table rows={statement.accounts} columns={columns} />
          </Panel>
        </>
      )
    }
  </DetailPage>
);
