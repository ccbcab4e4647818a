import { paymentReceived } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published } from '@hearth/platform';
import { indexAt, type Period, type Terms } from './periods.ts';

export const invoiceKinds = ['rent', 'charge', 'late_fee', 'returned_payment'] as const;

export interface Invoice extends Period {
  /** Missing for rent. Any other is for one day. */
  readonly kind?: (typeof invoiceKinds)[number];
  readonly id: string;
  readonly cents: number;
}

export interface OpenInvoice extends Invoice {
  readonly openCents: number;
}

export interface Credit {
  readonly id: string;
  readonly invoiceId: string;
  readonly invoiceDueOn: string;
  readonly date: string;
  readonly days: number;
  /** Below zero, it takes back an earlier credit on an invoice that has just been cancelled. */
  readonly cents: number;
  /** Part of cancelling an invoice, so that its period can be billed again. */
  readonly isCancellation?: boolean;
}

export interface House {
  readonly residenceId?: string;
  readonly siteId?: string;
}

/** What one stay owes. Its id is the episode's. It holds only what is still open, so it stays small over the years. */
export interface Account extends House {
  readonly id: string;
  readonly residentId: string;
  readonly terms?: Terms;
  /** The index of the next period. Periods without rent count, though they have no invoice. */
  readonly periodsBilled: number;
  /** For each revision of the terms, the index of the first period that it reached. */
  readonly revisedFrom: readonly number[];
  /** The version of housing's stream at the last change that was heard of. */
  readonly stayVersion: number;
  /** For the days after the discharge. A revision may have to take them back. */
  readonly dischargeCredits: readonly Credit[];
  /** The discharge date: the first day that is not charged. */
  readonly endsOn?: string;
  /** Oldest first. */
  readonly open: readonly OpenInvoice[];
  /** Paid or credited, and not yet set against an invoice. */
  readonly spareCents: number;
  /** Less what was returned or refunded. */
  readonly paidCents: number;
  /** What has gone to late fees since the account was last clear. */
  readonly feesSettledCents: number;
  readonly hasReturns?: boolean;
  /** The stream's version at the last payment entered. */
  readonly paidAtVersion: number;
}

export const opened = internal('fa_account_opened').of<House & { residentId: string }>();
export const moved = internal('fa_account_moved').of<House & { stayVersion: number }>();
export const termsAgreed = internal('fa_rent_terms_agreed').of<Terms>();
export const invoiced = internal('fa_rent_invoiced').of<Invoice>();
export const credited = internal('fa_rent_credited').of<Credit>();
export const ended = internal('fa_rent_ended').of<{ endsOn: string }>();
export const revised = internal('fa_rent_revised').of<{
  terms: Terms;
  endsOn?: string;
  fromIndex: number;
  stayVersion: number;
}>();
export const paid = published(paymentReceived).withPersonal<{ reference?: string }>();
export const applied = internal('fa_funds_applied').of<{ invoiceId: string; cents: number }>();
export const debited = internal('fa_account_debited').of<Invoice>();
export const relieved = internal('fa_account_relieved').of<{ cents: number }>();
export const refunded = internal('fa_account_refunded').of<{ cents: number }>();

export const account = aggregate<Account>('resident_account', {
  notFound: 'EPISODE_NOT_FOUND',
  isOpenedByEvent: true,
  siteOf: ({ siteId }) => siteId,
})
  .startsWith(opened, ({ streamId, data }) => ({
    id: streamId,
    ...data,
    periodsBilled: 0,
    revisedFrom: [],
    stayVersion: 0,
    dischargeCredits: [],
    open: [],
    spareCents: 0,
    paidCents: 0,
    feesSettledCents: 0,
    paidAtVersion: 0,
  }))
  .on(termsAgreed, (state, { data }) => ({ ...state, terms: data }))
  .on(invoiced, (state, { data }) => ({
    ...state,
    periodsBilled: state.terms ? indexAt(state.terms, data.start) + 1 : 0,
    open: [...state.open, { ...data, openCents: data.cents }],
  }))
  .on(credited, (state, { data }) => {
    const isForDischarge = data.days > 0 && !data.isCancellation;
    const dischargeCredits = isForDischarge ? [...state.dischargeCredits, data] : state.dischargeCredits;
    const funded = { ...state, dischargeCredits, spareCents: state.spareCents + data.cents };
    return data.cents > 0 ? reduceInvoice(funded, data) : funded;
  })
  .on(revised, (state, { data: { terms, endsOn, fromIndex, stayVersion } }) => ({
    ...state,
    terms,
    endsOn,
    stayVersion,
    periodsBilled: Math.min(state.periodsBilled, fromIndex),
    revisedFrom: [...state.revisedFrom, fromIndex],
  }))
  .on(moved, (state, { data: { residenceId, siteId, stayVersion } }) => ({
    ...state,
    residenceId,
    siteId,
    stayVersion,
  }))
  .on(ended, (state, { data }) => ({ ...state, endsOn: data.endsOn }))
  .on(paid, (state, { data, version }) => ({
    ...state,
    spareCents: state.spareCents + data.payment_amount,
    paidCents: state.paidCents + data.payment_amount,
    paidAtVersion: version,
  }))
  .on(debited, (state, { data }) => ({
    ...state,
    open: [...state.open, { ...data, openCents: data.cents }].sort((a, b) => a.dueOn.localeCompare(b.dueOn)),
    ...(data.kind === 'returned_payment' && { paidCents: state.paidCents - data.cents, hasReturns: true }),
  }))
  .on(relieved, (state, { data }) => ({ ...state, spareCents: state.spareCents + data.cents }))
  .on(refunded, (state, { data }) => ({
    ...state,
    spareCents: state.spareCents - data.cents,
    paidCents: state.paidCents - data.cents,
  }))
  .on(applied, (state, { data }) => reduceInvoice(state, data));

export type AccountEvent = EventOf<typeof account>;
export type AccountDecision = Decision<AccountEvent>;

/** Moves spare funds to one invoice, as far as it is still open. */
function reduceInvoice(state: Account, { invoiceId, cents }: { invoiceId: string; cents: number }): Account {
  const target = state.open.find(({ id }) => id === invoiceId);
  const used = Math.min(cents, target?.openCents ?? 0);
  const open = state.open
    .map((invoice) => (invoice === target ? { ...invoice, openCents: invoice.openCents - used } : invoice))
    .filter(({ openCents }) => openCents > 0);
  const feesSettledCents = open.length === 0 ? 0 : state.feesSettledCents + (target?.kind === 'late_fee' ? used : 0);
  return { ...state, spareCents: state.spareCents - used, open, feesSettledCents };
}

/** What is owed on the invoices that fell due before a day, or on all. Below zero, the resident is in credit. */
export const owedCents = ({ open, spareCents }: Account, dueBefore?: string) =>
  open.reduce((sum, { dueOn, openCents }) => (!dueBefore || dueOn < dueBefore ? sum + openCents : sum), 0) - spareCents;
