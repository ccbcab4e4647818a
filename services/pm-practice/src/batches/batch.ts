import { clearinghouseBatchError, clearinghouseBatchSubmitted } from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  internal,
  published,
  type Row,
  type Work,
  wrongStatus,
} from '@hearth/platform';
import type { batchesModel } from '../../prisma/generated/models.ts';
import { withData } from '../patients/patient.ts';
import { unless } from '../records/guards.ts';
import type { TransactionType } from '../x12/writing.ts';

export const batchStatuses = ['created', 'failed', 'sent', 'accepted', 'rejected', 'withdrawn'] as const;

/** One file for one payer. The file itself is written when it is asked for, and never kept. */
export interface Batch extends Row<batchesModel> {
  readonly transaction_type: TransactionType;
  readonly status: (typeof batchStatuses)[number];
  /** Claims, or the one eligibility check. */
  readonly itemIds: readonly string[];
}

export const opened =
  internal('pm_batch_opened').of<
    Pick<Batch, 'batch_number' | 'transaction_type' | 'payer_id' | 'clearinghouse_id' | 'itemIds'>
  >();
export const sent = internal('pm_batch_sent').of<Pick<Batch, 'record_count'>>();
export const changed = internal('pm_batch_changed').of<Pick<Batch, 'status' | 'error_code'>>();
export const delivered = published(clearinghouseBatchSubmitted);
export const errored = published(clearinghouseBatchError);

export const batch = aggregate<Batch>('batch', { notFound: 'BATCH_NOT_FOUND' })
  .startsWith(opened, ({ streamId, data, recordedAt }) => ({
    batch_id: streamId,
    ...data,
    record_count: data.itemIds.length,
    status: 'created',
    created_at: recordedAt,
  }))
  .on(sent, (state, { data, recordedAt }) => ({
    ...state,
    ...data,
    status: 'sent',
    sent_at: recordedAt,
    error_code: undefined,
  }))
  .on(changed, withData)
  .on(delivered)
  .on(errored);

type BatchDecision = Decision<EventOf<typeof batch>>;

export const isOfClaims = ({ transaction_type }: Batch) => transaction_type.startsWith('837');
export const isUnsent = (state: Batch) => !unless(state, 'created', 'failed');

/** No job is sending it at this moment. */
export const isAtRest = ({ status, clearinghouse_id }: Batch) => status !== 'created' || !clearinghouse_id;

/** The number in `BATCH-000012`, which is also its control number. */
export const controlOf = (reference: string) => Number(/^(?:BATCH-?)?(\d{1,9})$/i.exec(reference)?.[1] ?? 0);

export const batchIdOf = ({ organizationId }: Work, reference: string) =>
  derivedId(organizationId, 'batch', controlOf(reference));

export function send(state: Batch, record_count: number, submitted_at: string): BatchDecision {
  const { batch_id, clearinghouse_id, transaction_type } = state;
  const news = clearinghouse_id
    ? [delivered({ batch_id, clearinghouse_id, transaction_type, record_count, submitted_at })]
    : [];
  return unless(state, 'created', 'failed') ?? [sent({ record_count }), ...news];
}

export function fail(
  state: Batch,
  { status, error_code }: { status: 'failed' | 'rejected'; error_code: string },
): BatchDecision {
  const { batch_id, clearinghouse_id, transaction_type } = state;
  const isNews = clearinghouse_id && error_code !== state.error_code;
  return [
    changed({ status, error_code }),
    ...(isNews ? [errored({ batch_id, clearinghouse_id, transaction_type, error_code })] : []),
  ];
}

export const withdraw = (state: Batch): BatchDecision =>
  isAtRest(state)
    ? (unless(state, 'created', 'failed', 'sent') ?? [changed({ status: 'withdrawn' })])
    : wrongStatus(state);
