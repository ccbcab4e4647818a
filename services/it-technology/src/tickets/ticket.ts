import {
  itTicketAnswered,
  itTicketAssigned,
  itTicketCreated,
  itTicketSlaBreached,
  itTicketStatusChanged,
} from '@hearth/contracts';
import {
  about,
  addMinutes,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { ticketsModel } from '../../prisma/generated/models.ts';
import type { Severity } from '../records.ts';

export const categories = ['hardware', 'software', 'network', 'access', 'email', 'other'] as const;
export const openStatuses = ['new', 'in_progress', 'waiting'] as const;
export const ticketStatuses = [...openStatuses, 'resolved', 'closed'] as const;
type Status = (typeof ticketStatuses)[number];

export const MAX_COMMENTS = 200;

export interface Ticket extends Row<ticketsModel> {
  readonly priority: Severity;
  readonly commentCount: number;
  /** Set while the clock for its resolution stands still. */
  readonly pausedAt?: string;
  readonly pausedMs: number;
}

/** The time allowed, from when it was reported. */
export interface Allowance {
  readonly responseMinutes: number;
  readonly resolutionMinutes: number;
}

type Facts = Pick<Ticket, 'ticket_number' | 'category' | 'priority' | 'requester_id' | 'asset_id' | 'reported_at'>;

export const logged = internal('it_ticket_logged')
  .of<Facts & { allowance: Allowance }>()
  .withPersonal<Pick<Ticket, 'subject' | 'description'>>();
export const created = published(itTicketCreated);
export const prioritized = internal('it_ticket_prioritized').of<{ priority: Severity; allowance: Allowance }>();
export const assigned = published(itTicketAssigned);
export const commented = internal('it_ticket_commented')
  .of<{ written_by: string; is_internal: boolean }>()
  .withPersonal<{ text: string }>();
export const answered = published(itTicketAnswered);
export const responded = internal('it_ticket_responded').of<{ at: string }>();
export const clockStopped = internal('it_ticket_clock_stopped').of<{ at: string }>();
export const clockResumed = internal('it_ticket_clock_resumed').of<{ pausedMs: number }>();
export const moved = published(itTicketStatusChanged);
export const breached = published(itTicketSlaBreached);

const later = (instant: string, ms: number) => new Date(Date.parse(instant) + ms).toISOString();

const targetsOf = (reportedAt: string, { responseMinutes, resolutionMinutes }: Allowance, pausedMs: number) => ({
  response_due_at: addMinutes(reportedAt, responseMinutes),
  resolution_due_at: later(addMinutes(reportedAt, resolutionMinutes), pausedMs),
});

export const ticket = aggregate<Ticket>('ticket', { notFound: 'TICKET_NOT_FOUND' })
  .startsWith(logged, ({ streamId, data: { allowance, ...facts }, personal }) => ({
    ticket_id: streamId,
    ...facts,
    ...personal,
    ...targetsOf(facts.reported_at, allowance, 0),
    status: 'new',
    is_response_breached: false,
    is_resolution_breached: false,
    commentCount: 0,
    pausedMs: 0,
  }))
  .on(created)
  .on(prioritized, (state, { data }) => ({
    ...state,
    priority: data.priority,
    ...targetsOf(state.reported_at, data.allowance, state.pausedMs),
  }))
  .on(assigned, (state, { data }) => ({ ...state, assigned_user_id: data.assigned_to_profile_id }))
  .on(commented, (state) => ({ ...state, commentCount: state.commentCount + 1 }))
  .on(answered)
  .on(responded, (state, { data }) => ({ ...state, responded_at: data.at }))
  .on(clockStopped, (state, { data }) => ({ ...state, pausedAt: data.at }))
  .on(clockResumed, (state, { data }) => ({
    ...state,
    pausedAt: undefined,
    pausedMs: state.pausedMs + data.pausedMs,
    resolution_due_at: later(state.resolution_due_at, data.pausedMs),
  }))
  .on(moved, (state, { data: { new_status: status }, recordedAt }) => ({
    ...state,
    status,
    resolved_at: status === 'resolved' || status === 'closed' ? (state.resolved_at ?? recordedAt) : undefined,
  }))
  .on(breached, (state, { data }) =>
    data.sla_response_target ? { ...state, is_response_breached: true } : { ...state, is_resolution_breached: true },
  );

type TicketEvent = EventOf<typeof ticket>;

const named = ({ ticket_id, ticket_number }: Ticket) => ({ ticket_id, ticket_number });

/** The targets that can still be missed. Each is missed at most once. */
export const runningTargets = (state: Ticket) => ({
  response: state.responded_at || state.is_response_breached ? undefined : state.response_due_at,
  resolution: state.pausedAt || state.is_resolution_breached ? undefined : state.resolution_due_at,
});

export function checkTargets(state: Ticket, _: undefined, now: string): TicketEvent[] {
  const { response, resolution } = runningTargets(state);
  const { priority, status, assigned_user_id: assigned_to_profile_id } = state;
  const facts = { ...named(state), priority, status, assigned_to_profile_id };
  return [
    ...(response && response <= now ? [breached({ ...facts, sla_response_target: response })] : []),
    ...(resolution && resolution <= now ? [breached({ ...facts, sla_resolution_target: resolution })] : []),
  ];
}

const firstResponse = (state: Ticket, at: string) => (state.responded_at ? [] : [responded({ at })]);

/** The clock for a resolution runs only while the next step is IT's. */
function transition(state: Ticket, new_status: Exclude<Status, 'new'>, now: string): TicketEvent[] {
  const { pausedAt, requester_id, status: old_status } = state;
  const isRunning = new_status === 'in_progress';
  return [
    ...firstResponse(state, now),
    ...(!isRunning && !pausedAt ? [clockStopped({ at: now })] : []),
    ...(isRunning && pausedAt ? [clockResumed({ pausedMs: Date.parse(now) - Date.parse(pausedAt) })] : []),
    moved({ ...named(state), requester_id, old_status, new_status }),
  ];
}

export function move(state: Ticket, status: Exclude<Status, 'new'>, now: string): Decision<TicketEvent> {
  if (state.status === status) return [];
  return state.status === 'closed' ? wrongStatus(state) : transition(state, status, now);
}

export function assign(state: Ticket, userId: string): Decision<TicketEvent> {
  if (state.status === 'closed') return wrongStatus(state);
  return state.assigned_user_id === userId ? [] : [assigned({ ...named(state), assigned_to_profile_id: userId })];
}

export function prioritize(state: Ticket, change: { priority: Severity; allowance: Allowance }): Decision<TicketEvent> {
  if (state.status === 'closed') return wrongStatus(state);
  return state.priority === change.priority ? [] : [prioritized(change)];
}

export interface Comment {
  readonly text: string;
  readonly by: string;
  /** A reply is the requester's, an answer is IT's to them, and a note is IT's own. */
  readonly kind: 'reply' | 'answer' | 'note';
}

export function comment(state: Ticket, { text, by, kind }: Comment, now: string): Decision<TicketEvent> {
  if (state.status === 'closed') return wrongStatus(state);
  if (state.commentCount >= MAX_COMMENTS) return refuse('LIMIT_REACHED', { maximum: MAX_COMMENTS });
  const written = commented({ written_by: by, is_internal: kind === 'note' }, about(state.ticket_id, { text }));
  if (kind === 'answer')
    return [written, ...firstResponse(state, now), answered({ ...named(state), requester_id: state.requester_id })];
  return kind === 'reply' && state.pausedAt ? [written, ...transition(state, 'in_progress', now)] : [written];
}
