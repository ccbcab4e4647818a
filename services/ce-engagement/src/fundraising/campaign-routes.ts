import {
  Amount,
  ById,
  Choice,
  Id,
  IsoDate,
  Key,
  Label,
  Line,
  PositiveAmount,
  Shape,
  toAmount,
  toCents,
  Version,
} from '@hearth/contracts';
import { plain, recordOf, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { collection, command } from '../toolkit.ts';
import { campaign, complete, launched, restrictions } from './campaign.ts';

const { Optional } = Type;

const plan = {
  name: Line(200),
  campaign_type: Optional(Key),
  fund_id: Optional(Id),
  goal_amount: Optional(PositiveAmount),
  start_date: IsoDate,
};

const withAmounts = <Totals extends { raised_cents: number; goal_cents?: number }>(row: Totals) => ({
  ...row,
  total_raised: toAmount(row.raised_cents),
  goal_amount: row.goal_cents && toAmount(row.goal_cents),
});

export const campaignEntity = collection(
  Shape({
    campaign_id: Id,
    organization_id: Id,
    ...plan,
    fund_type: Label(restrictions),
    total_raised: Amount,
    donation_count: Type.Integer(),
    completion_date: Optional(IsoDate),
    version: Version,
  }),
  {
    type: 'ce_campaign',
    label: 'Campaign',
    path: '/campaigns',
    idField: 'campaign_id',
    notFound: 'CAMPAIGN_NOT_FOUND',
    permissions: { view: 'ce.campaigns.view', update: 'ce.campaigns.update' },
    table: (db) => db.campaigns,
    present: (rows) => rows.map((row) => withAmounts(plain(row))),
    list: { summary: 'List campaigns, latest first', orderBy: [{ start_date: 'desc' }] },
  },
);

export const campaignRoutes = [
  campaignEntity.list,
  command({
    method: 'POST',
    path: '/campaigns',
    summary: 'Launch a campaign',
    permission: 'ce.campaigns.create',
    body: Shape({ ...plan, fund_type: Optional(Choice(restrictions)) }),
    status: 201,
    writes: campaignEntity,
    response: campaignEntity.Record,
    async handle({ body: { goal_amount, fund_type = 'unrestricted', ...details } }, work) {
      const event = launched({ ...details, fund_type, goal_cents: goal_amount && toCents(goal_amount) });
      return withAmounts(recordOf(work, await work.append(campaign, work.newId(), event)));
    },
  }),

  command({
    method: 'POST',
    path: '/campaigns/:id/complete',
    summary: 'Close a campaign to gifts, and publish its total',
    permission: 'ce.campaigns.update',
    params: ById,
    target: campaign,
    body: Shape({ completion_date: IsoDate }),
    writes: campaignEntity,
    response: campaignEntity.Record,
    async handle({ params, body }, work) {
      const closing = { date: body.completion_date, today: await todayAt(work, undefined) };
      return withAmounts(recordOf(work, await work.execute(campaign, params.id, complete, closing)));
    },
  }),
];
