import {
  type AssetDetails,
  assetCreated,
  assetDisposed,
  itAssetDisposed,
  itAssetMaintenanceRequired,
  itAssetRecorded,
} from '@hearth/contracts';
import type { Work } from '@hearth/platform';
import { job, react } from '../toolkit.ts';
import { cancelOrder, openOrder } from '../work-orders/ordering.ts';
import { workOrder } from '../work-orders/work-order.ts';
import { asset, dispose, learn, listForFinance, listForIt } from './asset.ts';

/** With a `repairId`, it also opens the work order for that repair, unless IT has ended it meanwhile. */
export const fetchAsset = job<{ core: 'fa' | 'it'; assetId: string; repairId?: string }>(
  'fetch_asset',
  async ({ core, assetId, repairId }, { api, finish }) => {
    const details = await (await api()).get<AssetDetails>(`/${core}/service/assets/${assetId}`);
    await finish(async (work) => {
      const { state } = await work.execute(asset, assetId, learn, details);
      if (!repairId || repairId !== details.repair_id || state.status === 'disposed') return;
      if (await work.find(workOrder, repairId)) return;
      const title = `Repair ${details.asset_tag}`;
      await openOrder(work, repairId, { title, description: details.problem, asset_id: assetId });
    });
  },
);

export async function takeOut(work: Work, assetId: string, date: string) {
  for (const orderId of (await work.load(asset, assetId)).openOrderIds) await cancelOrder(work, orderId);
  return work.execute(asset, assetId, dispose, date);
}

export const feeds = [
  react(assetCreated, async ({ payload: { asset_id, asset_tag, purchase_cost } }, { start, schedule }) => {
    const { state } = await start(asset, asset_id, listForFinance, { tag: asset_tag, cents: purchase_cost });
    if (state.source === 'finance') schedule(fetchAsset, { core: 'fa', assetId: asset_id });
  }),

  react(itAssetRecorded, async ({ payload: { asset_id, asset_tag } }, { start, schedule }) => {
    await start(asset, asset_id, listForIt, asset_tag);
    schedule(fetchAsset, { core: 'it', assetId: asset_id });
  }),

  react(itAssetMaintenanceRequired, async ({ payload }, { schedule }) =>
    schedule(fetchAsset, { core: 'it', assetId: payload.asset_id, repairId: payload.repair_id }),
  ),

  react(assetDisposed, ({ payload }, work) => takeOut(work, payload.asset_id, payload.disposal_date)),
  react(itAssetDisposed, ({ payload }, work) => takeOut(work, payload.asset_id, payload.disposal_date)),
];
