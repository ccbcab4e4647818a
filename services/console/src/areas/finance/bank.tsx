import {
  Action,
  DetailPage,
  formatDate,
  formatMoney,
  List,
  ListPage,
  type Output,
  Panel,
  Stats,
  Table,
  useCan,
} from '../../blocks/index.ts';
import { useTableOptions } from '../sync/table-options.tsx';
import { anyAccount, bankAccount } from './choices.ts';
import { entryLink } from './shared-parts.tsx';

type Standing = Output<'GET /fa/bank-statements/{id}/reconciliation'>;

const statementLink = (statement: { statement_id: string }) => `/fa/bank-statements/${statement.statement_id}`;

function Import() {
  const { query, controls } = useTableOptions('POST /fa/bank-statements', { bank_account_id: bankAccount });
  return (
    <Action of="POST /fa/bank-statements" label="Import statement" isPrimary query={query} goTo={statementLink}>
      {controls}
    </Action>
  );
}

export const Statements = () => (
  <ListPage
    of="GET /fa/bank-statements"
    columns={[
      { field: 'end_date', label: 'Ends' },
      'bank_account_id',
      'status',
      { field: 'transaction_count', label: 'Transactions' },
      'closing_balance',
    ]}
    link={statementLink}
    actions={<Import />}
  />
);

function Transactions({ standing: { statement_id, status, outstanding } }: { standing: Standing }) {
  const options = outstanding.map((item) => ({
    value: item.journal_entry_id,
    label: `${item.entry_number}, ${formatDate(item.entry_date)}, ${formatMoney(item.amount)}`,
  }));
  return (
    <List
      of="GET /fa/bank-transactions"
      title="On the statement"
      query={{ statement_id }}
      filters={['status']}
      columns={[
        { field: 'transaction_date', label: 'Date' },
        { field: 'description', isWide: true },
        'status',
        { field: 'journal_entry_ids', label: 'Entries' },
        'amount',
      ]}
      rowActions={({ transaction_id: id, status: state }) =>
        state === 'unmatched' ? (
          <>
            <Action
              of="POST /fa/bank-transactions/{id}/match"
              label="Match"
              path={{ id }}
              fields={{ journal_entry_ids: { label: 'Entries', options } }}
            />
            <Action
              of="POST /fa/bank-transactions/{id}/book"
              label="Post"
              path={{ id }}
              fields={{ account_id: anyAccount }}
            />
          </>
        ) : (
          status === 'open' && <Action of="POST /fa/bank-transactions/{id}/unmatch" label="Unmatch" path={{ id }} />
        )
      }
    />
  );
}

export function Reconciliation() {
  const can = useCan();
  return (
    <DetailPage
      of="GET /fa/bank-statements/{id}/reconciliation"
      title={async (standing, nameOf) =>
        `${await nameOf('account_id', standing.bank_account_id)} to ${formatDate(standing.end_date)}`
      }
      actions={({ status }) =>
        status === 'open' && (
          <>
            <Action
              of="POST /fa/bank-statements/{id}/match"
              label="Match again"
              result={({ matched_count }) => <p>Newly matched: {matched_count}.</p>}
            />
            <Action of="POST /fa/bank-statements/{id}/reconcile" label="Reconcile" isPrimary />
          </>
        )
      }
    >
      {(standing) => (
        <>
          <Stats
            items={[
              { label: 'Bank balance', value: formatMoney(standing.closing_balance) },
              {
                label: 'Outstanding',
                value: formatMoney(standing.outstanding_total),
                note: standing.booked_later !== 0 && `Less ${formatMoney(standing.booked_later)} booked later`,
              },
              { label: 'Book balance', value: formatMoney(standing.book_balance) },
              {
                label: 'Difference',
                value: formatMoney(standing.difference),
                tone: standing.difference === 0 ? 'good' : 'bad',
                note: `${standing.unmatched_count} unmatched`,
              },
            ]}
          />
          {can('fa.bank.read') && <Transactions standing={standing} />}
          <Panel title="In the books, and not yet at the bank" isFlush>
            <Table
              rows={standing.outstanding}
              columns={[{ field: 'entry_number', label: 'Entry' }, { field: 'entry_date', label: 'Date' }, 'amount']}
              link={entryLink}
              empty="Nothing is outstanding"
            />
          </Panel>
        </>
      )}
    </DetailPage>
  );
}
