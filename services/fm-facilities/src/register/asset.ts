import type { AssetDetails } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, type Row, refuse, wrongStatus } from '@hearth/platform';
import type { assetsModel } from '../../prisma/generated/models.ts';

export const sources = ['facilities', 'finance', 'it'] as const;
export const assetStatuses = ['in_service', 'disposed'] as const;

const MAX_OPEN_ORDERS = 50;

/** Equipment that finance capitalizes has IT's id there too, so the two make one entry here. */
export interface Asset extends Row<assetsModel> {
  readonly source: (typeof sources)[number];
  /** The version of IT's record that its description is from. */
  readonly itVersion?: number;
  readonly openOrderIds: readonly string[];
}

type Listing = Pick<Asset, 'asset_tag' | 'source' | 'finance_tag' | 'purchase_cost_cents'>;
export type Description = Pick<Asset, 'asset_name' | 'site_id' | 'building' | 'room' | 'itVersion'>;

export const listed = internal('fm_asset_listed').of<Listing>();
export const described = internal('fm_asset_described').of<Description>();
export const orderOpened = internal('fm_asset_order_opened').of<{ orderId: string }>();
export const orderEnded = internal('fm_asset_order_ended').of<{ orderId: string }>();
export const disposed = internal('fm_asset_disposed').of<{ disposal_date: string }>();

export const asset = aggregate<Asset>('asset', {
  notFound: 'ASSET_NOT_FOUND',
  isOpenedByEvent: true,
  siteOf: (state) => state.site_id,
})
  .startsWith(listed, ({ streamId, data }, state) => ({
    asset_id: streamId,
    status: 'in_service',
    openOrderIds: [],
    ...state,
    ...data,
  }))
  .on(described, (state, { data }) => ({
    ...state,
    ...data,
    site_id: data.site_id,
    building: data.building,
    room: data.room,
  }))
  .on(orderOpened, (state, { data }) => ({ ...state, openOrderIds: [...state.openOrderIds, data.orderId] }))
  .on(orderEnded, (state, { data }) => ({
    ...state,
    openOrderIds: state.openOrderIds.filter((id) => id !== data.orderId),
  }))
  .on(disposed, (state, { data }) => ({ ...state, ...data, status: 'disposed' }));

type AssetDecision = Decision<EventOf<typeof asset>>;

// Finance and IT are heard in either order. IT's tag is the one on the device, so IT's word stands.

export const listForIt = (state: Asset | undefined, asset_tag: string): AssetDecision =>
  state?.source === 'it' ? [] : [listed({ asset_tag, source: 'it' })];

export function listForFinance(
  state: Asset | undefined,
  { tag, cents }: { tag: string; cents: number },
): AssetDecision {
  if (state?.finance_tag) return [];
  const { asset_tag = tag, source = 'finance' } = state ?? {};
  return [listed({ asset_tag, source, finance_tag: tag, purchase_cost_cents: cents })];
}

/** Finance only names an entry that has no name. After that, facilities knows better where it stands. */
export function learn(state: Asset, { asset_name, site_id, building, room, version }: AssetDetails): AssetDecision {
  const isNews = version ? version > (state.itVersion ?? 0) : state.asset_name === undefined;
  return isNews ? [described({ asset_name, site_id, building, room, itVersion: version })] : [];
}

export function revise(state: Asset, changes: Description): AssetDecision {
  if (state.status === 'disposed') return wrongStatus(state);
  if (state.source === 'it') return refuse('KEPT_BY_IT');
  const { site_id, building, room } = state;
  return [described({ site_id, building, room, ...changes })];
}

export function takeOrder(state: Asset, orderId: string): AssetDecision {
  if (state.status === 'disposed') return refuse('RECORD_INACTIVE', { field: 'asset_id' });
  return state.openOrderIds.length < MAX_OPEN_ORDERS
    ? [orderOpened({ orderId })]
    : refuse('LIMIT_REACHED', { maximum: MAX_OPEN_ORDERS });
}

export const dispose = (state: Asset, disposal_date: string): AssetDecision =>
  state.status === 'disposed' ? [] : [disposed({ disposal_date })];
