import {
  Amount,
  AssetDetails,
  assetCreated,
  assetDisposed,
  ById,
  Choice,
  disposalMethods,
  Id,
  IsoDate,
  Label,
  Line,
  NonNegativeAmount,
  PositiveAmount,
  Shape,
  toAmount,
  toCents,
} from '@hearth/contracts';
import { asDate, dayOfMonth, type Feature, found, invalid, notice, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { checkDimensions } from '../dimensions/checking.ts';
import { chosenAccount } from '../ledger/account.ts';
import type { Target } from '../ledger/posting.ts';
import { bankAccount, dimensions } from '../ledger/shapes.ts';
import { sumOf } from '../records/arithmetic.ts';
import { pastDate } from '../records/guards.ts';
import { allShown, fromStream, recordOf } from '../records/reading.ts';
import { collection, command, eventView, query, serviceRoute, stateView } from '../toolkit.ts';
import { asset, depreciated, nextMonthOf } from './asset.ts';
import { acquire, disposeOf, postDepreciation } from './booking.ts';
import { methods } from './schedule.ts';
import { LifeMonths } from './shapes.ts';

const { Optional } = Type;

const statuses = ['active', 'disposed'] as const;
const details = {
  asset_name: Line(200),
  in_service_date: IsoDate,
  useful_life_months: LifeMonths,
  purchase_cost: PositiveAmount,
  declining_percent: Optional(
    Type.Integer({ minimum: 100, maximum: 300, description: 'Of the straight-line rate; 200 by default' }),
  ),
  ...dimensions,
};

const assetEntity = collection(
  Shape({
    asset_id: Id,
    organization_id: Id,
    asset_tag: Type.String(),
    ...details,
    method: Label(methods),
    salvage_value: Amount,
    total_depreciation: Amount,
    book_value: Amount,
    status: Label(statuses),
    disposal_date: Optional(IsoDate),
    gain_loss: Optional(Amount),
    it_asset_id: Optional(Id),
  }),
  {
    type: 'fa_asset',
    label: 'Fixed asset',
    path: '/assets',
    idField: 'asset_id',
    notFound: 'ASSET_NOT_FOUND',
    permissions: { view: 'fa.assets.view', update: 'fa.assets.update' },
    find: fromStream(asset),
    table: (db) => db.assets,
    present: allShown,
    list: { summary: 'List fixed assets', filters: { status: Choice(statuses) }, orderBy: [{ asset_tag: 'asc' }] },
  },
);

const taken = { depreciation_amount: Amount, journal_entry_id: Id };

const routes = [
  assetEntity.list,

  command({
    method: 'POST',
    path: '/assets',
    summary: 'Add an asset to the register',
    permission: 'fa.assets.create',
    body: Shape({
      ...details,
      method: Choice(methods),
      salvage_value: Optional(NonNegativeAmount),
      funding_account_id: Optional(
        Type.String({ ...Id, description: 'By default cash, or opening net assets for an asset from earlier books' }),
      ),
      brought_in_on: Optional(
        Type.String({ ...IsoDate, description: 'For an asset from earlier books, depreciated through this month' }),
      ),
    }),
    status: 201,
    writes: assetEntity,
    response: assetEntity.Record,
    async handle({ body: { purchase_cost, salvage_value = 0, funding_account_id, brought_in_on, ...rest } }, work) {
      if (rest.declining_percent && rest.method !== 'declining_balance')
        throw invalid([{ field: 'declining_percent', problem: 'is only for a declining balance' }]);
      await pastDate(work, 'in_service_date', rest.in_service_date, brought_in_on && '1900-01-01');
      if (brought_in_on)
        await pastDate(
          work,
          'brought_in_on',
          await pastDate(work, 'brought_in_on', brought_in_on),
          rest.in_service_date,
        );
      await checkDimensions(work, rest);
      const usual: Target = brought_in_on ? 'opening_net_assets' : 'cash';
      const paidFrom = funding_account_id ? await chosenAccount(work, 'funding_account_id', funding_account_id) : usual;
      const costs = { purchase_cost_cents: toCents(purchase_cost), salvage_value_cents: toCents(salvage_value) };
      return recordOf(work, await acquire(work, { ...rest, ...costs }, paidFrom, brought_in_on));
    },
  }),

  query({
    path: '/assets/:id/depreciation',
    summary: 'The depreciation that has been posted for an asset',
    permission: 'fa.assets.view',
    params: ById,
    response: Shape({
      asset_id: Id,
      asset_name: Type.String(),
      total_depreciation: Amount,
      depreciation_history: Type.Array(Shape({ depreciation_month: IsoDate, ...taken })),
    }),
    async handle({ params: { id: asset_id } }, db) {
      const { asset_name, total_depreciation_cents } = found(
        await db.assets.findFirst({ where: { asset_id } }),
        'ASSET_NOT_FOUND',
      );
      const history = await db.depreciations.findMany({ where: { asset_id }, orderBy: { depreciation_month: 'asc' } });
      return {
        asset_id,
        asset_name,
        total_depreciation: toAmount(total_depreciation_cents),
        depreciation_history: allShown(history),
      };
    },
  }),

  command({
    method: 'POST',
    path: '/assets/depreciation/process',
    summary: 'Post depreciation for a month, and for any earlier one that was missed',
    permission: 'fa.assets.depreciate',
    body: Shape({ depreciation_month: IsoDate, asset_ids: Optional(Type.Array(Id, { minItems: 1, maxItems: 1000 })) }),
    response: Shape({
      processed_count: Type.Integer(),
      total_depreciation: Amount,
      journal_entries_created: Type.Integer(),
      assets: Type.Array(Shape({ asset_id: Id, ...taken })),
    }),
    async handle({ body: { depreciation_month: month, asset_ids } }, work) {
      if (dayOfMonth(month) !== 1)
        throw invalid([{ field: 'depreciation_month', problem: 'must be the first day of a month' }]);
      await pastDate(work, 'depreciation_month', month);
      const due = () =>
        work.query(`assets due ${month}`, (db) =>
          db.assets.findMany({
            where: { next_month: { lte: asDate(month) } },
            orderBy: { asset_tag: 'asc' },
            select: { asset_id: true },
          }),
        );
      const ids = asset_ids ?? (await due()).map(({ asset_id }) => asset_id);
      // Together, they are read in one round trip.
      await Promise.all(ids.map((id) => work.load(asset, id)));
      const posted = [];
      for (const id of ids) posted.push(...(await postDepreciation(work, id, month)));
      return {
        processed_count: new Set(posted.map(({ asset_id }) => asset_id)).size,
        total_depreciation: toAmount(sumOf(posted, (each) => each.depreciation_amount)),
        journal_entries_created: posted.length,
        assets: posted.map((each) => ({ ...each, depreciation_amount: toAmount(each.depreciation_amount) })),
      };
    },
  }),

  command({
    method: 'POST',
    path: '/assets/:id/dispose',
    summary: 'Take an asset off the books, with its gain or loss',
    permission: 'fa.assets.dispose',
    params: ById,
    body: Shape({
      disposal_date: Optional(IsoDate),
      disposal_method: Choice(disposalMethods),
      proceeds: Optional(NonNegativeAmount),
      ...bankAccount,
    }),
    response: assetEntity.Record,
    async handle({ params, body }, work) {
      if ((await work.load(asset, params.id)).it_asset_id) throw refuse('KEPT_BY_IT');
      return recordOf(work, await disposeOf(work, params.id, { ...body, proceeds_cents: toCents(body.proceeds ?? 0) }));
    },
  }),

  serviceRoute({
    method: 'GET',
    path: '/service/assets/:id',
    summary: 'The name and site of a fixed asset',
    callers: ['fm'],
    params: ById,
    response: AssetDetails,
    handle: ({ params }, { inspect }) => inspect(({ load }) => load(asset, params.id)),
  }),
];

const toKeepers = { link: '/fa/assets/{asset_id}', to: { permission: 'fa.assets.update' } } as const;

export const assets: Feature = {
  aggregates: [asset],
  views: [
    stateView('assets', asset, (state) => [{ ...state, next_month: nextMonthOf(state) }]),
    eventView('depreciations', asset, depreciated, ({ data: { depreciation_amount, ...row } }) => [
      { ...row, depreciation_amount_cents: depreciation_amount },
    ]),
  ],
  entities: [assetEntity],
  routes,
  notices: [
    notice(assetCreated, { title: 'Asset {asset_tag} entered the register', ...toKeepers }),
    notice(assetDisposed, { title: 'An asset was disposed of on {disposal_date}', ...toKeepers }),
  ],
};
