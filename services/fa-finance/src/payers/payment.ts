import { faPaymentProcessed } from '@hearth/contracts';
import { about, aggregate, internal, invalid, published, type Work, wrongStatus } from '@hearth/platform';
import { bankAccountId, type Line, opposite, pair, postFor } from '../ledger/posting.ts';
import { checkDistinct, pastDate, totalOf } from '../records/guards.ts';
import { payerInvoice, reduce, reduced } from './invoice.ts';

interface Taken {
  readonly payer_id: string;
  readonly bank_account_id: string;
  readonly payment_date: string;
  readonly amount_cents: number;
  readonly applied_invoices: readonly { readonly invoice_id: string; readonly amount_cents: number }[];
}

export interface PayerPayment extends Taken {
  readonly payment_id: string;
  readonly reference_number?: string;
  readonly status: 'received' | 'returned';
}

const taken = internal('fa_payer_payment_taken').of<Taken>().withPersonal<{ reference_number?: string }>();
const processed = published(faPaymentProcessed);
const returned = internal('fa_payer_payment_returned').of<{ date: string }>();

export const payerPayment = aggregate<PayerPayment>('payer_payment', { notFound: 'PAYMENT_NOT_FOUND' })
  .startsWith(taken, ({ streamId, data, personal }) => ({
    payment_id: streamId,
    ...data,
    ...personal,
    status: 'received',
  }))
  .on(processed)
  .on(returned, (state) => ({ ...state, status: 'returned' }));

async function linesOf({ load }: Work, { applied_invoices, bank_account_id }: Taken): Promise<Line[]> {
  const pairs = applied_invoices.map(async ({ invoice_id, amount_cents }) =>
    pair(amount_cents, { account_id: bank_account_id }, 'payer_receivables', await load(payerInvoice, invoice_id)),
  );
  return (await Promise.all(pairs)).flat();
}

type Take = Pick<PayerPayment, 'payer_id' | 'applied_invoices' | 'reference_number'> &
  Partial<Pick<Taken, 'bank_account_id' | 'payment_date'>>;

export async function takePayment(work: Work, { payer_id, applied_invoices, reference_number, ...given }: Take) {
  checkDistinct(
    'applied_invoices',
    applied_invoices.map(({ invoice_id }) => invoice_id),
  );
  const invoices = await Promise.all(applied_invoices.map(({ invoice_id }) => work.load(payerInvoice, invoice_id)));
  if (invoices.some((each) => each.payer_id !== payer_id))
    throw invalid([{ field: 'applied_invoices', problem: "has another payer's invoice" }]);
  const latest = invoices
    .map(({ invoice_date }) => invoice_date)
    .toSorted()
    .at(-1);
  const [id, date] = [work.newId(), await pastDate(work, 'payment_date', given.payment_date, latest)];
  for (const { invoice_id, amount_cents: cents } of applied_invoices)
    await work.execute(payerInvoice, invoice_id, reduce, { document_id: id, date, cents, ending: 'paid' as const });

  const amount_cents = totalOf(
    applied_invoices.map((each) => each.amount_cents),
    'applied_invoices',
  );
  const details = {
    payer_id,
    bank_account_id: await bankAccountId(work, given.bank_account_id),
    payment_date: date,
    amount_cents,
    applied_invoices,
  };
  const outcome = await work.append(
    payerPayment,
    id,
    taken(details, about(payer_id, { reference_number })),
    processed({ payment_id: id, customer_id: payer_id, payment_amount: amount_cents, payment_date: date }),
  );
  await postFor(work, outcome, {
    date,
    source: 'accounts_receivable',
    documentId: id,
    lines: await linesOf(work, details),
  });
  return outcome.state;
}

/** The bank took it back, or it was refunded. Its invoices are open again. */
export async function returnPayment(work: Work, id: string, day: string | undefined) {
  const state = await work.load(payerPayment, id);
  if (state.status !== 'received') throw wrongStatus(state);
  const date = await pastDate(work, 'date', day, state.payment_date);
  for (const { invoice_id, amount_cents } of state.applied_invoices)
    await work.append(
      payerInvoice,
      invoice_id,
      reduced({ document_id: id, date, cents: -amount_cents, ending: 'paid' }),
    );
  const outcome = await work.append(payerPayment, id, returned({ date }));
  await postFor(work, outcome, {
    date,
    source: 'accounts_receivable',
    documentId: id,
    lines: opposite(await linesOf(work, state)),
  });
  return outcome.state;
}
