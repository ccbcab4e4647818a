import { about, type Decision, derivedId, type EventOf, refuse } from '@hearth/platform';
import {
  answered,
  assigned,
  completed,
  escalated,
  type NewSeat,
  type Request,
  type request,
  seated,
  standingOf,
  stepOpened,
  userOf,
  withdrawn,
} from './request.ts';

type Event = EventOf<typeof request>;
export type Candidate = Pick<NewSeat, 'user_id' | 'through'>;

const HOUR_MS = 3_600_000;
/** As many as an event can list. Other holders of the role may still answer; they are just not told. */
const MAX_SEATS = 200;

const seatsFor = ({ request_id }: Request, stepNumber: number, candidates: readonly Candidate[], barred: string[]) =>
  [...new Map(candidates.map((each) => [each.user_id, each])).values()]
    .filter(({ user_id }) => !barred.includes(user_id))
    .slice(0, MAX_SEATS)
    .map((each) => ({ assignment_id: derivedId(request_id, stepNumber, each.user_id), ...each }));

const asking = ({ request_id }: Request, step_number: number, seats: NewSeat[], short: number): Event[] => [
  seated({ seats }),
  assigned({ request_id, step_number, assignee_ids: seats.map(userOf), shortfall: Math.max(0, short - seats.length) }),
];

function ending(state: Request, decision: 'approved' | 'rejected', completed_by: string, completed_at: string): Event {
  const { request_id, chain_id, submitted_by, source_type, source_id } = state;
  return completed({
    request_id,
    chain_id,
    decision,
    submitted_by,
    completed_by,
    source_type,
    source_id,
    completed_at,
  });
}

export function openNextStep(state: Request, candidates: readonly Candidate[]): Decision<Event> {
  const step = state.steps[state.opened.length];
  if (!step) return [];
  const number = state.opened.length + 1;
  const approvers = state.seats.filter(({ status }) => status === 'approved').map(userOf);
  const seats = seatsFor(state, number, candidates, [state.submitted_by, ...approvers]);
  // A step that has nobody to ask waits for somebody. It never passes by itself.
  const needed = step.mode === 'all' ? Math.max(1, seats.length) : (step.quorum ?? 1);
  return [stepOpened({ needed }), ...asking(state, number, seats, needed)];
}

export interface Actor {
  readonly userId: string;
  /** Whether they hold one of the step's roles now. */
  readonly holdsRole: boolean;
}

/** The actor's seat, with the event that gives it to them if they came by the role after the step opened. */
function seatOf(state: Request, { userId, holdsRole }: Actor) {
  if (state.status !== 'pending') return refuse('APPROVAL_NOT_PENDING');
  if (userId === state.submitted_by) return refuse('SELF_APPROVAL');
  const { pending, barred, openRoles } = standingOf(state);
  const held = pending.find(({ user_id }) => user_id === userId);
  if (held && (holdsRole || held.through !== 'role')) return { seat: held, joining: [] };
  const [seat] = seatsFor(state, state.opened.length, [{ user_id: userId, through: 'role' }], barred);
  if (!seat || !holdsRole || openRoles.length === 0) return refuse('NOT_AN_APPROVER');
  return { seat, joining: [seated({ seats: [seat] })] };
}

const remark = ({ request_id, title }: Request, comment: string | undefined) =>
  title === undefined ? undefined : about(request_id, { comment });

export function answer(
  state: Request,
  { decision, comment, ...actor }: Actor & { readonly decision: 'approved' | 'rejected'; readonly comment?: string },
  now: string,
): Decision<Event> {
  const place = seatOf(state, actor);
  if (!('seat' in place)) return place;
  const { step, pending, missing } = standingOf(state);
  const others = pending.filter(({ user_id }) => user_id !== actor.userId).length;
  const isOver =
    decision === 'approved'
      ? missing === 1 && state.opened.length === state.steps.length
      : step?.mode !== 'quorum' || others < missing;
  return [
    ...place.joining,
    answered({ assignmentId: place.seat.assignment_id, status: decision }, remark(state, comment)),
    ...(isOver ? [ending(state, decision, actor.userId, now)] : []),
  ];
}

export function delegate(
  state: Request,
  { toUserId, comment, ...actor }: Actor & { readonly toUserId: string; readonly comment?: string },
): Decision<Event> {
  const place = seatOf(state, actor);
  if (!('seat' in place)) return place;
  const { barred, shortfall } = standingOf(state);
  const number = state.opened.length;
  const seats = seatsFor(state, number, [{ user_id: toUserId, through: 'delegation' }], [...barred, actor.userId]);
  if (seats.length === 0) return refuse('APPROVER_NOT_ELIGIBLE', { field: 'user_id' });
  return [
    ...place.joining,
    answered({ assignmentId: place.seat.assignment_id, status: 'delegated' }, remark(state, comment)),
    ...asking(state, number, seats, shortfall + 1 - place.joining.length),
  ];
}

/** More people may answer. Those who were asked still may, and the step needs as many approvals as before. */
export function escalate(
  state: Request,
  { reason, userIds }: { readonly reason: 'timeout' | 'manual'; readonly userIds: readonly string[] },
  now: string,
): Decision<Event> {
  if (state.status !== 'pending') return refuse('APPROVAL_NOT_PENDING');
  const { step, pending, barred, shortfall } = standingOf(state);
  const candidates = userIds.map((user_id): Candidate => ({ user_id, through: 'escalation' }));
  const seats = seatsFor(state, state.opened.length, candidates, barred);
  if (reason === 'manual' && seats.length < userIds.length)
    return refuse('APPROVER_NOT_ELIGIBLE', { field: 'user_ids' });
  const hoursOpen = (Date.parse(now) - Date.parse(state.opened.at(-1)?.at ?? now)) / HOUR_MS;
  const hours_overdue = Math.round(Math.max(0, hoursOpen - (step?.timeout_hours ?? hoursOpen)) * 100) / 100;
  return [
    ...pending.map(({ assignment_id, user_id }) =>
      escalated({
        request_id: state.request_id,
        assignment_id,
        original_assignee_id: user_id,
        escalated_to_id: seats[0]?.user_id,
        reason,
        hours_overdue,
      }),
    ),
    ...asking(state, state.opened.length, seats, shortfall),
  ];
}

/** Whatever waits for the answer is told no. */
export function withdraw(state: Request, userId: string, now: string): Decision<Event> {
  if (userId !== state.submitted_by) return refuse('ACCESS_DENIED', { reason: 'Only its submitter may withdraw it.' });
  if (state.status !== 'pending') return refuse('APPROVAL_NOT_PENDING');
  return [ending(state, 'rejected', userId, now), withdrawn({})];
}

/** For a request whose answer nothing waits for any more. */
export const abandon = (state: Request): Decision<Event> => (state.status === 'pending' ? [withdrawn({})] : []);
