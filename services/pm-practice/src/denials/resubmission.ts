import { about, addDays, jurisdictionOf, refuse, type Work } from '@hearth/platform';
import { type Claim, claim, disputed } from '../claims/claim.ts';
import { clearClaim, failedLinesIn } from '../claims/submission.ts';
import { insist, unless } from '../records/guards.ts';
import type { Db } from '../toolkit.ts';
import type { Adjustment } from '../x12/read-835.ts';
import { denial, type Explanation, opened, resubmitted } from './denial.ts';

interface Refused {
  readonly amount_cents: number;
  readonly reasons: readonly Adjustment[];
  readonly remark_codes: readonly string[];
  readonly day: string;
}

export async function openDenial(
  work: Work,
  state: Claim,
  { amount_cents, reasons, remark_codes, day }: Refused,
): Promise<void> {
  const { claim_id, patient_id, payer_id } = state;
  const days = (await jurisdictionOf(work, state.site_id)).billing.resubmission_filing_days;
  const denial_id = work.newId();
  const event = opened({
    claim_id,
    patient_id,
    payer_id,
    amount_cents,
    codes: [...new Set(reasons.map(({ group, reason }) => `${group}-${reason}`))],
    remark_codes: [...remark_codes],
    denied_on: day,
    resubmit_by_date: days === undefined ? undefined : addDays(state.service_date, days),
  });
  await work.append(denial, denial_id, event);
  await work.append(claim, claim_id, disputed({ denial_id }));
}

/** The claim goes through its checks again. Resolves to the lines that lack authorization, if that stopped it. */
export async function resubmit(work: Work<Db>, denialId: string, resubmissionId: string, explanation: Explanation) {
  const state = await work.load(denial, denialId);
  if (state.resubmissionId === resubmissionId) return [];
  if (state.status === 'resubmitted') throw refuse('ALREADY_RESUBMITTED');
  insist(unless(state, 'open'));
  const failed = failedLinesIn((await clearClaim(work, await work.load(claim, state.claim_id))).events);
  if (failed.length === 0)
    await work.append(denial, denialId, resubmitted({ resubmissionId }, about(state.patient_id, explanation)));
  return failed;
}
