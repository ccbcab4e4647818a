import { eventsOf } from '../../define/event.ts';
import { boolean, date, money, optional, timestamp, uuid } from '../../define/fields.ts';

const event = eventsOf('fa', 'fa_events');

export const faInvoicePaid = event('fa_invoice_paid', 'A payer has paid all that was owed on an invoice.', {
  invoice_id: uuid,
  total_amount: money,
  paid_date: date,
});

export const faPaymentProcessed = event(
  'fa_payment_processed',
  "A payer's payment was applied to their invoices. customer_id is the payer.",
  {
    payment_id: uuid,
    customer_id: uuid,
    payment_amount: money,
    payment_date: date,
  },
);

export const faRevenueRecognized = event('fa_revenue_recognized', "Part of a contract's deferred revenue was earned.", {
  recognition_id: uuid,
  revenue_schedule_id: uuid,
  revenue_contract_id: uuid,
  fiscal_period_id: uuid,
  recognition_date: date,
  recognition_amount: money,
  journal_entry_id: optional(uuid),
  journal_entry_line_id: optional(uuid),
  auto_posted: boolean,
});

export const faRevenueScheduleCompleted = event(
  'fa_revenue_schedule_completed',
  'All the revenue of a schedule has been earned.',
  {
    revenue_schedule_id: uuid,
    revenue_contract_id: uuid,
    total_revenue_amount: money,
    total_recognized: money,
    completed_at: timestamp,
  },
);
