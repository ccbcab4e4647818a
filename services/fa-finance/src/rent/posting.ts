import { addDays, dayIn, type JobRef, startOfDay, timeZoneOf, type Work } from '@hearth/platform';
import { type Entry, pair, postEach, type Target } from '../ledger/posting.ts';
import { type Account, type AccountDecision, type AccountEvent, account } from './account.ts';
import { applyFunds } from './payments.ts';

export function entryFor({ type, data }: AccountEvent, { siteId }: Account): Entry | undefined {
  const entry = (documentId: string, date: string, cents: number, debit: Target, credit: Target): Entry => ({
    date,
    source: 'accounts_receivable',
    documentId,
    lines: pair(cents, debit, credit, { site_id: siteId }),
  });
  if (type === 'fa_rent_invoiced')
    return entry(data.id, data.start, data.cents, 'resident_receivables', 'rent_revenue');
  if (type === 'fa_rent_credited') return entry(data.id, data.date, data.cents, 'rent_revenue', 'resident_receivables');
  if (type === 'payment_received')
    return entry(data.payment_id, data.payment_date, data.payment_amount, 'cash', 'resident_receivables');
  return undefined;
}

export const graceEnded: JobRef<{ episodeId: string; invoiceId: string; date: string }> = { name: 'charge_late_fee' };

/** An invoice that is issued after its grace period has run out could not have been paid in time, and earns no fee. */
async function watchForLateness(
  work: Work,
  { id: episodeId, terms, siteId }: Account,
  events: readonly AccountEvent[],
) {
  if (!terms?.lateFeeCents) return;
  for (const { type, data } of events) {
    if (type !== 'fa_rent_invoiced') continue;
    const [date, timeZone] = [addDays(data.dueOn, (terms.graceDays ?? 0) + 1), await timeZoneOf(work, siteId)];
    if (date > dayIn(timeZone, work.now))
      work.schedule(graceEnded, { episodeId, invoiceId: data.id, date }, startOfDay(timeZone, date));
  }
}

/** The one way in which money moves on an account: decide, post rent and payments to the ledger, then use any spare funds. */
export async function book<Command>(
  work: Work,
  episodeId: string,
  decide: (state: Account, command: Command) => AccountDecision,
  command: Command,
) {
  const outcome = await work.execute(account, episodeId, decide, command);
  await postEach(work, outcome, (event) => entryFor(event, outcome.state));
  await watchForLateness(work, outcome.state, outcome.events);
  return { events: outcome.events, state: (await work.execute(account, episodeId, applyFunds, undefined)).state };
}
