import { Action, type Column, humanize, List, ListPage, type RowOf, Table } from '../../../blocks/index.ts';

type Delivery = RowOf<'GET /pf/deliveries'>;
type Attempt = Delivery['attempts'][number];

const REFRESH_MS = 5000;

const answerTo = (attempt: Attempt | undefined) =>
  attempt && (attempt.status_code ? `HTTP ${attempt.status_code}` : humanize(attempt.error_code ?? 'no_answer'));

const columns: Column<Delivery>[] = [
  { field: 'event', as: 'code', isWide: true },
  'status',
  { field: 'created_at', label: 'Queued' },
  { label: 'Tries', value: ({ attempts }) => attempts.length },
  { label: 'Last answer', value: ({ attempts }) => answerTo(attempts.at(-1)) },
  { field: 'next_attempt_at', label: 'Next try' },
];

const shared = {
  of: 'GET /pf/deliveries',
  empty: 'Nothing has been sent yet',
  everyMs: REFRESH_MS,
  rowActions: ({ delivery_id: id, status, attempts }: Delivery) =>
    status !== 'pending' && (
      <Action of="POST /pf/deliveries/{id}/redelivery" path={{ id }} label="Send again" done="Queued again">
        It goes out of order and under the same id, so a receiver that already has it can drop it.
        <Table
          rows={attempts}
          columns={[
            { field: 'attempted_at', label: 'Tried' },
            { label: 'Answer', value: answerTo },
          ]}
        />
      </Action>
    ),
} as const;

export const DeliveriesTo = (query: { endpoint_id: string }) => (
  <List {...shared} title="Deliveries" query={query} filters={['status']} columns={columns} />
);

export const Deliveries = () => (
  <ListPage
    {...shared}
    description="What was sent to webhooks and channels. A failure is tried again for about 18 hours."
    filters={['endpoint_id', 'status']}
    columns={[{ field: 'endpoint_id', label: 'To' }, ...columns]}
  />
);
