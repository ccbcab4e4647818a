import {
  residentChargeCreated,
  rhEpisodeCorrected,
  rhInvoiceCreationRequested,
  rhRentChanged,
  rhResidentAdmitted,
  rhResidentDischarged,
  rhResidentTransferred,
} from '@hearth/contracts';
import { dayIn, known, startOfDay, timeZoneOf, todayAt, type Work } from '@hearth/platform';
import { charge } from '../adjustments/adjusting.ts';
import { react, timer } from '../toolkit.ts';
import { type Account, type AccountDecision, account } from './account.ts';
import { agree, bill, billable, end, open } from './billing.ts';
import type { Terms } from './periods.ts';
import { book } from './posting.ts';
import { changeRent, correctDates, move } from './revisions.ts';

/** Each firing sets the next. A revision of the terms sets a new one, and the one before it then does nothing. */
export const billRent = timer<{ episodeId: string; revision: number }>('bill_rent', async (payload, work) => {
  const { revisedFrom } = await work.load(account, payload.episodeId);
  if (revisedFrom.length === payload.revision) await billAndWait(work, payload.episodeId);
});

async function billAndWait(work: Work, episodeId: string): Promise<void> {
  const timeZone = await timeZoneOf(work, (await work.load(account, episodeId)).siteId);
  const { state } = await book(work, episodeId, bill, dayIn(timeZone, work.now));
  const next = billable(state, state.periodsBilled);
  if (next)
    work.schedule(billRent, { episodeId, revision: state.revisedFrom.length }, startOfDay(timeZone, next.start));
}

async function rebill<Change>(
  work: Work,
  episodeId: string,
  decide: (state: Account, change: Change) => AccountDecision,
  change: Change,
): Promise<void> {
  const { events } = await book(work, episodeId, decide, change);
  if (events.length > 0) await billAndWait(work, episodeId);
}

async function startBilling(work: Work, episodeId: string, terms: Terms): Promise<void> {
  const { events } = await work.execute(account, episodeId, agree, terms);
  if (events.length > 0) await billAndWait(work, episodeId);
}

export const reactions = [
  react(rhResidentAdmitted, async ({ payload, metadata }, work) => {
    await work.start(account, payload.episode_id, open, {
      residentId: payload.resident_profile_id,
      residenceId: payload.residence_id,
      siteId: metadata.site_id,
    });
    if (!payload.resident_agreement) return;
    const { agreement_id, payment_terms: terms } = payload.resident_agreement;
    await startBilling(work, payload.episode_id, {
      agreementId: agreement_id,
      cents: terms.amount,
      frequency: known(terms.frequency),
      startsOn: terms.start_date,
      dueDayOfMonth: terms.due_day_of_month,
      lateFeeCents: terms.late_fee_amount,
      graceDays: terms.grace_period_days,
    });
  }),

  react(rhInvoiceCreationRequested, ({ payload }, work) =>
    startBilling(work, payload.episode_id, {
      agreementId: payload.agreement_id,
      cents: payload.payment_amount,
      frequency: known(payload.payment_frequency),
      startsOn: payload.payment_start_date,
      dueDayOfMonth: payload.due_day_of_month,
      lateFeeCents: payload.late_fee_amount,
      graceDays: payload.grace_period_days,
    }),
  ),

  react(rhResidentDischarged, async ({ payload, metadata }, work) => {
    const today = await todayAt(work, metadata.site_id);
    await book(work, payload.episode_id, end, { endsOn: payload.discharge_date, today });
    await book(work, payload.episode_id, bill, today);
  }),

  react(rhRentChanged, ({ payload, metadata }, work) =>
    rebill(work, payload.episode_id, changeRent, {
      from: payload.effective_date,
      cents: payload.amount,
      stayVersion: metadata.stream_version,
    }),
  ),

  react(rhEpisodeCorrected, ({ payload, metadata }, work) =>
    rebill(work, payload.episode_id, correctDates, {
      startsOn: payload.rent_start_date,
      endsOn: payload.discharge_date,
      stayVersion: metadata.stream_version,
    }),
  ),

  react(residentChargeCreated, ({ payload }, work) =>
    charge(work, {
      id: payload.charge_id,
      episodeId: payload.episode_id,
      date: payload.charge_date,
      cents: payload.amount,
      accountId: payload.account_id,
    }),
  ),

  react(rhResidentTransferred, ({ payload, metadata }, { execute }) =>
    execute(account, payload.episode_id, move, {
      residenceId: payload.residence_id,
      siteId: metadata.site_id,
      stayVersion: metadata.stream_version,
    }),
  ),
];
