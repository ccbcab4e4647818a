import type { Restriction } from '@hearth/contracts';
import { aggregate, derivedId, internal, type Work } from '@hearth/platform';
import { fund, fundOpened } from '../dimensions/dimensions.ts';
import { pair, postFor } from '../ledger/posting.ts';

interface Gift {
  readonly donation_id: string;
  readonly donation_date: string;
  readonly amount_cents: number;
  readonly restriction: Restriction;
  readonly fund_id?: string;
  readonly campaign_id?: string;
}

const booked = internal('fa_donation_booked').of<Gift & { fund_id: string }>();

export const donation = aggregate<Gift & { fund_id: string }>('donation').startsWith(booked, ({ data }) => data);

const GENERAL_FUNDS = {
  unrestricted: 'Unrestricted gifts',
  temporarily_restricted: 'Temporarily restricted gifts',
  permanently_restricted: 'Endowment',
};

/** The donor's restriction binds, so a gift that names no fund, or one of another class, goes to its class's own. */
async function fundFor(work: Work, { fund_id, restriction }: Gift): Promise<string> {
  const named = fund_id ? await work.find(fund, fund_id) : undefined;
  if (named?.restriction === restriction) return named.fund_id;
  const id = derivedId(work.organizationId, 'fund', restriction);
  await work.start(
    fund,
    id,
    (existing) => (existing ? [] : [fundOpened({ name: GENERAL_FUNDS[restriction], restriction })]),
    undefined,
  );
  return id;
}

export async function bookGift(work: Work, gift: Gift): Promise<void> {
  const { donation_id, donation_date, amount_cents, restriction } = gift;
  if (await work.find(donation, donation_id)) return;
  const outcome = await work.append(donation, donation_id, booked({ ...gift, fund_id: await fundFor(work, gift) }));
  const lines = pair(amount_cents, 'cash', `${restriction}_gifts`, outcome.state);
  await postFor(work, outcome, { date: donation_date, source: 'donations', documentId: donation_id, lines });
}

interface Campaign {
  readonly campaign_id: string;
  readonly completion_date: string;
  readonly total_raised_cents: number;
  readonly goal_amount_cents?: number;
}

export const campaignNoted = internal('fa_campaign_noted').of<Campaign>();

/** It posts nothing: each of its gifts has been booked already. */
export const campaign = aggregate<Campaign>('completed_campaign').startsWith(campaignNoted, ({ data }) => data);
