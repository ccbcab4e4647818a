import { aggregate, type Decision, derivedId, type EventOf, internal } from '@hearth/platform';
import type { Values } from '../shapes.ts';
import type { StepOf } from '../workflows/steps.ts';
import type { StepRef } from './jobs.ts';

export const MAX_WAITERS = 200;

export interface Arrival {
  readonly eventId: string;
  readonly at: string;
  readonly payload: Values;
}

export interface Waiter extends StepRef {
  readonly since: string;
}

/** One value of one field of one kind of event: who waits for it, and its latest arrival. */
export interface Correlation {
  readonly waiters: readonly Waiter[];
  /** Topics are read in no fixed order, so the awaited event can be read before the one that starts the wait. */
  readonly last?: Arrival;
}

export const listed = internal('fw_wait_listed').of<Waiter>();
export const unlisted = internal('fw_wait_unlisted').of<{ executionId: string; stepId: string }>();
export const heard = internal('fw_awaited_event_heard').of<Arrival>();

export const correlation = aggregate<Correlation>('correlation')
  .startsWith(listed, ({ data }, state) => ({ ...state, waiters: [...(state?.waiters ?? []), data] }))
  .startsWith(heard, ({ data }, state) => ({ waiters: state?.waiters ?? [], last: data }))
  .on(unlisted, (state, { data }) => ({
    ...state,
    waiters: state.waiters.filter(
      ({ executionId, stepId }) => executionId !== data.executionId || stepId !== data.stepId,
    ),
  }));

export const correlationIdOf = ({
  event,
  field,
  equals,
}: Pick<StepOf<'wait_for_event'>, 'event' | 'field' | 'equals'>) => derivedId('correlation', event, field, equals);

export const hear = (state: Correlation | undefined, arrival: Arrival): Decision<EventOf<typeof correlation>> =>
  state?.last && (state.last.at > arrival.at || state.last.eventId === arrival.eventId) ? [] : [heard(arrival)];

export const unlist = ({ waiters }: Correlation, { executionId, stepId }: Omit<StepRef, 'round'>) =>
  waiters.some((each) => each.executionId === executionId && each.stepId === stepId)
    ? [unlisted({ executionId, stepId })]
    : [];
