import { Action, DetailPage, formatMoney, ListPage, useToday } from '../../blocks/index.ts';

export const TakePayment = ({ episodeId }: { episodeId?: string }) => (
  <Action
    of="POST /fa/payments"
    label="Take payment"
    done="Payment recorded"
    isPrimary
    fixed={episodeId ? { episode_id: episodeId } : {}}
    initial={{ payment_date: useToday() }}
    fields={{ episode_id: { label: 'Stay', isWide: true } }}
  />
);

export const Payments = () => (
  <ListPage
    of="GET /fa/payments"
    columns={[
      { field: 'payment_date', label: 'Date' },
      { field: 'episode_id', label: 'Stay', isWide: true },
      'method',
      'reference_number',
      'amount',
    ]}
    link={(payment) => `/fa/payments/${payment.payment_id}`}
    actions={<TakePayment />}
  />
);

export const Payment = () => (
  <DetailPage
    of="GET /fa/payments/{id}"
    title={(payment) => `Payment of ${formatMoney(payment.amount)}`}
    facts={[{ field: 'episode_id', label: 'Stay' }, 'payment_date', 'method', 'reference_number', 'returned_date']}
    actions={(payment) =>
      !payment.returned_date && <Action of="POST /fa/payments/{id}/return" label="Mark returned" isDanger />
    }
  />
);
