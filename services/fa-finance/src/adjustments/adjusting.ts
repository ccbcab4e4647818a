import { about, derivedId, refuse, type Work } from '@hearth/platform';
import { ledgerAccount } from '../ledger/account.ts';
import { pair, postFor, type Target } from '../ledger/posting.ts';
import { issueInvoice } from '../payers/invoice.ts';
import { account } from '../rent/account.ts';
import { book } from '../rent/posting.ts';
import { adjust, adjustment, lateFeeOn, type Made, made } from './adjustment.ts';

interface Adjust extends Made {
  readonly id: string;
  readonly dueOn?: string;
  readonly reason?: string;
}

async function record(work: Work, { id, dueOn, reason, ...details }: Adjust) {
  const { state } = await book(work, details.episode_id, adjust, { ...details, id, dueOn });
  return {
    stay: state,
    outcome: await work.append(adjustment, id, made(details, about(state.residentId, { reason }))),
  };
}

/** Changes the balance, with the other side of its entry in `counterpart`. */
export async function adjustAgainst(work: Work, counterpart: Target, command: Adjust) {
  const { stay, outcome } = await record(work, command);
  const lines = pair(command.amount_cents, 'resident_receivables', counterpart, { site_id: stay.siteId });
  await postFor(work, outcome, {
    date: command.adjustment_date,
    source: 'accounts_receivable',
    documentId: command.id,
    lines,
  });
  return outcome.state;
}

/** The revenue stays as it was, and the debt moves to an invoice with the adjustment's id. */
export async function billToPayer(work: Work, command: Adjust & { payer_id: string; reason: string }) {
  const { stay, outcome } = await record(work, command);
  const { id, payer_id, episode_id, adjustment_date: invoice_date, reason: description } = command;
  const invoice = {
    payer_id,
    episode_id,
    invoice_date,
    description,
    amount_cents: -command.amount_cents,
    site_id: stay.siteId,
    about_ids: [stay.residentId],
  };
  await issueInvoice(work, invoice, 'resident_receivables', id);
  return outcome.state;
}

/** Housing cannot check an account, and a charge must not be lost for naming a wrong one. */
export async function charge(
  work: Work,
  given: { id: string; episodeId: string; date: string; cents: number; accountId?: string },
) {
  if (await work.find(adjustment, given.id)) return;
  const named = given.accountId ? await work.find(ledgerAccount, given.accountId) : undefined;
  const revenue = named?.type === 'revenue' && named.is_active ? named : 'resident_charges';
  await adjustAgainst(work, revenue, {
    id: given.id,
    episode_id: given.episodeId,
    kind: 'charge',
    adjustment_date: given.date,
    amount_cents: given.cents,
  });
}

export async function chargeLateFee(
  work: Work,
  { episodeId, invoiceId, date }: { episodeId: string; invoiceId: string; date: string },
) {
  const id = derivedId(invoiceId, 'late fee');
  const cents = lateFeeOn(await work.load(account, episodeId), invoiceId);
  if (cents === 0 || (await work.find(adjustment, id))) return;
  await adjustAgainst(work, 'late_fees', {
    id,
    episode_id: episodeId,
    kind: 'late_fee',
    adjustment_date: date,
    amount_cents: cents,
  });
}

interface Payment {
  readonly payment_id: string;
  readonly episode_id: string;
  readonly payment_date: string;
  readonly amount_cents: number;
}

/** The amount is owed again, as from the day on which it seemed to be paid. */
export async function returnPayment(
  work: Work,
  payment: Payment,
  given: { bank: Target; date: string; reason?: string; feeCents?: number },
) {
  const { payment_id, episode_id, amount_cents } = payment;
  const id = derivedId(payment_id, 'return');
  if (await work.find(adjustment, id)) throw refuse('INVALID_STATUS', { current_status: 'returned' });
  const both = { episode_id, adjustment_date: given.date, reason: given.reason };
  const state = await adjustAgainst(work, given.bank, {
    ...both,
    id,
    kind: 'returned_payment',
    amount_cents,
    payment_id,
    dueOn: payment.payment_date,
  });
  if (given.feeCents)
    await adjustAgainst(work, 'resident_charges', {
      ...both,
      id: derivedId(id, 'fee'),
      kind: 'charge',
      amount_cents: given.feeCents,
    });
  return state;
}
