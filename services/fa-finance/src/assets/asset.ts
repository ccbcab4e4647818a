import { assetCreated, assetDisposed, depreciationPosted, type disposalMethods } from '@hearth/contracts';
import {
  addMonths,
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  internal,
  published,
  wrongStatus,
} from '@hearth/platform';
import type { Dimensions } from '../ledger/ledger.ts';
import { monthsBetween } from '../ledger/periods.ts';
import { type Basis, scheduleOf } from './schedule.ts';

export interface Acquired extends Basis, Dimensions {
  readonly asset_name: string;
  readonly in_service_date: string;
  /** Equipment that IT keeps has the same id here as there. */
  readonly it_asset_id?: string;
}

export interface Asset extends Acquired {
  readonly asset_id: string;
  readonly asset_tag: string;
  /** How many months of its life lie behind its last depreciation. */
  readonly monthsTaken: number;
  readonly total_depreciation_cents: number;
  readonly book_value_cents: number;
  readonly status: 'active' | 'disposed';
  readonly disposal_date?: string;
  readonly gain_loss_cents?: number;
}

export const acquired = internal('fa_asset_acquired').of<
  Acquired & { asset_tag: string; monthsTaken: number; total_depreciation_cents: number }
>();
export const created = published(assetCreated);
export const depreciated = published(depreciationPosted);
const disposed = published(assetDisposed);

export const asset = aggregate<Asset>('asset', { notFound: 'ASSET_NOT_FOUND' })
  .startsWith(acquired, ({ streamId, data }) => ({
    asset_id: streamId,
    ...data,
    book_value_cents: data.purchase_cost_cents - data.total_depreciation_cents,
    status: 'active',
  }))
  .on(created)
  .on(depreciated, (state, { data }) => ({
    ...state,
    monthsTaken: monthsBetween(state.in_service_date, data.depreciation_month) + 1,
    total_depreciation_cents: state.total_depreciation_cents + data.depreciation_amount,
    book_value_cents: state.book_value_cents - data.depreciation_amount,
  }))
  .on(disposed, (state, { data }) => ({
    ...state,
    status: 'disposed',
    book_value_cents: 0,
    disposal_date: data.disposal_date,
    gain_loss_cents: data.gain_loss,
  }));

type AssetDecision = Decision<EventOf<typeof asset>>;

export const nextMonthOf = (state: Asset) =>
  state.status === 'active' && state.book_value_cents > state.salvage_value_cents
    ? addMonths(state.in_service_date, state.monthsTaken, 1)
    : undefined;

/** Takes each month up to this one that has not been taken. The month in which an asset enters service counts whole. */
export function depreciate(state: Asset, throughMonth: string): AssetDecision {
  const { asset_id, in_service_date, monthsTaken } = state;
  if (state.status !== 'active') return [];
  const months = Math.max(0, monthsBetween(in_service_date, throughMonth) + 1);
  return scheduleOf(state)
    .slice(monthsTaken, months)
    .flatMap((cents, index) => {
      const month = addMonths(in_service_date, monthsTaken + index, 1);
      const journal_entry_id = derivedId(asset_id, 'depreciation', month);
      return cents === 0
        ? []
        : [depreciated({ asset_id, depreciation_month: month, depreciation_amount: cents, journal_entry_id })];
    });
}

export interface Dispose {
  readonly disposal_date: string;
  readonly disposal_method: (typeof disposalMethods)[number];
  readonly proceeds_cents: number;
}

export function dispose(state: Asset, { disposal_date, disposal_method, proceeds_cents }: Dispose): AssetDecision {
  if (state.status !== 'active') return wrongStatus(state);
  return [
    disposed({
      asset_id: state.asset_id,
      disposal_date,
      disposal_method,
      gain_loss: proceeds_cents - state.book_value_cents,
    }),
  ];
}
