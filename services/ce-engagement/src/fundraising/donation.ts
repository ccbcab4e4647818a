import { donationReceived, type PayloadOf } from '@hearth/contracts';
import {
  about,
  addMonths,
  aggregate,
  type Decision,
  type EventOf,
  outOfRange,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { donationsModel } from '../../prisma/generated/models.ts';
import type { Campaign, Restriction } from './campaign.ts';

type Donation = Row<donationsModel>;
type Typed = Pick<Donation, 'purpose' | 'payment_reference' | 'notes'>;

export const received = published(donationReceived).withPersonal<Typed & { contact_id?: string }>();

export const donation = aggregate<Donation>('donation', { notFound: 'DONATION_NOT_FOUND' }).startsWith(
  received,
  ({ data: { amount, ...facts }, personal }) => ({ ...facts, ...personal, amount_cents: amount }),
);

export interface Gift
  extends Typed,
    Omit<PayloadOf<typeof donationReceived>, 'currency' | 'fund_type' | 'is_anonymous' | 'campaign_id'> {
  readonly campaign?: Campaign;
  readonly fund_type?: Restriction;
  readonly is_anonymous?: boolean;
  readonly today: string;
}

export function receive(_: Donation | undefined, gift: Gift): Decision<EventOf<typeof donation>> {
  const { campaign, today, purpose, payment_reference, notes, contact_id, ...facts } = gift;
  // What an appeal said that the money is for restricts every gift that answers it.
  const solicited = campaign?.fund_type ?? 'unrestricted';
  const { fund_type = solicited, fund_id = fund_type === solicited ? campaign?.fund_id : undefined } = gift;
  if (solicited !== 'unrestricted' && fund_type !== solicited)
    return refuse('RESTRICTION_MISMATCH', { field: 'fund_type', fund_type: solicited });
  if (fund_type !== solicited && !purpose && !fund_id) return refuse('RESTRICTION_NEEDS_PURPOSE', { field: 'purpose' });
  const refusal = outOfRange(
    'donation_date',
    gift.donation_date,
    campaign?.start_date ?? addMonths(today, -120),
    today,
  );
  if (refusal) return refusal;

  const is_anonymous = gift.is_anonymous === true || gift.donor_type === 'anonymous';
  const payload = { ...facts, campaign_id: campaign?.campaign_id, currency: 'USD', fund_type, fund_id, is_anonymous };
  return [
    received(
      // An anonymous donor is known to this service alone.
      { ...payload, contact_id: is_anonymous ? undefined : contact_id },
      about(contact_id ?? gift.donation_id, { purpose, payment_reference, notes, contact_id }),
    ),
  ];
}
