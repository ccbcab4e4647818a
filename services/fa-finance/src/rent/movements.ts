import { Prisma } from '../../prisma/generated/client.ts';

/** Each change of what a stay owes. One with no due date settles whatever is oldest. */
export const residentMovements = Prisma.sql`
  select episode_id as party_id, invoice_id as document_id, kind, period_start as movement_date, due_date, amount_cents as cents from invoices
  union all
  select episode_id, credit_id, 'rent_credit', credit_date, invoice_due_date, -amount_cents from credits
  union all
  select episode_id, payment_id, 'payment', payment_date, null, -amount_cents from payments
  union all
  select episode_id, adjustment_id, kind, adjustment_date, null, amount_cents from adjustments
  where kind in ('refund', 'credit', 'write_off', 'payer_share')`;
