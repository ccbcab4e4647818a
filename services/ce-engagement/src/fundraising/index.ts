import {
  Amount,
  Choice,
  fundraisingCampaignCompleted,
  Id,
  IsoDate,
  Label,
  Line,
  PositiveAmount,
  Shape,
  Text,
  toAmount,
  toCents,
  Version,
} from '@hearth/contracts';
import { asDate, type Feature, notice, plain, recordOf, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { contact } from '../contacts/contact.ts';
import { collection, command, query, stateView } from '../toolkit.ts';
import { campaign, count, restrictions } from './campaign.ts';
import { campaignEntity, campaignRoutes } from './campaign-routes.ts';
import { donation, receive } from './donation.ts';

const { Optional } = Type;

const methods = ['cash', 'check', 'credit_card', 'ach', 'wire', 'other'] as const;
const donorTypes = ['individual', 'organization', 'anonymous'] as const;

const gift = {
  contact_id: Optional(Id),
  campaign_id: Optional(Id),
  amount: PositiveAmount,
  donation_date: IsoDate,
  fund_id: Optional(Id),
  purpose: Optional(Line(200)),
  payment_reference: Optional(Line(100)),
  notes: Optional(Text(2000)),
};

const donationEntity = collection(
  Shape({
    donation_id: Id,
    organization_id: Id,
    ...gift,
    fund_type: Label(restrictions),
    payment_method: Optional(Label(methods)),
    donor_type: Optional(Label(donorTypes)),
    is_anonymous: Type.Boolean(),
    version: Version,
  }),
  {
    type: 'ce_donation',
    label: 'Donation',
    path: '/donations',
    idField: 'donation_id',
    notFound: 'DONATION_NOT_FOUND',
    permissions: { view: 'ce.donations.view', update: 'ce.donations.update' },
    hideable: ['payment_reference', 'notes'],
    subjectOf: ({ contact_id, donation_id }) => contact_id ?? donation_id,
    table: (db) => db.donations,
    present: (rows) => rows.map((row) => ({ ...plain(row), amount: toAmount(row.amount_cents) })),
    list: {
      summary: 'List donations, latest first',
      filters: { campaign_id: Id, contact_id: Id, fund_type: Choice(restrictions) },
      orderBy: [{ donation_date: 'desc' }],
    },
  },
);

export const fundraising: Feature = {
  aggregates: [campaign, donation],
  views: [stateView('campaigns', campaign, (state) => [state]), stateView('donations', donation, (state) => [state])],
  entities: [campaignEntity, donationEntity],
  notices: [
    notice(fundraisingCampaignCompleted, {
      title: 'A campaign was completed',
      link: '/ce/campaigns/{campaign_id}',
      to: { roles: ['finance'] },
    }),
  ],
  routes: [
    ...campaignRoutes,
    donationEntity.list,
    command({
      method: 'POST',
      path: '/donations',
      summary: 'Record a gift, for finance to book to its fund',
      permission: 'ce.donations.create',
      body: Shape({
        ...gift,
        fund_type: Optional(Choice(restrictions)),
        payment_method: Optional(Choice(methods)),
        donor_type: Optional(Choice(donorTypes)),
        is_anonymous: Optional(Type.Boolean()),
      }),
      status: 201,
      writes: donationEntity,
      response: donationEntity.Record,
      async handle({ body: { campaign_id, amount, ...details } }, work) {
        if (details.contact_id) await work.load(contact, details.contact_id);
        const [donationId, cents] = [work.newId(), toCents(amount)];
        const appeal = campaign_id
          ? await work.execute(campaign, campaign_id, count, { donationId, cents })
          : undefined;
        const outcome = await work.start(donation, donationId, receive, {
          ...details,
          donation_id: donationId,
          amount: cents,
          campaign: appeal?.state,
          today: await todayAt(work, undefined),
        });
        return { ...recordOf(work, outcome), amount };
      },
    }),

    query({
      path: '/reports/giving',
      summary: 'Total the gifts of a span of days by restriction',
      permission: 'ce.donations.view',
      query: Shape({ from: Optional(IsoDate), to: Optional(IsoDate) }),
      response: Shape({
        rows: Type.Array(Shape({ fund_type: Label(restrictions), donations: Type.Integer(), amount: Amount })),
      }),
      async handle({ query: { from, to } }, db) {
        const groups = await db.donations.groupBy({
          by: ['fund_type'],
          where: { donation_date: { gte: asDate(from), lte: asDate(to) } },
          _count: true,
          _sum: { amount_cents: true },
        });
        return {
          rows: restrictions.map((fund_type) => {
            const { _count: donations = 0, _sum: sum } = groups.find((each) => each.fund_type === fund_type) ?? {};
            return { fund_type, donations, amount: toAmount(sum?.amount_cents ?? 0) };
          }),
        };
      },
    }),
  ],
};
