import { pfErasureRequested } from '@hearth/contracts';
import { about, aggregate, type Decision, type EventOf, internal, published, refuse } from '@hearth/platform';

export interface Hold {
  readonly id: string;
  /** The last day that it holds. Without one, it holds until it is released. */
  readonly until?: string;
  readonly reason?: string;
}

interface Confirmation {
  readonly service: string;
  readonly streamCount: number;
  readonly erasedAt: string;
}

/** Whether one person's records must be kept, and how far their erasure has got. One stream, so that neither overtakes the other. */
export interface Person {
  readonly holds: readonly Hold[];
  readonly erasureRequestedAt?: string;
  readonly confirmations: readonly Confirmation[];
}

const NOBODY: Person = { holds: [], confirmations: [] };
const MAX_HOLDS = 100;

export const held = internal('pf_hold_placed').of<Omit<Hold, 'reason'>>().withPersonal<{ reason: string }>();
export const released = internal('pf_hold_released').of<{ id: string }>();
export const requested = published(pfErasureRequested);
export const confirmed = internal('pf_erasure_noted').of<Confirmation>();

export const person = aggregate<Person>('person', { notFound: 'ERASURE_NOT_FOUND' })
  .startsWith(held, ({ data, personal }, state = NOBODY) => ({
    ...state,
    holds: [...state.holds, { ...data, ...personal }],
  }))
  .on(released, (state, { data }) => ({ ...state, holds: state.holds.filter(({ id }) => id !== data.id) }))
  .startsWith(requested, ({ recordedAt }, state = NOBODY) => ({ ...state, erasureRequestedAt: recordedAt }))
  .on(confirmed, (state, { data }) => ({ ...state, confirmations: [...state.confirmations, data] }));

type PersonDecision = Decision<EventOf<typeof person>>;

export function placeHold(
  state: Person = NOBODY,
  { subjectId, reason, ...hold }: Hold & { subjectId: string; reason: string },
): PersonDecision {
  if (state.erasureRequestedAt) return refuse('PERSON_ERASED');
  if (state.holds.length >= MAX_HOLDS) return refuse('TOO_MANY_HOLDS', { max_holds: MAX_HOLDS });
  return [held(hold, about(subjectId, { reason }))];
}

export function releaseHold(state: Person = NOBODY, id: string): PersonDecision {
  return state.holds.some((hold) => hold.id === id) ? [released({ id })] : refuse('HOLD_NOT_FOUND');
}

export const holdsInForce = ({ holds }: Person = NOBODY, today: string) =>
  holds.filter(({ until = today }) => until >= today);

export function requestErasure(
  state: Person = NOBODY,
  { subjectId, today }: { subjectId: string; today: string },
): PersonDecision {
  if (state.erasureRequestedAt) return [];
  const inForce = holdsInForce(state, today);
  if (inForce.length > 0)
    return refuse('RETENTION_HOLD', { holds: inForce.map(({ id, until }) => ({ hold_id: id, until })) });
  return [requested({ subject_id: subjectId })];
}

export function confirm({ confirmations }: Person, confirmation: Confirmation): PersonDecision {
  return confirmations.some(({ service }) => service === confirmation.service) ? [] : [confirmed(confirmation)];
}
