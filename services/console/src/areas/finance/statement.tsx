import {
  type Column,
  Download,
  formatDate,
  formatMoney,
  humanize,
  List,
  ListPage,
  Loaded,
  Panel,
  type RowOf,
  Stats,
  Status,
  Table,
  useApi,
  useCan,
} from '../../blocks/index.ts';
import { AdjustmentsOf } from './adjustments.tsx';

const invoiceColumns: Column<RowOf<'GET /fa/invoices'>>[] = [
  {
    label: 'For',
    isWide: true,
    value: ({ kind, period_start, period_end }) =>
      kind === 'rent' ? `${period_start} to ${period_end}` : humanize(kind),
    render: ({ kind, period_start, period_end }) =>
      kind === 'rent' ? `${formatDate(period_start)} – ${formatDate(period_end)}` : humanize(kind),
  },
  { field: 'due_date', label: 'Due' },
  'status',
  'amount',
  { field: 'credited_amount', label: 'Credited' },
  { field: 'open_amount', label: 'Open' },
];

const asPdf = ({ invoice_id: id }: { invoice_id: string }) => (
  <Download of="GET /fa/invoices/{id}/pdf" input={{ path: { id } }} filename="invoice.pdf" label="PDF" />
);

export const Invoices = () => (
  <ListPage
    of="GET /fa/invoices"
    columns={[{ field: 'episode_id', label: 'Stay' }, ...invoiceColumns]}
    filters={['episode_id']}
    rowActions={asPdf}
  />
);

/** What one stay has been charged, has paid and owes. */
export function Statement({ episodeId }: { episodeId: string }) {
  const query = { episode_id: episodeId };
  const can = useCan();
  const print = (
    <Download of="GET /fa/episode-statement" input={{ query }} filename="statement.pdf" label="Statement as PDF" />
  );
  return (
    <Loaded query={useApi('GET /fa/episode-balance', { query })}>
      {(account) => (
        <>
          <Stats
            items={[
              {
                label: 'Balance',
                value: formatMoney(account.current_balance),
                note: <Status value={account.payment_status} />,
              },
              {
                label: 'Past due',
                value: formatMoney(account.past_due_balance),
                tone: account.past_due_balance > 0 ? 'bad' : undefined,
                note: 'Over 30 days',
              },
              { label: 'Charged', value: formatMoney(account.total_charged), note: 'Less credits' },
              {
                label: 'Paid',
                value: formatMoney(account.total_paid),
                note: account.next_payment_due_date && `Next due ${formatDate(account.next_payment_due_date)}`,
              },
            ]}
          />
          {can('fa.invoices.view') && (
            <List
              of="GET /fa/invoices"
              title="Invoices"
              query={query}
              columns={invoiceColumns}
              actions={print}
              empty="Nothing billed yet"
            />
          )}
          <Panel title="Payments" isFlush>
            <Table
              rows={account.payment_history}
              columns={[{ field: 'payment_date', label: 'Date' }, 'method', 'reference_number', 'amount']}
              empty="No payments yet"
            />
          </Panel>
          {can('fa.adjustments.read') && <AdjustmentsOf episodeId={episodeId} />}
        </>
      )}
    </Loaded>
  );
}
