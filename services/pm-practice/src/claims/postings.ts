import { toAmount } from '@hearth/contracts';
import { about, type Decision, refuse, wrongStatus } from '@hearth/platform';
import { sumOf } from '../records/sums.ts';
import type { Adjustment, ClaimPayment } from '../x12/read-835.ts';
import {
  adjudicated,
  afterMovement,
  become,
  type Claim,
  type ClaimEvent,
  denied,
  isOwed,
  type Movement,
  posted,
  reported,
} from './claim.ts';

// What payments and rulings do to a claim.

/** The reason codes for what a contract or the law takes off a fee. Any other that is not the patient's can be contested. */
const CONTRACTUAL = ['24', '42', '44', '45', '59', '94', '104', '131', '144', '237', '253', 'A2'];
/** Deductible, coinsurance and copay. */
const COST_SHARING = ['1', '2', '3'];
const DENIED = '4';
const REVERSED = '22';
const MAX_DENIAL_CODES = 20;

const amountOf = (adjustments: readonly Adjustment[]) => sumOf(adjustments, ({ amount_cents }) => amount_cents);

export const addsUp = ({ charged_cents, paid_cents, adjustments }: ClaimPayment) =>
  charged_cents - amountOf(adjustments) === paid_cents;

export function weigh(state: Claim, { status_code, paid_cents, adjustments }: ClaimPayment) {
  const isContractual = ({ group, reason }: Adjustment) =>
    status_code !== DENIED && group !== 'PR' && CONTRACTUAL.includes(reason);
  const isShared = ({ group, reason }: Adjustment) =>
    group === 'PR' && (COST_SHARING.includes(reason) || paid_cents !== 0);
  // A reversal takes back no more than was taken off, which is nothing for a denial.
  const contractualCents = Math.max(
    amountOf(adjustments.filter(isContractual)),
    0 - Math.max(0, state.contractualCents),
  );
  const patientShareCents = amountOf(adjustments.filter(({ group }) => group === 'PR'));
  const movement = { paid_cents, contractualCents, adjusted_cents: contractualCents, patientShareCents };
  const contested = adjustments.filter((each) => each.amount_cents > 0 && !isContractual(each) && !isShared(each));
  const { balance_cents } = afterMovement(state, movement);
  const isDenial = status_code !== REVERSED && balance_cents > 0 && (status_code === DENIED || contested.length > 0);
  const amount_cents = Math.min(balance_cents, amountOf(contested) || balance_cents);
  return { movement, denial: isDenial ? { amount_cents, reasons: contested.slice(0, MAX_DENIAL_CODES) } : undefined };
}

const settledStatus = ({ paid_cents, patient_paid_cents }: Claim) =>
  paid_cents + patient_paid_cents > 0 ? 'paid' : 'closed';

export function adjudicate(state: Claim, { ruling, day }: { ruling: ClaimPayment; day: string }): Decision<ClaimEvent> {
  if (!isOwed(state)) return wrongStatus(state);
  const { claim_id, payer_id } = state;
  const { movement, denial } = weigh(state, ruling);
  const after = afterMovement(state, movement);
  const isUndone = ruling.status_code === REVERSED && after.paid_cents === 0;
  const openStatus = isUndone ? 'accepted' : denial && after.paid_cents <= 0 ? 'denied' : 'partially_paid';
  const new_status = after.balance_cents > 0 ? openStatus : settledStatus(after);
  const denial_codes = denial?.reasons.map(({ group, reason }) => ({
    group_code: group,
    carc: reason,
    rarc: ruling.remark_codes[0],
  }));
  return [
    reported({ adjudication_date: day }, about(state.patient_id, { payer_claim_number: ruling.payer_claim_number })),
    posted(movement),
    ...become(state, new_status, { paid_amount: after.paid_cents, denial_codes }),
    adjudicated({ claim_id, payer_id, new_status, paid_amount: ruling.paid_cents }),
    ...(denial ? [denied({ claim_id, payer_id, new_status, denial_codes })] : []),
  ];
}

/** A patient's payment or its refund, an adjustment or a write-off. */
export function post(state: Claim, movement: Movement): Decision<ClaimEvent> {
  if (!isOwed(state) || state.status === 'batched') return wrongStatus(state);
  const after = afterMovement(state, movement);
  if (after.patient_paid_cents < 0)
    return refuse('AMOUNT_TOO_LARGE', { field: 'amount', maximum: toAmount(state.patient_paid_cents) });
  if (after.balance_cents < Math.min(0, state.balance_cents))
    return refuse('INSUFFICIENT_BALANCE', { balance: toAmount(state.balance_cents) });
  const openStatus = state.balance_cents > 0 ? state.status : 'partially_paid';
  return [posted(movement), ...become(state, after.balance_cents > 0 ? openStatus : settledStatus(after))];
}
