import { Button } from '@mantine/core';
import { Printer } from 'lucide-react';
import {
  type Column,
  formatDate,
  formatMoney,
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

const invoiceColumns: Column<RowOf<'GET /fa/invoices'>>[] = [
  {
    label: 'Period',
    isWide: true,
    value: (invoice) => `${invoice.period_start} to ${invoice.period_end}`,
    render: (invoice) => `${formatDate(invoice.period_start)} – ${formatDate(invoice.period_end)}`,
  },
  { field: 'due_date', label: 'Due' },
  'status',
  'amount',
  { field: 'credited_amount', label: 'Credited' },
  { field: 'open_amount', label: 'Open' },
];

export const Invoices = () => (
  <ListPage of="GET /fa/invoices" columns={[{ field: 'episode_id', label: 'Stay' }, ...invoiceColumns]} />
);

/** What one stay has been charged, has paid and owes. */
export function Statement({ episodeId }: { episodeId: string }) {
  const query = { episode_id: episodeId };
  const can = useCan();
  const print = (
    <Button variant="default" size="xs" leftSection={<Printer size={14} />} onClick={() => window.print()}>
      Print statement
    </Button>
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
        </>
      )}
    </Loaded>
  );
}
