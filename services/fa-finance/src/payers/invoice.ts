import { faInvoicePaid } from '@hearth/contracts';
import {
  about,
  addDays,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  mention,
  nextNumber,
  outOfRange,
  published,
  type Work,
  wrongStatus,
} from '@hearth/platform';
import type { Dimensions } from '../ledger/ledger.ts';
import { dimensionsOf, pair, postFor, type Target } from '../ledger/posting.ts';
import { pastDate, tooMuch } from '../records/guards.ts';
import { activePayer } from './payer.ts';

export const invoiceStatuses = ['open', 'paid', 'written_off', 'void'] as const;

interface Issued extends Dimensions {
  readonly invoice_number: string;
  readonly payer_id: string;
  readonly episode_id?: string;
  readonly invoice_date: string;
  readonly due_date: string;
  readonly amount_cents: number;
  /** Missing where another subledger took the other side, so that voiding cannot simply reverse it. */
  readonly revenue_account_id?: string;
}

export interface PayerInvoice extends Issued {
  readonly invoice_id: string;
  readonly description?: string;
  readonly open_amount_cents: number;
  readonly status: (typeof invoiceStatuses)[number];
}

export interface Reduction {
  readonly document_id: string;
  readonly date: string;
  /** Below zero for a payment that was returned. */
  readonly cents: number;
  /** The invoice's status if this leaves nothing open. */
  readonly ending: Exclude<PayerInvoice['status'], 'open'>;
}

export const issued = internal('fa_payer_invoice_issued').of<Issued>().withPersonal<{ description: string }>();
export const reduced = internal('fa_payer_invoice_reduced').of<Reduction>();
const paid = published(faInvoicePaid);

export const payerInvoice = aggregate<PayerInvoice>('payer_invoice', { notFound: 'INVOICE_NOT_FOUND' })
  .startsWith(issued, ({ streamId, data, personal }) => ({
    invoice_id: streamId,
    ...data,
    ...personal,
    open_amount_cents: data.amount_cents,
    status: 'open',
  }))
  .on(reduced, (state, { data }) => {
    const open_amount_cents = state.open_amount_cents - data.cents;
    return { ...state, open_amount_cents, status: open_amount_cents > 0 ? 'open' : data.ending };
  })
  .on(paid);

export function reduce(state: PayerInvoice, reduction: Reduction): Decision<EventOf<typeof payerInvoice>> {
  const { invoice_id, amount_cents, open_amount_cents } = state;
  if (state.status !== 'open') return wrongStatus(state);
  if (reduction.cents > open_amount_cents) return tooMuch('amount', open_amount_cents);
  const isPaid = reduction.ending === 'paid' && reduction.cents === open_amount_cents;
  return [
    reduced(reduction),
    ...(isPaid ? [paid({ invoice_id, total_amount: amount_cents, paid_date: reduction.date })] : []),
  ];
}

export interface Issue
  extends Dimensions,
    Pick<Issued, 'payer_id' | 'episode_id' | 'amount_cents' | 'revenue_account_id'> {
  readonly invoice_date?: string;
  readonly due_date?: string;
  readonly description: string;
  /** The people whom the description may name, besides the payer. */
  readonly about_ids?: readonly string[];
}

export async function issueInvoice(work: Work, given: Issue, credit: Target, id = work.newId()): Promise<PayerInvoice> {
  const { payer_id, episode_id, amount_cents, revenue_account_id, description, about_ids = [] } = given;
  const { payment_terms_days } = await activePayer(work, payer_id);
  const invoice_date = await pastDate(work, 'invoice_date', given.invoice_date);
  const due_date = given.due_date ?? addDays(invoice_date, payment_terms_days);
  const refusal = outOfRange('due_date', due_date, invoice_date, addDays(invoice_date, 365));
  if (refusal) throw refusal;
  const details = {
    ...dimensionsOf(given),
    payer_id,
    episode_id,
    invoice_date,
    due_date,
    amount_cents,
    revenue_account_id,
  };
  const outcome = await work.append(
    payerInvoice,
    id,
    issued({ ...details, invoice_number: await nextNumber(work, 'INV') }, about(id, { description })),
  );
  await mention(work, id, [payer_id, ...about_ids]);
  const lines = pair(amount_cents, 'payer_receivables', credit, given);
  await postFor(work, outcome, { date: invoice_date, source: 'accounts_receivable', documentId: id, lines });
  return outcome.state;
}

async function cancel(
  work: Work,
  state: PayerInvoice,
  debit: Target,
  given: { date?: string; cents: number; ending: Reduction['ending'] },
) {
  const id = state.invoice_id;
  const date = await pastDate(work, 'date', given.date, state.invoice_date);
  const outcome = await work.execute(payerInvoice, id, reduce, { ...given, document_id: id, date });
  const lines = pair(given.cents, debit, 'payer_receivables', state);
  await postFor(work, outcome, { date, source: 'accounts_receivable', documentId: id, lines });
  return outcome.state;
}

export async function writeOffInvoice(work: Work, id: string, { date, cents }: { date?: string; cents?: number }) {
  const state = await work.load(payerInvoice, id);
  return cancel(work, state, 'bad_debts', { date, cents: cents ?? state.open_amount_cents, ending: 'written_off' });
}

export async function voidInvoice(work: Work, id: string) {
  const state = await work.load(payerInvoice, id);
  const { revenue_account_id: account_id, amount_cents: cents } = state;
  if (!account_id || state.open_amount_cents < cents) throw wrongStatus(state);
  return cancel(work, state, { account_id }, { cents, ending: 'void' });
}
