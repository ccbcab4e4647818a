import { itAssetDisposed, itAssetPurchased } from '@hearth/contracts';
import { aggregate, internal, known, moduleSetting, settingOf, type Work } from '@hearth/platform';
import { asset } from '../assets/asset.ts';
import { acquire, disposeOf, earliestDisposal } from '../assets/booking.ts';
import { pair, postFor } from '../ledger/posting.ts';
import { react } from '../toolkit.ts';
import { requisition } from './requisition.ts';

const threshold = moduleSetting({
  key: 'fa.capitalization_threshold',
  description: "The cost, in dollars, from which one piece of IT's equipment is a fixed asset",
  default: 1000,
  minimum: 0,
  maximum: 1_000_000,
});

const life = moduleSetting({
  key: 'fa.equipment_life_months',
  description: "The months over which IT's equipment is depreciated",
  default: 36,
  minimum: 1,
  maximum: 600,
});

export const equipmentSettings = [threshold, life];

/** Nothing, for equipment that is cheap enough to be an expense. */
export const lifeOf = async (work: Work, costCents: number) =>
  costCents >= Math.round((await settingOf(work, threshold)) * 100)
    ? Math.round(await settingOf(work, life))
    : undefined;

const sold = internal('fa_small_equipment_sold').of<{ proceeds_cents: number }>();

/** Money for equipment that was never capitalized, all of which is a gain. */
export const equipmentSale = aggregate<true>('small_equipment_sale').startsWith(sold, () => true);

export const equipmentReactions = [
  react(itAssetPurchased, async ({ payload, metadata }, work) => {
    const { asset_id, asset_tag, asset_type, purchase_cost, request_id, line_number = 0 } = payload;
    if (await work.find(asset, asset_id)) return;
    const line = request_id ? (await work.load(requisition, request_id)).lines?.[line_number - 1] : undefined;
    const useful_life_months = line ? line.useful_life_months : await lifeOf(work, purchase_cost);
    if (!useful_life_months) return;
    const details = {
      it_asset_id: asset_id,
      asset_name: `${asset_tag} ${line?.item ?? asset_type.replaceAll('_', ' ')}`.slice(0, 200).toWellFormed(),
      site_id: metadata.site_id,
      in_service_date: payload.purchase_date,
      method: 'straight_line' as const,
      useful_life_months,
      purchase_cost_cents: purchase_cost,
      salvage_value_cents: 0,
    };
    await acquire(work, details, 'asset_clearing');
  }),

  react(itAssetDisposed, async ({ payload, metadata }, work) => {
    const { asset_id: id, disposal_date: date, proceeds: proceeds_cents } = payload;
    const state = await work.find(asset, id);
    if (state?.status === 'active') {
      // A month that has been depreciated stays so.
      const disposal_date = date < earliestDisposal(state) ? earliestDisposal(state) : date;
      await disposeOf(work, id, { disposal_date, disposal_method: known(payload.disposal_method), proceeds_cents });
    } else if (!state && proceeds_cents > 0 && !(await work.find(equipmentSale, id))) {
      const outcome = await work.append(equipmentSale, id, sold({ proceeds_cents }));
      const lines = pair(proceeds_cents, 'cash', 'disposal_gains', { site_id: metadata.site_id });
      await postFor(work, outcome, { date, source: 'fixed_assets', documentId: id, lines });
    }
  }),
];
