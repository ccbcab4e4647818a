import {
  fwApprovalAssigned,
  fwApprovalCompleted,
  fwApprovalEscalated,
  fwApprovalSubmitted,
  type PayloadOf,
} from '@hearth/contracts';
import { aggregate, internal, published } from '@hearth/platform';
import type { ChainStep } from './chain.ts';

export interface Seat {
  readonly assignment_id: string;
  readonly user_id: string;
  readonly step_number: number;
  /** A seat that came with a role is lost with it. */
  readonly through: 'role' | 'name' | 'delegation' | 'escalation';
  readonly status: 'pending' | 'approved' | 'rejected' | 'delegated';
  readonly decided_at?: string;
  readonly comment?: string;
}

export type NewSeat = Pick<Seat, 'assignment_id' | 'user_id' | 'through'>;

export interface Terms extends PayloadOf<typeof fwApprovalSubmitted> {
  readonly siteId?: string;
  readonly amountCents?: number;
  /** The chain's steps that apply, as they were then. */
  readonly steps: readonly ChainStep[];
}

export interface Request extends Terms {
  /** Missing after an erasure. */
  readonly title?: string;
  readonly status: 'pending' | 'approved' | 'rejected' | 'withdrawn';
  readonly submittedAt: string;
  readonly completedAt?: string;
  /** From 1. The steps opened so far. */
  readonly opened: readonly { readonly needed: number; readonly at: string }[];
  readonly seats: readonly Seat[];
}

export const drafted = internal('fw_approval_drafted').of<Terms>().withPersonal<{ title: string }>();
export const submitted = published(fwApprovalSubmitted);
export const stepOpened = internal('fw_approval_step_opened').of<{ needed: number }>();
export const seated = internal('fw_approval_seated').of<{ seats: readonly NewSeat[] }>();
export const assigned = published(fwApprovalAssigned);
export const answered = internal('fw_approval_answered')
  .of<{ assignmentId: string; status: Seat['status'] }>()
  .withPersonal<{ comment?: string }>();
export const escalated = published(fwApprovalEscalated);
export const completed = published(fwApprovalCompleted);
export const withdrawn = internal('fw_approval_withdrawn').of<object>();

export const request = aggregate<Request>('approval_request', {
  notFound: 'APPROVAL_REQUEST_NOT_FOUND',
  siteOf: ({ siteId }) => siteId,
})
  .startsWith(drafted, ({ data, personal, recordedAt }) => ({
    ...data,
    ...personal,
    status: 'pending',
    submittedAt: recordedAt,
    opened: [],
    seats: [],
  }))
  .on(submitted)
  .on(stepOpened, (state, { data, recordedAt }) => ({
    ...state,
    opened: [...state.opened, { ...data, at: recordedAt }],
  }))
  .on(seated, (state, { data }) => ({
    ...state,
    seats: [
      ...state.seats,
      ...data.seats.map((seat): Seat => ({ ...seat, step_number: state.opened.length, status: 'pending' })),
    ],
  }))
  .on(assigned)
  .on(answered, (state, { data: { assignmentId, status }, personal, recordedAt }) => ({
    ...state,
    seats: state.seats.map((seat) =>
      seat.assignment_id === assignmentId ? { ...seat, ...personal, status, decided_at: recordedAt } : seat,
    ),
  }))
  .on(escalated)
  .on(completed, (state, { data }) => ({ ...state, status: data.decision, completedAt: data.completed_at }))
  .on(withdrawn, (state, { recordedAt }) => ({ ...state, status: 'withdrawn', completedAt: recordedAt }));

/** Where the latest step stands. */
export function standingOf({ steps, opened, seats, submitted_by }: Request) {
  const own = seats.filter(({ step_number }) => step_number === opened.length);
  const pending = own.filter(({ status }) => status === 'pending');
  const step = steps[opened.length - 1];
  const missing = (opened.at(-1)?.needed ?? 0) - own.filter(({ status }) => status === 'approved').length;
  const shortfall = Math.max(0, missing - pending.length);
  return {
    step,
    pending,
    missing,
    shortfall,
    /** Nobody judges their own request, and nobody counts twice. */
    barred: [submitted_by, ...seats.filter((seat) => own.includes(seat) || seat.status === 'approved').map(userOf)],
    /** Whoever gains one of these later may answer too, unless the step is waiting for each of certain people. */
    openRoles: step && (step.mode !== 'all' || shortfall > 0) ? (step.approvers.roles ?? []) : [],
  };
}

export const userOf = ({ user_id }: NewSeat) => user_id;
