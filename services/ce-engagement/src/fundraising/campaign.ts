import { fundraisingCampaignCompleted, MAX_CENTS } from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  type EventOf,
  internal,
  outOfRange,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { campaignsModel } from '../../prisma/generated/models.ts';

export const restrictions = ['unrestricted', 'temporarily_restricted', 'permanently_restricted'] as const;
export type Restriction = (typeof restrictions)[number];

export interface Campaign extends Row<campaignsModel> {
  readonly fund_type: Restriction;
}

type Plan = Omit<Campaign, 'campaign_id' | 'raised_cents' | 'donation_count' | 'completion_date'>;

export const launched = internal('ce_campaign_launched').of<Plan>();
export const giftCounted = internal('ce_campaign_gift_counted').of<{ donationId: string; cents: number }>();
export const completed = published(fundraisingCampaignCompleted);

export const campaign = aggregate<Campaign>('campaign', { notFound: 'CAMPAIGN_NOT_FOUND' })
  .startsWith(launched, ({ streamId, data }) => ({
    campaign_id: streamId,
    ...data,
    raised_cents: 0,
    donation_count: 0,
  }))
  .on(giftCounted, (state, { data }) => ({
    ...state,
    raised_cents: state.raised_cents + data.cents,
    donation_count: state.donation_count + 1,
  }))
  .on(completed, (state, { data }) => ({ ...state, completion_date: data.completion_date }));

type CampaignDecision = Decision<EventOf<typeof campaign>>;

/** Each gift appends to its campaign, so the total that completion publishes can miss none. */
export function count(state: Campaign, gift: { donationId: string; cents: number }): CampaignDecision {
  if (state.completion_date) return refuse('CAMPAIGN_COMPLETED', { field: 'campaign_id' });
  if (state.raised_cents + gift.cents > MAX_CENTS) return refuse('VALIDATION_FAILED', { field: 'amount' });
  return [giftCounted(gift)];
}

export function complete(state: Campaign, { date, today }: { date: string; today: string }): CampaignDecision {
  const { campaign_id, campaign_type, start_date, raised_cents, goal_cents, completion_date } = state;
  if (completion_date) return refuse('CAMPAIGN_COMPLETED');
  const totals = { total_raised: raised_cents, goal_amount: goal_cents };
  return (
    outOfRange('completion_date', date, start_date, today) ?? [
      completed({ campaign_id, campaign_type, start_date, completion_date: date, ...totals }),
    ]
  );
}
