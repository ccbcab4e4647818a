import { pmRemittanceNeedsReview, Shape } from '@hearth/contracts';
import { aggregate, internal, published, type Row } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { remittance_linesModel, remittancesModel } from '../../prisma/generated/models.ts';
import { withData } from '../patients/patient.ts';
import type { Adjustment } from '../x12/read-835.ts';

export const remittanceStatuses = ['posted', 'unbalanced', 'trace_reused', 'dismissed'] as const;
export const lineStatuses = ['waiting', 'posted', 'unmatched', 'unbalanced', 'dismissed'] as const;

export const Adjustments = Type.Array(
  Shape({ group: Type.Optional(Type.String()), reason: Type.String(), amount_cents: Type.Integer() }),
);

/** One payment of an 835. */
export interface Remittance extends Row<remittancesModel> {
  readonly status: (typeof remittanceStatuses)[number];
  readonly provider_adjustments: Static<typeof Adjustments>;
  readonly traceId: string;
}

export const received = internal('pm_remittance_received').of<Omit<Remittance, 'remittance_id' | 'received_at'>>();
export const resolved = internal('pm_remittance_resolved').of<Pick<Remittance, 'status'>>();
export const needsReview = published(pmRemittanceNeedsReview);

export const remittance = aggregate<Remittance>('remittance', { notFound: 'REMITTANCE_NOT_FOUND' })
  .startsWith(received, ({ streamId, data, recordedAt }) => ({
    remittance_id: streamId,
    ...data,
    received_at: recordedAt,
  }))
  .on(resolved, withData)
  .on(needsReview);

/** What a remittance says of one claim. */
export interface RemittanceLine extends Row<remittance_linesModel> {
  readonly status: (typeof lineStatuses)[number];
  readonly adjustments: readonly Adjustment[];
  readonly remark_codes: readonly string[];
}

export const lineRead = internal('pm_remittance_line_read').of<Omit<RemittanceLine, 'line_id'>>();
export const lineResolved = internal('pm_remittance_line_resolved').of<Pick<RemittanceLine, 'status' | 'claim_id'>>();

export const remittanceLine = aggregate<RemittanceLine>('remittance_line', { notFound: 'REMITTANCE_NOT_FOUND' })
  .startsWith(lineRead, ({ streamId, data }) => ({ line_id: streamId, ...data }))
  .on(lineResolved, withData);

export const traced = internal('pm_trace_noted').of<object>();

/** A payer's number for a check or a transfer, once money has been posted under it. */
export const trace = aggregate<object>('trace').startsWith(traced, () => ({}));
