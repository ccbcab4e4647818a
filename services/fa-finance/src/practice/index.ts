import { claimStatusChanged, claimSubmitted, paymentPosted, type Received, writeOffApproved } from '@hearth/contracts';
import { aggregate, consumer, dayIn, type Feature, internal, known, timeZoneOf, type Work } from '@hearth/platform';
import { type Line, pair, postFor } from '../ledger/posting.ts';
import { minus, sumOf } from '../records/arithmetic.ts';
import { react, stateView } from '../toolkit.ts';

// The practice keeps the claims. Finance books their totals, and learns nothing of a patient.

const booked = internal('fa_practice_posting_booked').of<{ receivableCents: number }>();

/** By the id of a claim, a payment or a write-off: what it has added to claims receivable. */
const posting = aggregate<number>('practice_posting').startsWith(
  booked,
  ({ data }, before = 0) => before + data.receivableCents,
);

async function book(work: Work, documentId: string, date: string, lines: readonly Line[]): Promise<void> {
  if (lines.every(({ cents }) => cents === 0)) return;
  const receivableCents = sumOf(lines, ({ account, cents }) => (account === 'claims_receivable' ? cents : 0));
  const outcome = await work.append(posting, documentId, booked({ receivableCents }));
  await postFor(work, outcome, {
    date,
    source: 'accounts_receivable',
    documentId,
    lines: lines.filter(({ cents }) => cents !== 0),
  });
}

const dayOf = async (work: Work, { timestamp }: { timestamp: string }) =>
  dayIn(await timeZoneOf(work, undefined), timestamp);

/** Books only the difference, so a claim that is sent again earns nothing twice. */
async function valueClaim(
  work: Work,
  claimId: string,
  cents: number,
  metadata: { timestamp: string; site_id?: string },
) {
  const change = cents - ((await work.find(posting, claimId)) ?? 0);
  await book(
    work,
    claimId,
    await dayOf(work, metadata),
    pair(change, 'claims_receivable', 'patient_revenue', { site_id: metadata.site_id }),
  );
}

function linesOfPayment(payment: Received<typeof paymentPosted>['payload']): Line[] {
  const { total_amount: cash, posted_amount: posted, provider_adjustment_amount: keptBack = 0 } = payment;
  const type = known(payment.payment_type);
  if (type === 'adjustment') return pair(posted, 'claim_adjustments', 'claims_receivable');
  if (type === 'refund') return pair(posted, 'claims_receivable', 'cash');
  return [
    { account: 'cash', cents: cash },
    { account: 'provider_adjustments', cents: keptBack },
    { account: 'claims_receivable', cents: minus(posted) },
    { account: 'unapplied_payments', cents: posted - cash - keptBack },
  ];
}

const reactions = [
  react(claimSubmitted, ({ payload, metadata }, work) =>
    valueClaim(work, payload.claim_id, payload.total_charge, metadata),
  ),

  react(claimStatusChanged, async ({ payload, metadata }, work) => {
    if (payload.new_status === 'void') await valueClaim(work, payload.claim_id, 0, metadata);
  }),

  react(paymentPosted, async ({ payload }, work) => {
    if ((await work.find(posting, payload.payment_id)) === undefined)
      await book(work, payload.payment_id, payload.payment_date, linesOfPayment(payload));
  }),

  react(writeOffApproved, async ({ payload, metadata }, work) => {
    if ((await work.find(posting, payload.payment_id)) === undefined)
      await book(
        work,
        payload.payment_id,
        await dayOf(work, metadata),
        pair(payload.write_off_amount, 'bad_debts', 'claims_receivable'),
      );
  }),
];

export const practice: Feature = {
  aggregates: [posting],
  views: [
    stateView('practice_postings', posting, (receivable_cents, document_id) => [{ document_id, receivable_cents }]),
  ],
  consumers: [consumer('practice', reactions)],
};
