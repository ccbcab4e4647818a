import { addDays } from '@hearth/platform';
import { eventView } from '../toolkit.ts';
import { type Account, account, applied, credited, debited, type Invoice, invoiced, paid } from './account.ts';

const invoiceRow = (state: Account, { id, kind = 'rent', start, end, dueOn, cents }: Invoice) => ({
  invoice_id: id,
  episode_id: state.id,
  site_id: state.siteId,
  kind,
  period_start: start,
  period_end: addDays(end, -1),
  due_date: dueOn,
  amount_cents: cents,
  open_cents: state.open.find((invoice) => invoice.id === id)?.openCents ?? 0,
});

/** An invoice that was already settled has nothing to change. */
const reducedInvoice = ({ data }: { data: { invoiceId: string } }, state: Account, previous: Account | undefined) =>
  previous?.open.filter(({ id }) => id === data.invoiceId).map((invoice) => invoiceRow(state, invoice)) ?? [];

export const views = [
  eventView('invoices', account, invoiced, ({ data }, state) => [invoiceRow(state, data)]),
  eventView('invoices', account, debited, ({ data }, state) => [invoiceRow(state, data)]),
  eventView('invoices', account, applied, reducedInvoice),
  eventView('invoices', account, credited, reducedInvoice),

  eventView('credits', account, credited, ({ data, streamId }, { siteId }) => [
    {
      credit_id: data.id,
      episode_id: streamId,
      site_id: siteId,
      invoice_id: data.invoiceId,
      invoice_due_date: data.invoiceDueOn,
      credit_date: data.date,
      unused_days: data.days,
      amount_cents: data.cents,
    },
  ]),

  eventView('payments', account, paid, ({ data, personal }, { siteId }) => [
    {
      payment_id: data.payment_id,
      episode_id: data.episode_id,
      site_id: siteId,
      payment_date: data.payment_date,
      amount_cents: data.payment_amount,
      method: data.payment_method,
      reference_number: personal?.reference,
    },
  ]),
];
