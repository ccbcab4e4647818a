import {
  AssetDetails,
  ById,
  fmWorkOrderCompleted,
  itAssetAssigned,
  itAssetMaintenanceRequired,
} from '@hearth/contracts';
import { consumer, counter, type Feature, found, notice, plain } from '@hearth/platform';
import { react, serviceRoute, stateView } from '../toolkit.ts';
import { asset, restore } from './asset.ts';
import { assetEntity } from './entity.ts';
import { serialClaim } from './inventory.ts';
import { assetRoutes } from './routes.ts';

const detailsForFacilities = serviceRoute({
  method: 'GET',
  path: '/service/assets/:id',
  summary: 'The name and place of equipment, and what is wrong with it',
  callers: ['fm'],
  params: ById,
  response: AssetDetails,
  handle: ({ params }, { read }) =>
    read(async (db) => plain(found(await db.assets.findFirst({ where: { asset_id: params.id } }), 'ASSET_NOT_FOUND'))),
});

/** The work order for a repair has the repair's id, so the end of an earlier one does not end a later. */
const restoreWhenMended = react(fmWorkOrderCompleted, async ({ payload: { asset_id, work_order_id } }, work) => {
  if (asset_id && (await work.find(asset, asset_id))?.repair_id === work_order_id)
    await work.execute(asset, asset_id, restore, undefined);
});

const toKeepers = { link: '/it/assets/{asset_id}', to: { permission: 'it.assets.update' } } as const;

export const assets: Feature = {
  aggregates: [asset, serialClaim, counter],
  views: [stateView('assets', asset, (state) => [state])],
  entities: [assetEntity],
  routes: [...assetRoutes, detailsForFacilities],
  consumers: [consumer('repairs', [restoreWhenMended])],
  notices: [
    notice(itAssetAssigned, { title: '{asset_tag} was handed out', ...toKeepers }),
    notice(itAssetMaintenanceRequired, { title: '{asset_tag} was sent for repair', ...toKeepers }),
  ],
};
