import { addMonths, derivedId, todayAt, type Work } from '@hearth/platform';
import { claim, claimIdOf, isOwed } from '../claims/claim.ts';
import { addsUp, adjudicate, weigh } from '../claims/postings.ts';
import { closeDenial } from '../denials/denial.ts';
import { openDenial } from '../denials/resubmission.ts';
import { recordPayment } from '../payments/payment.ts';
import { sumOf } from '../records/sums.ts';
import type { Advice, ClaimPayment } from '../x12/read-835.ts';
import { digestOf } from '../x12/segments.ts';
import {
  lineRead,
  lineResolved,
  needsReview,
  type Remittance,
  type RemittanceLine,
  received,
  remittance,
  remittanceLine,
  trace,
  traced,
} from './remittance.ts';

/** CLP02 for a claim that went to the wrong payer, and for a mere estimate. Neither is a ruling. */
const NO_RULING = ['23', '25'];

export const lineIdOf = (remittanceId: string, position: number) => derivedId(remittanceId, 'line', position);

export async function applyToClaim(work: Work, claim_id: string, ruling: ClaimPayment, day: string) {
  const before = await work.load(claim, claim_id);
  const { movement, denial } = weigh(before, ruling);
  const { state } = await work.execute(claim, claim_id, adjudicate, { ruling, day });
  await closeDenial(work, claim_id);
  if (denial) await openDenial(work, state, { ...denial, remark_codes: ruling.remark_codes, day });
  return { claim_id, payer_id: before.payer_id, ...movement };
}

type Applied = Awaited<ReturnType<typeof applyToClaim>>;

interface Cash {
  readonly total_amount: number;
  readonly provider_adjustment_amount?: number;
}

/** Tells finance of the money, and apart from it of what the payer took off the claims. */
export async function announce(work: Work, state: Remittance, applied: readonly Applied[], cash: Cash): Promise<void> {
  const payers = new Set(applied.map(({ payer_id }) => payer_id));
  const facts = {
    payment_date: state.payment_date,
    era_file_id: state.remittance_id,
    payer_id: payers.size === 1 ? applied[0]?.payer_id : undefined,
    claim_ids: [...new Set(applied.map(({ claim_id }) => claim_id))],
  };
  await recordPayment(work, {
    ...facts,
    ...cash,
    payment_type: 'insurance',
    posted_amount: sumOf(applied, (each) => each.paid_cents),
  });
  const adjusted = sumOf(applied, (each) => each.adjusted_cents);
  if (adjusted !== 0)
    await recordPayment(
      work,
      { ...facts, payment_type: 'adjustment', total_amount: adjusted, posted_amount: adjusted },
      { adjustment_code: 'CONTR-ADJ' },
    );
}

async function judge(work: Work, ruling: ClaimPayment): Promise<Pick<RemittanceLine, 'status' | 'claim_id'>> {
  const id = claimIdOf(work, ruling.claim_number);
  const found = id ? await work.find(claim, id) : undefined;
  const isOurs = found && isOwed(found) && Math.abs(ruling.charged_cents) <= found.total_cents;
  if (!isOurs || NO_RULING.includes(ruling.status_code)) return { status: 'unmatched' };
  return { status: addsUp(ruling) ? 'posted' : 'unbalanced', claim_id: found.claim_id };
}

/** All of its money is booked. What belongs to no claim stays unapplied until someone matches it. Resolves to the number of claims posted. */
export async function postRemittance(work: Work, state: Remittance, rulings: readonly ClaimPayment[]): Promise<number> {
  const verdicts = await Promise.all(rulings.map((ruling) => judge(work, ruling)));
  const applied: Applied[] = [];
  await work.append(trace, state.traceId, traced({}));
  for (const [position, ruling] of rulings.entries()) {
    const verdict = verdicts[position] ?? { status: 'unmatched' };
    if (verdict.status === 'posted' && verdict.claim_id)
      applied.push(await applyToClaim(work, verdict.claim_id, ruling, state.payment_date));
    await work.append(remittanceLine, lineIdOf(state.remittance_id, position), lineResolved(verdict));
  }
  await announce(work, state, applied, {
    total_amount: state.total_amount_cents,
    provider_adjustment_amount: state.provider_adjustment_cents,
  });
  return applied.length;
}

/** A transfer may be dated ahead, and a date may be plainly wrong. The books then take the day on which it came. */
async function bookingDate(work: Work, given: string | undefined): Promise<string> {
  const today = await todayAt(work, undefined);
  return given && given <= today && given >= addMonths(today, -24) ? given : today;
}

/** Its id comes from what it says, so it is the same in any file. Other contents under a known trace number wait for a person. */
export async function receive(work: Work, advice: Advice) {
  const { claims, trace_number, total_amount_cents, provider_adjustments, payer_name } = advice;
  const traceId = derivedId(work.organizationId, advice.originator ?? payer_name ?? '', trace_number);
  const remittance_id = derivedId(traceId, digestOf([total_amount_cents, claims, provider_adjustments]));
  const paid_cents = sumOf(claims, (each) => each.paid_cents);
  const claim_count = claims.length;
  const lines = await Promise.all(
    claims.map((_, position) => work.find(remittanceLine, lineIdOf(remittance_id, position))),
  );
  const receipt = (status: string, matched: number, is_repeat: boolean) => ({
    remittance: { remittance_id, status, claim_count, paid_cents },
    matched,
    unmatched: claim_count - matched,
    is_repeat,
  });
  const known = await work.find(remittance, remittance_id);
  if (known) return receipt(known.status, lines.filter((line) => line?.status === 'posted').length, true);

  const provider_adjustment_cents = sumOf(provider_adjustments, (each) => each.amount_cents);
  const difference_cents = total_amount_cents - (paid_cents - provider_adjustment_cents);
  const status = (await work.find(trace, traceId)) ? 'trace_reused' : difference_cents === 0 ? 'posted' : 'unbalanced';
  const amounts = {
    total_amount_cents,
    provider_adjustment_cents,
    difference_cents,
    provider_adjustments: [...provider_adjustments],
  };
  const payment_date = await bookingDate(work, advice.payment_date);
  const { state } = await work.append(
    remittance,
    remittance_id,
    received({ payer_name, trace_number, payment_date, claim_count, status, ...amounts, traceId }),
  );
  // The payer's number for a claim goes to the claim, where an erasure reaches it.
  for (const [position, { payer_claim_number: _, ...line }] of claims.entries())
    await work.append(
      remittanceLine,
      lineIdOf(remittance_id, position),
      lineRead({ ...line, remittance_id, position, status: 'waiting' }),
    );

  const matched = status === 'posted' ? await postRemittance(work, state, claims) : 0;
  if (status !== 'posted' || matched < claim_count)
    await work.append(remittance, remittance_id, needsReview({ era_file_id: remittance_id }));
  return receipt(status, matched, false);
}
