import {
  Amount,
  Choice,
  donationReceived,
  fundraisingCampaignCompleted,
  Id,
  IsoDate,
  Label,
  restrictions,
  Shape,
} from '@hearth/contracts';
import { asDate, consumer, type Feature, inAmounts, known, plainRows, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { sumOf } from '../records/arithmetic.ts';
import { allShown } from '../records/reading.ts';
import { during, report, spanOf } from '../reports/report.ts';
import { collection, react, stateView } from '../toolkit.ts';
import { bookGift, campaign, campaignNoted, donation } from './donation.ts';

const { Optional } = Type;

const donationEntity = collection(
  Shape({
    donation_id: Id,
    organization_id: Id,
    donation_date: IsoDate,
    amount: Amount,
    restriction: Label(restrictions),
    fund_id: Id,
    campaign_id: Optional(Id),
  }),
  {
    type: 'fa_donation',
    label: 'Booked donation',
    path: '/donations',
    idField: 'donation_id',
    notFound: 'DONATION_NOT_FOUND',
    permissions: { view: 'fa.donations.view', update: 'fa.donations.update' },
    table: (db) => db.donations,
    present: allShown,
    list: {
      summary: 'List the donations that have been booked, latest first',
      filters: { restriction: Choice(restrictions), fund_id: Id, campaign_id: Id },
      orderBy: [{ donation_date: 'desc' }],
    },
  },
);

const summary = report({
  name: 'donations',
  summary: "A period's gifts by restriction and fund, and its completed campaigns against what was booked for them",
  query: Shape(during),
  response: Shape({
    from_date: IsoDate,
    to_date: IsoDate,
    total: Amount,
    funds: Type.Array(
      Shape({
        fund_id: Id,
        name: Type.String(),
        restriction: Label(restrictions),
        gifts: Type.Integer(),
        amount: Amount,
      }),
    ),
    campaigns: Type.Array(
      Shape({
        campaign_id: Id,
        completion_date: IsoDate,
        goal_amount: Optional(Amount),
        total_raised: Amount,
        booked: Amount,
      }),
    ),
  }),
  async compute(query, context) {
    const { from_date, to_date } = await spanOf(query, context);
    return context.read(async (db) => {
      const funds = plainRows(
        await db.$queryRaw<
          { fund_id: string; name: string; restriction: string; gifts: bigint; amount_cents: bigint }[]
        >`
          select fund_id, f.name, f.restriction, count(*) as gifts, sum(amount_cents)::bigint as amount_cents
          from donations join funds f using (organization_id, fund_id)
          where donation_date between ${from_date}::date and ${to_date}::date group by 1, 2, 3 order by 3 desc, 2, 1`,
      );
      const completed = plainRows(
        await db.completed_campaigns.findMany({
          where: { completion_date: { gte: asDate(from_date), lte: asDate(to_date) } },
          orderBy: { completion_date: 'asc' },
        }),
      );
      const sums = await db.donations.groupBy({
        by: ['campaign_id'],
        where: { campaign_id: { in: completed.map(({ campaign_id }) => campaign_id) } },
        _sum: { amount_cents: true },
      });
      const booked = new Map(sums.map(({ campaign_id, _sum }) => [campaign_id, Number(_sum.amount_cents)]));
      const campaigns = completed.map((each) => ({ ...each, booked_cents: booked.get(each.campaign_id) ?? 0 }));
      return inAmounts({
        from_date,
        to_date,
        total_cents: sumOf(funds, (each) => each.amount_cents),
        funds,
        campaigns,
      });
    });
  },
  table: ({ funds, total }) => [
    ['Restriction', 'Fund', 'Gifts', 'Amount'],
    ...funds.map(({ restriction, name, gifts, amount }) => [restriction, name, gifts, amount]),
    ['Total', '', '', total],
  ],
});

const reactions = [
  react(
    donationReceived,
    async ({ payload: { donation_id, donation_date, amount, fund_type, fund_id, campaign_id, currency } }, work) => {
      if (currency !== 'USD') throw refuse('CURRENCY_NOT_SUPPORTED');
      await bookGift(work, {
        donation_id,
        donation_date,
        amount_cents: amount,
        restriction: known(fund_type),
        fund_id,
        campaign_id,
      });
    },
  ),

  react(
    fundraisingCampaignCompleted,
    ({ payload: { campaign_id, completion_date, total_raised, goal_amount } }, { start }) => {
      const noted = campaignNoted({
        campaign_id,
        completion_date,
        total_raised_cents: total_raised,
        goal_amount_cents: goal_amount,
      });
      return start(campaign, campaign_id, (existing) => (existing ? [] : [noted]), undefined);
    },
  ),
];

export const donations: Feature = {
  aggregates: [donation, campaign],
  views: [
    stateView('donations', donation, (state) => [state]),
    stateView('completed_campaigns', campaign, (state) => [state]),
  ],
  entities: [donationEntity],
  routes: [donationEntity.list, ...summary],
  consumers: [consumer('donations', reactions)],
};
