import {
  type disposalMethods,
  itAssetAssigned,
  itAssetDisposed,
  itAssetMaintenanceRequired,
  itAssetPurchased,
  itAssetRecorded,
  itAssetReturned,
} from '@hearth/contracts';
import {
  about,
  addMonths,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  invalid,
  outOfRange,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { assetsModel } from '../../prisma/generated/models.ts';

export const assetTypes = [
  'desktop',
  'laptop',
  'tablet',
  'phone',
  'server',
  'network_equipment',
  'peripheral',
] as const;
export const assetStatuses = ['available', 'assigned', 'in_repair', 'retired', 'disposed'] as const;

export interface Asset extends Row<assetsModel> {
  readonly status: (typeof assetStatuses)[number];
}

export type Description = Pick<
  Asset,
  'asset_name' | 'asset_type' | 'model' | 'serial_number' | 'warranty_expiration_date' | 'site_id' | 'building' | 'room'
>;

export const described = internal('it_asset_described').of<{ asset_tag: string; description: Description }>();
export const recorded = published(itAssetRecorded);
export const purchased = published(itAssetPurchased);
export const assigned = published(itAssetAssigned);
export const returned = published(itAssetReturned);
export const brokeDown = published(itAssetMaintenanceRequired).withPersonal<{ problem: string }>();
export const restored = internal('it_asset_restored').of<object>();
export const retired = internal('it_asset_retired').of<object>();
export const wiped = internal('it_asset_wiped').of<object>();
export const disposed = published(itAssetDisposed);

const NO_REPAIR = { repair_id: undefined, problem: undefined };
const NO_PLACE = { site_id: undefined, building: undefined, room: undefined };

export const asset = aggregate<Asset>('asset', { notFound: 'ASSET_NOT_FOUND', siteOf: (state) => state.site_id })
  .startsWith(described, ({ streamId, data: { asset_tag, description } }, state) => ({
    status: 'available',
    ...state,
    ...NO_PLACE,
    ...description,
    asset_id: streamId,
    asset_tag,
  }))
  .on(recorded)
  .on(purchased, (state, { data: { purchase_cost, purchase_date, vendor_id, request_id } }) => ({
    ...state,
    purchase_cost_cents: purchase_cost,
    purchase_date,
    vendor_id,
    purchase_request_id: request_id,
  }))
  .on(assigned, (state, { data }) => ({ ...state, status: 'assigned', assigned_to_employee_id: data.employee_id }))
  .on(returned, (state) => ({
    ...state,
    status: state.status === 'assigned' ? 'available' : state.status,
    assigned_to_employee_id: undefined,
  }))
  .on(brokeDown, (state, { data, personal }) => ({
    ...state,
    ...personal,
    status: 'in_repair',
    repair_id: data.repair_id,
  }))
  .on(restored, (state) => ({
    ...state,
    ...NO_REPAIR,
    status: state.assigned_to_employee_id ? 'assigned' : 'available',
  }))
  .on(retired, (state) => ({ ...state, ...NO_REPAIR, status: 'retired' }))
  .on(wiped, (state) => ({ ...state, is_data_wiped: true }))
  .on(disposed, (state, { data: { disposal_date, disposal_method } }) => ({
    ...state,
    ...NO_REPAIR,
    status: 'disposed',
    disposal_date,
    disposal_method,
  }));

type AssetDecision = Decision<EventOf<typeof asset>>;

const named = ({ asset_id, asset_tag }: Pick<Asset, 'asset_id' | 'asset_tag'>) => ({ asset_id, asset_tag });

export const storesData = ({ asset_type }: Asset) => asset_type !== 'peripheral';

export const describing = (which: ReturnType<typeof named>, description: Description) => [
  described({ asset_tag: which.asset_tag, description }),
  recorded({ ...named(which), asset_type: description.asset_type }),
];

export function revise(state: Asset, changes: Partial<Description>): AssetDecision {
  if (state.status === 'disposed') return wrongStatus(state);
  const { asset_name, asset_type, site_id, building, room } = state;
  return describing(state, { asset_name, asset_type, site_id, building, room, ...changes });
}

export const assign = (state: Asset, employee_id: string): AssetDecision =>
  state.status === 'available' ? [assigned({ ...named(state), employee_id })] : wrongStatus(state);

export function handIn(state: Asset): AssetDecision {
  const employee_id = state.assigned_to_employee_id;
  return employee_id ? [returned({ ...named(state), employee_id })] : wrongStatus(state);
}

/** Whoever has it keeps it, and so is still asked for it when they leave. */
export function sendForRepair(
  state: Asset,
  { repair_id, problem }: { repair_id: string; problem: string },
): AssetDecision {
  if (state.status !== 'available' && state.status !== 'assigned') return wrongStatus(state);
  return [brokeDown({ ...named(state), repair_id }, about(repair_id, { problem }))];
}

export const restore = (state: Asset): AssetDecision =>
  state.status === 'in_repair' || state.status === 'retired' ? [restored({})] : wrongStatus(state);

export function retire(state: Asset): AssetDecision {
  if (state.status === 'retired' || state.status === 'disposed') return wrongStatus(state);
  return state.assigned_to_employee_id ? refuse('EQUIPMENT_NOT_RETURNED') : [retired({})];
}

export interface Disposal {
  readonly disposal_date: string;
  readonly disposal_method: (typeof disposalMethods)[number];
  readonly proceeds: number;
  readonly is_data_wiped: boolean;
  readonly today: string;
}

/** 45 CFR 164.310(d)(2) asks that health data be taken off a device before it goes. A lost one could not be wiped. */
export function dispose(state: Asset, { is_data_wiped, today, ...facts }: Disposal): AssetDecision {
  if (state.status === 'disposed') return wrongStatus(state);
  if (state.assigned_to_employee_id) return refuse('EQUIPMENT_NOT_RETURNED');
  if (storesData(state) && !is_data_wiped && facts.disposal_method !== 'loss')
    return refuse('DATA_NOT_WIPED', { field: 'is_data_wiped' });
  if (facts.proceeds > 0 && facts.disposal_method === 'donation')
    return invalid([{ field: 'proceeds', problem: 'cannot come from a donation' }]);
  return (
    outOfRange('disposal_date', facts.disposal_date, state.purchase_date ?? addMonths(today, -12), today) ?? [
      ...(is_data_wiped ? [wiped({})] : []),
      disposed({ ...named(state), ...facts }),
    ]
  );
}
