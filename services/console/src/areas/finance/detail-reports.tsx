import { Pagination } from '@mantine/core';
import {
  Chart,
  Download,
  formatDate,
  formatMoney,
  Notice,
  Panel,
  ReportPage,
  Stats,
  Table,
  useSettings,
  useToday,
} from '../../blocks/index.ts';
import { DIMENSIONS, dimensionsIn, linesBehind } from './drill-down.ts';
import { accountColumn, entryLink, sides } from './shared-parts.tsx';

export function LedgerDetail() {
  const [settings] = useSettings();
  // A page belongs to the filters under which it was chosen.
  const filters = JSON.stringify([settings.account_id, settings.from_date, settings.to_date, dimensionsIn(settings)]);
  const [paging, setPaging] = useSettings(false);
  const page = paging.filters === filters ? Number(paging.page) : 1;
  return (
    <ReportPage
      of="GET /fa/reports/ledger-detail"
      filters={['account_id', 'from_date', 'to_date', ...DIMENSIONS]}
      query={{ page }}
    >
      {({ account_id, from_date, to_date, lines, total_count, page_size, ...detail }) => (
        <>
          <Stats
            items={[
              { label: 'Opening balance', value: formatMoney(detail.opening_balance), note: formatDate(from_date) },
              { label: 'Closing balance', value: formatMoney(detail.closing_balance), note: formatDate(to_date) },
            ]}
          />
          <Panel
            title={`${detail.account_number} ${detail.name}`}
            isFlush
            actions={
              <Download
                of="GET /fa/reports/ledger-detail.csv"
                input={{ query: { account_id, from_date, to_date, ...dimensionsIn(settings) } }}
                filename="ledger-detail.csv"
                label="Export"
              />
            }
          >
            <Table
              rows={lines}
              columns={[
                { field: 'entry_number', label: 'Entry' },
                { field: 'entry_date', label: 'Date' },
                'source',
                { field: 'description', isWide: true },
                ...sides,
                'balance',
              ]}
              link={entryLink}
              empty="Nothing was posted in this period"
            />
          </Panel>
          {total_count > page_size && (
            <Pagination
              size="sm"
              siblings={0}
              total={Math.ceil(total_count / page_size)}
              value={page}
              onChange={(next) => setPaging({ filters, page: String(next) })}
              getControlProps={(control) => ({ 'aria-label': `${control} page` })}
            />
          )}
        </>
      )}
    </ReportPage>
  );
}

const BUCKETS = [
  ['current', 'Current'],
  ['days_1_to_30', '1–30'],
  ['days_31_to_60', '31–60'],
  ['days_61_to_90', '61–90'],
  ['over_90_days', 'Over 90'],
] as const;

const SUBLEDGERS = [
  { subledger: 'residents', label: 'Stay', picker: 'episode_id' },
  { subledger: 'payers', label: 'Payer', picker: 'payer_id' },
  { subledger: 'vendors', label: 'Vendor', picker: 'vendor_id' },
] as const;

export const Ageing = () => (
  <ReportPage
    of="GET /fa/reports/ageing"
    filters={['subledger', 'as_of_date']}
    query={{ subledger: 'residents', as_of_date: useToday() }}
  >
    {({ as_of_date, totals, parties, ...answer }) => {
      const { subledger, label, picker } =
        SUBLEDGERS.find((each) => each.subledger === answer.subledger) ?? SUBLEDGERS[0];
      const documents = { residents: '/fa/invoices', payers: '/fa/payer-invoices', vendors: '/fa/bills' }[subledger];
      return (
        <>
          <Panel title="By days overdue">
            <Chart
              label="Amounts by days overdue"
              as="money"
              height={160}
              rows={BUCKETS}
              x={([, name]) => name}
              series={[{ label: 'Owed', value: ([field]) => totals[field] }]}
            />
          </Panel>
          <Panel
            title="Balances"
            isFlush
            actions={
              <Download
                of="GET /fa/reports/ageing.csv"
                input={{ query: { subledger, as_of_date } }}
                filename="ageing.csv"
                label="Export"
              />
            }
          >
            <Table
              rows={parties}
              columns={[
                { field: 'party_id', label, picker, isWide: true },
                ...[...BUCKETS, ['in_credit', 'In credit'] as const].map(([field, name]) => ({
                  field,
                  label: name,
                  value: (party: typeof totals) => party[field] || undefined,
                })),
                'total',
              ]}
              link={({ party_id }) => `${documents}?${picker}=${party_id}`}
              totals={totals}
              empty="Nothing is owed"
            />
          </Panel>
        </>
      );
    }}
  </ReportPage>
);

export const Subledgers = () => (
  <ReportPage of="GET /fa/reports/subledgers">
    {({ is_reconciled, accounts }) => (
      <>
        <Notice tone={is_reconciled ? 'good' : 'bad'}>
          {is_reconciled
            ? 'Each control account equals its subledger.'
            : 'A control account differs from its subledger.'}
        </Notice>
        <Panel
          title="Control accounts"
          isFlush
          actions={<Download of="GET /fa/reports/subledgers.csv" input={{}} filename="subledgers.csv" label="Export" />}
        >
          <Table
            rows={accounts}
            columns={[
              accountColumn,
              { field: 'subledger_balance', label: 'Subledger' },
              { field: 'ledger_balance', label: 'Ledger' },
              'difference',
            ]}
            link={({ account_id }) => linesBehind(account_id, {})}
            empty="Nothing posted yet"
          />
        </Panel>
      </>
    )}
  </ReportPage>
);
