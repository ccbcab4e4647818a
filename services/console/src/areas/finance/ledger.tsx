import {
  type Column,
  DetailPage,
  ExportCsv,
  ListPage,
  Panel,
  ReportPage,
  type RowOf,
  Status,
  Table,
  useToday,
} from '../../blocks/index.ts';

/** An accountant leaves the side with nothing on it blank. */
const sides = [
  { field: 'debit', value: ({ debit }: { debit: number }) => debit || undefined },
  { field: 'credit', value: ({ credit }: { credit: number }) => credit || undefined },
] as const;

export const Journal = () => (
  <ListPage
    of="GET /fa/journal-entries"
    columns={[
      { field: 'entry_number', label: 'Entry' },
      { field: 'entry_date', label: 'Date' },
      'source',
      { field: 'total_debit', label: 'Amount' },
    ]}
    filters={['from_date', 'to_date']}
    link={(entry) => `/fa/journal-entries/${entry.journal_entry_id}`}
  />
);

export const JournalEntry = () => (
  <DetailPage
    of="GET /fa/journal-entries/{id}"
    title={(entry) => entry.entry_number}
    facts={['entry_date', 'source', 'posted_at']}
  >
    {(entry) => (
      <Panel title="Lines" isFlush>
        <Table
          rows={entry.lines}
          columns={['account_id', ...sides]}
          totals={{ debit: entry.total_debit, credit: entry.total_credit }}
        />
      </Panel>
    )}
  </DetailPage>
);

const accountColumns: Column<RowOf<'GET /fa/reports/trial-balance'>>[] = [
  { label: 'Account', value: (account) => `${account.account_number} ${account.name}` },
  'type',
  ...sides,
];

export const TrialBalance = () => (
  <ReportPage of="GET /fa/reports/trial-balance" filters={['as_of_date']} query={{ as_of_date: useToday() }}>
    {({ accounts, total_debit: debit, total_credit: credit }) => (
      <Panel
        title="Accounts"
        isFlush
        actions={
          <>
            {debit === credit ? <Status value="balanced" tone="good" /> : <Status value="out_of_balance" tone="bad" />}
            <ExportCsv name="trial-balance" rows={accounts} columns={accountColumns} />
          </>
        }
      >
        <Table rows={accounts} columns={accountColumns} totals={{ debit, credit }} empty="Nothing posted yet" />
      </Panel>
    )}
  </ReportPage>
);
