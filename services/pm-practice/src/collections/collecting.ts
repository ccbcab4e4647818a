import { about, type Decision, refuse, type Work } from '@hearth/platform';
import { type Claim, type ClaimEvent, claim, referred } from '../claims/claim.ts';
import { payer } from '../payers/payer.ts';

export interface Referral {
  readonly entryId: string;
  readonly tier: string;
  readonly reason?: string;
}

/** Only what the patient owes can be collected. Asking again for the same entry changes nothing. */
export function refer(
  state: Claim,
  { entryId, tier, reason, isAllowed }: Referral & { isAllowed: boolean },
): Decision<ClaimEvent> {
  if (state.collectionsEntryId === entryId) return [];
  if (state.collections_tier) return refuse('ALREADY_IN_COLLECTIONS');
  if (!isAllowed) return refuse('INELIGIBLE_PAYER');
  if (state.patient_due_cents === 0) return refuse('INSUFFICIENT_BALANCE');
  return [referred({ collections_tier: tier, collectionsEntryId: entryId }, about(state.patient_id, { reason }))];
}

export const transfer = async (work: Work, state: Claim, referral: Referral) =>
  work.execute(claim, state.claim_id, refer, {
    ...referral,
    isAllowed: (await work.load(payer, state.payer_id)).allows_collections,
  });
