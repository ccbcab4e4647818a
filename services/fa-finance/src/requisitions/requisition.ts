import { aggregate, internal, type Row } from '@hearth/platform';
import type { requisitionsModel } from '../../prisma/generated/models.ts';

export const requisitionStatuses = ['open', 'ordered', 'cancelled'] as const;

export interface WantedLine {
  readonly item: string;
  readonly quantity: number;
  readonly unit_price_cents: number;
  /** Set if each unit is to be capitalized. It is fixed here, so a later threshold cannot part an asset from its bill. */
  readonly useful_life_months?: number;
}

interface Wanted {
  readonly site_id?: string;
  readonly lines: readonly WantedLine[];
}

/** A purchase that IT has approved, under the id of IT's request. Its lines come a moment after it is opened. */
export interface Requisition extends Row<requisitionsModel>, Partial<Wanted> {}

export const opened = internal('fa_requisition_opened').of<Omit<Row<requisitionsModel>, 'status' | 'po_id'>>();
export const detailed = internal('fa_requisition_detailed').of<Wanted>();
export const ordered = internal('fa_requisition_ordered').of<{ po_id: string }>();
export const cancelled = internal('fa_requisition_cancelled').of<object>();

export const requisition = aggregate<Requisition>('requisition', { notFound: 'REQUISITION_NOT_FOUND' })
  .startsWith(opened, ({ data }) => ({ ...data, status: 'open' }))
  .on(detailed, (state, { data }) => ({ ...state, ...data }))
  .on(ordered, (state, { data }) => ({ ...state, ...data, status: 'ordered' }))
  .on(cancelled, (state) => ({ ...state, status: 'cancelled' }));
