import { type PayloadOf, paymentPosted } from '@hearth/contracts';
import { about, aggregate, internal, published, type Row, type Work } from '@hearth/platform';
import type { paymentsModel } from '../../prisma/generated/models.ts';
import { moved, withData } from '../patients/patient.ts';

export const paymentTypes = ['insurance', 'patient', 'adjustment', 'refund'] as const;

type Payment = Row<paymentsModel>;
type Description = Pick<Payment, 'method' | 'adjustment_code' | 'reason'>;

const posted = published(paymentPosted);
const described = internal('pm_payment_described').of<Description>().withPersonal<Pick<Payment, 'reason'>>();

/** One movement for finance to book. It never changes: a mistake is undone by another. */
export const payment = aggregate<Payment>('payment', { notFound: 'PAYMENT_NOT_FOUND' })
  .startsWith(posted, ({ data: { total_amount, posted_amount, era_file_id, ...facts } }) => ({
    ...facts,
    total_amount_cents: total_amount,
    posted_amount_cents: posted_amount,
    remittance_id: era_file_id,
  }))
  .on(described, (state, { data, personal }) => ({ ...state, ...data, ...personal }))
  .on(moved, withData);

type Facts = Omit<PayloadOf<typeof paymentPosted>, 'payment_id'> & { readonly payment_id?: string };

export function recordPayment(work: Work, { payment_id = work.newId(), ...facts }: Facts, description?: Description) {
  const { reason, ...rest } = description ?? {};
  const more = description ? [described(rest, facts.patient_id ? about(facts.patient_id, { reason }) : undefined)] : [];
  return work.append(payment, payment_id, posted({ payment_id, ...facts }), ...more);
}
