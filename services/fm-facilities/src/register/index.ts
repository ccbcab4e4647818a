import { Amount, ById, Choice, Id, IsoDate, Label, Line, Shape, Version } from '@hearth/contracts';
import {
  bySite,
  consumer,
  counter,
  type Feature,
  inAmounts,
  knownSite,
  nextNumber,
  plainRows,
  recordOf,
  refuse,
  todayAt,
} from '@hearth/platform';
import { Type } from 'typebox';
import { collection, command, stateView } from '../toolkit.ts';
import { asset, assetStatuses, described, listed, revise, sources } from './asset.ts';
import { feeds, fetchAsset, takeOut } from './feeds.ts';

const { Optional } = Type;

const Described = Shape({
  asset_name: Line(250),
  site_id: Id,
  building: Optional(Line(100)),
  room: Optional(Line(100)),
});
const Changes = Shape(Type.Partial(Described).properties);

const assetEntity = collection(
  Shape({
    asset_id: Id,
    organization_id: Id,
    asset_tag: Type.String(),
    ...Changes.properties,
    source: Label(sources),
    finance_tag: Optional(Type.String()),
    purchase_cost: Optional(Amount),
    status: Label(assetStatuses),
    disposal_date: Optional(IsoDate),
    version: Version,
  }),
  {
    type: 'fm_asset',
    label: 'Physical asset',
    path: '/assets',
    idField: 'asset_id',
    notFound: 'ASSET_NOT_FOUND',
    permissions: { view: 'fm.assets.view', update: 'fm.assets.update' },
    isSiteAware: true,
    table: (db) => db.assets,
    present: (rows) => inAmounts(plainRows(rows)),
    list: {
      summary: 'Search the register of physical assets',
      filters: { site_id: Id, source: Choice(sources), status: Choice(assetStatuses) },
      search: ['asset_tag', 'asset_name', 'finance_tag'],
      orderBy: [{ asset_tag: 'asc' }],
    },
  },
);

const onAsset = { permission: 'fm.assets.update', params: ById, target: asset, response: assetEntity.Record } as const;

const routes = bySite(
  assetEntity.list,

  command({
    method: 'POST',
    path: '/assets',
    summary: 'Add something that needs upkeep, and that neither finance nor IT has on record',
    permission: 'fm.assets.create',
    body: Described,
    status: 201,
    writes: assetEntity,
    response: assetEntity.Record,
    async handle({ body }, work) {
      await work.load(knownSite, body.site_id);
      const listing = listed({ asset_tag: await nextNumber(work, 'FM'), source: 'facilities' });
      return recordOf(work, await work.append(asset, work.newId(), listing, described(body)));
    },
  }),

  command({
    ...onAsset,
    method: 'PATCH',
    path: '/assets/:id',
    summary: "Rename or move an asset that is not IT's",
    body: Changes,
    writes: assetEntity,
    async handle({ params, body }, work) {
      if (body.site_id) await work.load(knownSite, body.site_id);
      return inAmounts(recordOf(work, await work.execute(asset, params.id, revise, body)));
    },
  }),

  command({
    ...onAsset,
    method: 'POST',
    path: '/assets/:id/dispose',
    summary: 'Take out an asset that facilities added, and cancel its work orders',
    async handle({ params }, work) {
      const { source, site_id } = await work.load(asset, params.id);
      if (source !== 'facilities') throw refuse(source === 'it' ? 'KEPT_BY_IT' : 'KEPT_BY_FINANCE');
      return recordOf(work, await takeOut(work, params.id, await todayAt(work, site_id)));
    },
  }),
);

export const register: Feature = {
  aggregates: [asset, counter],
  views: [stateView('assets', asset, (state) => [state])],
  entities: [assetEntity],
  routes,
  consumers: [consumer('register', feeds)],
  jobs: [fetchAsset],
};
