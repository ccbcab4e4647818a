import { toAmount } from '@hearth/contracts';
import { moduleSetting, refuse, settingOf, todayAt, type Work } from '@hearth/platform';
import { type Claim, claim, type Movement } from '../claims/claim.ts';
import { post } from '../claims/postings.ts';
import { closeDenial } from '../denials/denial.ts';
import { recordPayment } from './payment.ts';

export const adjustmentCodes = ['SB-WRITEOFF', 'CONTR-ADJ'] as const;

export const smallBalance = moduleSetting({
  key: 'pm.small_balance_dollars',
  description: 'The largest balance that may be written off without an approval',
  default: 25,
  minimum: 0,
  maximum: 500,
});

/** A denial ends with the balance that it was about. */
export async function postToClaim(work: Work, claimId: string, movement: Movement): Promise<Claim> {
  const { state } = await work.execute(claim, claimId, post, movement);
  if (state.balance_cents <= 0) await closeDenial(work, claimId);
  return state;
}

export const ofClaim = ({ claim_id, patient_id, payer_id }: Claim, cents: number) => ({
  claim_id,
  claim_ids: [claim_id],
  patient_id,
  payer_id,
  total_amount: cents,
  posted_amount: cents,
});

interface Adjusting {
  readonly id: string;
  readonly adjustment_code: (typeof adjustmentCodes)[number];
  readonly cents: number;
  readonly reason?: string;
}

export async function adjust(work: Work, before: Claim, { id, adjustment_code, cents, reason }: Adjusting) {
  const limit = (await settingOf(work, smallBalance)) * 100;
  if (adjustment_code === 'SB-WRITEOFF' && cents <= before.balance_cents && before.balance_cents > limit)
    throw refuse('AMOUNT_TOO_LARGE', { field: 'adjustment_amount', maximum: toAmount(limit) });
  const state = await postToClaim(work, before.claim_id, { adjusted_cents: cents });
  const payment_date = await todayAt(work, state.site_id);
  return recordPayment(
    work,
    { ...ofClaim(state, cents), payment_id: id, payment_type: 'adjustment', payment_date },
    { adjustment_code, reason },
  );
}
