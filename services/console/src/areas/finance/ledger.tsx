import { Link } from 'react-router';
import {
  Action,
  DetailPage,
  Download,
  formatDate,
  humanize,
  ListPage,
  Notice,
  type Output,
  Panel,
  ReportPage,
  Status,
  Table,
  useSettings,
  useToday,
} from '../../blocks/index.ts';
import { active, anyAccount } from './choices.ts';
import { DIMENSIONS, dimensionsIn, linesBehind } from './drill-down.ts';
import { accountColumn, entryColumns, entryLink, sides } from './shared-parts.tsx';

type Entry = Output<'GET /fa/journal-entries/{id}'>;

const causeOf = ({ source_event = '' }: Entry) =>
  humanize(source_event.replace(/^fa_/, '').replace(/^idc_/, 'indirect_costs_'));

export const Journal = () => (
  <ListPage
    of="GET /fa/journal-entries"
    query={{ order: 'desc' }}
    columns={[
      ...entryColumns.slice(0, 3),
      { label: 'For', isWide: true, value: (entry) => entry.description ?? causeOf(entry) },
      entryColumns[3],
    ]}
    filters={['from_date', 'to_date', 'source', 'is_late']}
    link={entryLink}
    actions={
      <Action
        of="POST /fa/journal-entries"
        label="Post entry"
        done="Entry posted"
        isPrimary
        size="xl"
        initial={{ entry_date: useToday(), lines: [{}, {}] }}
        only={['entry_date', 'description', 'lines']}
        fields={{ 'lines.account_id': anyAccount, 'lines.fund_id': active, 'lines.department_id': active }}
        goTo={entryLink}
      />
    }
  />
);

/** The pages of documents, by the events with which they post. */
const DOCUMENTS: readonly (readonly [RegExp, string])[] = [
  [/^payment_received$/, 'payments'],
  [/vendor_bill/, 'bills'],
  [/^payment_processed$|vendor_payment/, 'vendor-payments'],
  [/payer_invoice/, 'payer-invoices'],
  [/expense_report|reimbursement/, 'expenses'],
  [/^asset_|^depreciation/, 'assets'],
  [/^idc_/, 'projects'],
];

function Cause({ entry }: { entry: Entry }) {
  const page = DOCUMENTS.find(([pattern]) => pattern.test(entry.source_event ?? ''))?.[1];
  return page ? <Link to={`/fa/${page}/${entry.source_document_id}`}>{causeOf(entry)}</Link> : causeOf(entry);
}

export const JournalEntry = () => (
  <DetailPage
    of="GET /fa/journal-entries/{id}"
    title={(entry) => entry.entry_number}
    description={(entry) => entry.description}
    facts={[
      'entry_date',
      'source',
      { label: 'Caused by', value: causeOf, render: (entry) => <Cause entry={entry} /> },
      'posted_at',
      { field: 'reverses_entry_id', label: 'Reverses' },
      { field: 'reversed_by_entry_id', label: 'Reversed by' },
    ]}
    actions={(entry) =>
      entry.source === 'manual' &&
      !entry.reverses_entry_id &&
      !entry.reversed_by_entry_id && (
        <Action
          of="POST /fa/journal-entries/{id}/reverse"
          label="Reverse"
          only={['description', 'entry_date']}
          goTo={entryLink}
        />
      )
    }
  >
    {(entry) => (
      <>
        {entry.document_date && (
          <Notice tone="warn">This belongs to {formatDate(entry.document_date)}, which was locked by then.</Notice>
        )}
        <Panel title="Lines" isFlush>
          <Table
            rows={entry.lines}
            columns={['account_id', ...DIMENSIONS.filter((name) => entry.lines.some((line) => line[name])), ...sides]}
            totals={{ debit: entry.total_debit, credit: entry.total_credit }}
          />
        </Panel>
      </>
    )}
  </DetailPage>
);

export function TrialBalance() {
  const where = dimensionsIn(useSettings()[0]);
  return (
    <ReportPage
      of="GET /fa/reports/trial-balance"
      filters={['as_of_date', ...DIMENSIONS]}
      query={{ as_of_date: useToday() }}
    >
      {({ as_of_date, accounts, total_debit: debit, total_credit: credit }) => (
        <Panel
          title="Accounts"
          isFlush
          actions={
            <>
              {debit === credit ? (
                <Status value="balanced" tone="good" />
              ) : (
                <Status value="out_of_balance" tone="bad" />
              )}
              <Download
                of="GET /fa/reports/trial-balance.csv"
                input={{ query: { as_of_date, ...where } }}
                filename="trial-balance.csv"
                label="Export"
              />
            </>
          }
        >
          <Table
            rows={accounts}
            columns={[accountColumn, 'type', ...sides]}
            link={(account) => linesBehind(account.account_id, { to_date: as_of_date, ...where })}
            totals={{ debit, credit }}
            empty="Nothing posted yet"
          />
        </Panel>
      )}
    </ReportPage>
  );
}
