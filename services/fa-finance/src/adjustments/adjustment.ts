import { addDays, aggregate, internal } from '@hearth/platform';
import { tooMuch } from '../records/guards.ts';
import { type Account, type AccountDecision, debited, owedCents, refunded, relieved } from '../rent/account.ts';

export const kinds = [
  'charge',
  'late_fee',
  'returned_payment',
  'refund',
  'credit',
  'write_off',
  'payer_share',
] as const;

export interface Made {
  readonly episode_id: string;
  readonly kind: (typeof kinds)[number];
  readonly adjustment_date: string;
  /** What it adds to the balance. */
  readonly amount_cents: number;
  readonly payment_id?: string;
  readonly payer_id?: string;
}

/** Any change of a stay's balance other than rent and payments. */
export interface Adjustment extends Made {
  readonly adjustment_id: string;
  readonly reason?: string;
}

export const made = internal('fa_adjustment_made').of<Made>().withPersonal<{ reason?: string }>();

export const adjustment = aggregate<Adjustment>('adjustment', { notFound: 'ADJUSTMENT_NOT_FOUND' }).startsWith(
  made,
  ({ streamId, data, personal }) => ({
    adjustment_id: streamId,
    ...data,
    ...personal,
  }),
);

export function adjust(
  state: Account,
  { id, kind, adjustment_date: date, amount_cents, dueOn = date }: Made & { id: string; dueOn?: string },
): AccountDecision {
  const cents = Math.abs(amount_cents);
  const owed = owedCents(state);
  switch (kind) {
    case 'charge':
    case 'late_fee':
    case 'returned_payment':
      return [debited({ id, kind, cents, start: date, end: addDays(date, 1), dueOn })];
    case 'refund': {
      // A credit that was never paid in cannot be paid out.
      const refundable = Math.max(0, Math.min(-owed, state.paidCents));
      return cents > refundable ? tooMuch('amount', refundable) : [refunded({ cents })];
    }
    case 'write_off':
      return cents > owed ? tooMuch('amount', Math.max(0, owed)) : [relieved({ cents })];
    case 'credit':
    case 'payer_share': {
      // These may leave the resident in credit for what they have paid, but no further.
      const charged = owed + state.paidCents;
      return cents > charged ? tooMuch('amount', Math.max(0, charged)) : [relieved({ cents })];
    }
  }
}

/** Rent that is short only because payments went to earlier late fees is not late: one fee must not breed the next. */
export function lateFeeOn({ open, terms, feesSettledCents }: Account, invoiceId: string): number {
  const unpaid = open.find(({ id }) => id === invoiceId)?.openCents ?? 0;
  return unpaid > feesSettledCents ? (terms?.lateFeeCents ?? 0) : 0;
}
