import { pmWriteOffRequested, writeOffApproved } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row, refuse } from '@hearth/platform';
import type { write_offsModel } from '../../prisma/generated/models.ts';
import { unless } from '../records/guards.ts';

export const writeOffReasons = ['bad_debt', 'timely_filing', 'no_authorization', 'charity', 'other'] as const;
export const writeOffStatuses = ['pending', 'approved', 'rejected', 'lapsed'] as const;

export interface WriteOff extends Row<write_offsModel> {
  readonly status: (typeof writeOffStatuses)[number];
}

export const proposed = internal('pm_write_off_proposed')
  .of<Pick<WriteOff, 'claim_id' | 'amount_cents' | 'reason_code' | 'requested_by'>>()
  .withPersonal<Pick<WriteOff, 'note'>>();
export const requested = published(pmWriteOffRequested);
/** With no request, the chain of approvers has handed it back. */
export const referred = internal('pm_write_off_referred').of<{ requestId?: string }>();
export const decided = internal('pm_write_off_decided').of<Pick<WriteOff, 'status' | 'decided_by'>>();
export const approved = published(writeOffApproved);

export const writeOff = aggregate<WriteOff>('write_off', { notFound: 'WRITE_OFF_NOT_FOUND' })
  .startsWith(proposed, ({ streamId, data, personal, recordedAt }) => ({
    write_off_id: streamId,
    ...data,
    ...personal,
    status: 'pending',
    requested_at: recordedAt,
  }))
  .on(requested)
  .on(referred, (state, { data }) => ({ ...state, approval_request_id: data.requestId }))
  .on(decided, (state, { data }) => ({ ...state, ...data }))
  .on(approved, (state, { data }) => ({ ...state, amount_cents: data.write_off_amount }));

export interface Verdict {
  readonly isApproved: boolean;
  readonly by: string;
  /** Set when a chain of approvers gave it. */
  readonly requestId?: string;
}

/** Money may have come while it waited, so no more is written off than is still owed. */
export function decide(
  state: WriteOff,
  { isApproved, by, requestId, owedCents }: Verdict & { owedCents: number },
): Decision<EventOf<typeof writeOff>> {
  const { write_off_id, claim_id, reason_code, approval_request_id } = state;
  const refusal = unless(state, 'pending');
  if (refusal) return refusal;
  if (requestId !== approval_request_id) return refuse('IN_APPROVAL_CHAIN', { request_id: approval_request_id });
  if (!isApproved) return [decided({ status: 'rejected', decided_by: by })];
  if (by === state.requested_by) return refuse('SELF_APPROVAL');
  if (owedCents <= 0) return [decided({ status: 'lapsed', decided_by: by })];
  const write_off_amount = Math.min(state.amount_cents, owedCents);
  return [
    decided({ status: 'approved', decided_by: by }),
    approved({
      approval_id: requestId ?? write_off_id,
      payment_id: write_off_id,
      write_off_amount,
      claim_id,
      reason_code,
    }),
  ];
}
