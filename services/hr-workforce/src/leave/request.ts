import { hrLeaveApproved, hrLeaveRequested } from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { leave_requestsModel } from '../../prisma/generated/models.ts';

export const leaveStatuses = ['pending', 'approved', 'denied', 'cancelled'] as const;

export type LeaveRequest = Row<leave_requestsModel>;

// Why someone is away can tell of their health.
export const requested = published(hrLeaveRequested).withPersonal<{ leave_type: string; note?: string }>();
export const approved = published(hrLeaveApproved);
export const denied = internal('hr_leave_denied').of<object>();
export const cancelled = internal('hr_leave_cancelled').of<object>();

export const leaveRequest = aggregate<LeaveRequest>('leave_request', { notFound: 'LEAVE_REQUEST_NOT_FOUND' })
  .startsWith(requested, ({ data, personal }) => ({ ...data, ...personal, status: 'pending' }))
  .on(approved, (state, { userId }) => ({ ...state, status: 'approved', decided_by: userId }))
  .on(denied, (state, { userId }) => ({ ...state, status: 'denied', decided_by: userId }))
  .on(cancelled, (state) => ({ ...state, status: 'cancelled' }));

type LeaveDecision = Decision<EventOf<typeof leaveRequest>>;

export function decide(
  state: LeaveRequest,
  { by, decision }: { by: string; decision: 'approved' | 'denied' },
): LeaveDecision {
  const { leave_request_id, employee_id, start_date, end_date } = state;
  if (by === employee_id) return refuse('OWN_RECORD');
  if (state.status !== 'pending') return wrongStatus(state);
  return [decision === 'approved' ? approved({ leave_request_id, employee_id, start_date, end_date }) : denied({})];
}

/** Leave that has begun stays on the record. */
export function cancel(state: LeaveRequest, today: string): LeaveDecision {
  if (state.status === 'approved' && state.start_date < today) return wrongStatus({ status: 'begun' });
  return state.status === 'pending' || state.status === 'approved' ? [cancelled({})] : wrongStatus(state);
}
