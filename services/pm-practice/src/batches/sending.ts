import { type JobRef, nextNumber, type Work } from '@hearth/platform';
import { type Claim, claim } from '../claims/claim.ts';
import { isIn, send as sendClaim, takeBack } from '../claims/filing.ts';
import { clearinghouse } from '../clearinghouses/clearinghouse.ts';
import { answer, check } from '../eligibility/check.ts';
import { payer } from '../payers/payer.ts';
import type { TransactionType } from '../x12/writing.ts';
import { type Batch, batch, batchIdOf, changed, fail, isOfClaims, isUnsent, opened, send } from './batch.ts';

export const sendBatch: JobRef<{ batchId: string }> = { name: 'send_batch' };

/** It goes by SFTP if the payer has a clearinghouse that is switched on, and otherwise waits to be downloaded. */
export async function openBatch(
  work: Work,
  transaction_type: TransactionType,
  payer_id: string,
  itemIds: readonly string[],
) {
  const linked = (await work.load(payer, payer_id)).clearinghouse_id;
  const clearinghouse_id = linked && (await work.load(clearinghouse, linked)).is_active ? linked : undefined;
  const batch_number = await nextNumber(work, 'BATCH');
  const batchId = batchIdOf(work, batch_number);
  if (clearinghouse_id) work.schedule(sendBatch, { batchId });
  return work.append(batch, batchId, opened({ batch_number, transaction_type, payer_id, clearinghouse_id, itemIds }));
}

/** Those that have not been taken out of it since. */
export async function claimsIn(work: Work, { batch_id, itemIds }: Batch): Promise<Claim[]> {
  return (await Promise.all(itemIds.map((id) => work.load(claim, id)))).filter((each) => isIn(each, batch_id));
}

export async function markSent(work: Work, batchId: string) {
  const state = await work.load(batch, batchId);
  const claims = isOfClaims(state) ? await claimsIn(work, state) : undefined;
  const outcome = await work.execute(batch, batchId, send, (claims ?? state.itemIds).length);
  for (const { claim_id } of claims ?? []) await work.execute(claim, claim_id, sendClaim, { batchId, by: work.userId });
  return outcome;
}

export async function sendAgain(work: Work, batchId: string): Promise<void> {
  if ((await work.load(batch, batchId)).status !== 'failed') return;
  await work.append(batch, batchId, changed({ status: 'created' }));
  work.schedule(sendBatch, { batchId });
}

/** What was in a batch that will get no answer. */
export async function returnItems(work: Work, state: Batch, to: 'ready' | 'rejected'): Promise<void> {
  const unanswered = { status: 'error' as const, answer: { benefits: [], reject_codes: [] } };
  await Promise.all(
    state.itemIds.map(async (id) => {
      if (isOfClaims(state)) await work.execute(claim, id, takeBack, { batchId: state.batch_id, to });
      else if (state.transaction_type === '270') await work.execute(check, id, answer, unanswered);
    }),
  );
}

/** An answer shows that its batch was sent, whether or not anyone has said so. */
export async function answered(work: Work, batchId: string): Promise<Batch | undefined> {
  const state = await work.find(batch, batchId);
  return state && isUnsent(state) ? (await markSent(work, batchId)).state : state;
}

/** Resolves to whether there is such a batch. */
export async function acknowledge(work: Work, reference: string, error_code: string | undefined): Promise<boolean> {
  const state = await answered(work, batchIdOf(work, reference));
  if (error_code && (state?.status === 'sent' || state?.status === 'accepted')) {
    await work.execute(batch, state.batch_id, fail, { status: 'rejected', error_code });
    await returnItems(work, state, 'rejected');
  } else if (state?.status === 'sent') await work.append(batch, state.batch_id, changed({ status: 'accepted' }));
  return state !== undefined;
}
