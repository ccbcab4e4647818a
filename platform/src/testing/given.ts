import { deepStrictEqual, fail } from 'node:assert';
import { type ErrorCode, type ErrorDetails, encodeBody } from '@hearth/contracts';
import type { Aggregate } from '../domain/aggregate.ts';
import type { Decision, NewEvent } from '../domain/events.ts';
import { Refusal } from '../domain/refusal.ts';

/** A readable UUID for tests: `testId(7)` ends in 7. */
export const testId = (n: number) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;

/** The id of the stream in every `given`. */
export const STREAM_ID = testId(1);
export const NOW = '2026-03-15T12:00:00.000Z';

/** As the store would give it back. */
export const stored = <Value>(value: Value): Value => (value === undefined ? value : JSON.parse(JSON.stringify(value)));

export function checkContract(aggregate: Aggregate, { type, data }: NewEvent): void {
  const contract = aggregate.events.get(type)?.contract;
  const metadata = {
    organization_id: STREAM_ID,
    timestamp: NOW,
    correlation_id: STREAM_ID,
    stream_id: STREAM_ID,
    stream_version: 1,
  };
  if (contract)
    encodeBody(contract, {
      event_id: STREAM_ID,
      event: type,
      event_version: 1,
      publisher: '',
      subscriber: [],
      payload: data,
      metadata,
    });
}

/** Folds as the store does, and fails on what the store would: an event that breaks its contract, or state that JSON loses. */
function fold<State>(aggregate: Aggregate<State>, events: readonly NewEvent[]): State | undefined {
  let state: State | undefined;
  for (const [index, { type, data, personal }] of stored(events).entries()) {
    checkContract(aggregate, { type, data });
    const event = {
      id: testId(9000 + index),
      type,
      data,
      personal: personal?.details,
      streamId: STREAM_ID,
      version: index + 1,
      recordedAt: NOW,
      userId: undefined,
    };
    state = stored(aggregate.evolve(state, event));
  }
  return state;
}

export interface Given<State> {
  readonly state: State | undefined;
  when<Command>(
    decide: (state: State | undefined, command: Command, now: string) => Decision,
    command: Command,
    now?: string,
  ): Then<State>;
}

export interface Then<State> {
  thenEvents(...expected: readonly NewEvent[]): void;
  thenRefused(code: ErrorCode, details?: ErrorDetails): void;
  /** Carries on from the events that were decided. */
  andThen(): Given<State>;
}

/** `given(episode, ...events).when(discharge, command).thenEvents(...)`. Comparisons are exact, in order and in full. */
export function given<State>(aggregate: Aggregate<State>, ...history: readonly NewEvent[]): Given<State> {
  const state = fold(aggregate, history);
  return {
    state,
    when(decide, command, now = NOW) {
      const decision = decide(state, command, now);
      const events = () =>
        decision instanceof Refusal ? fail(`Expected events, but it was refused with ${decision.code}`) : decision;
      return {
        thenEvents(...expected) {
          deepStrictEqual(stored(events()), stored(expected));
          fold(aggregate, [...history, ...events()]);
        },
        thenRefused(code, details) {
          if (!(decision instanceof Refusal))
            fail(`Expected ${code}, but got ${JSON.stringify(decision.map(({ type }) => type))}`);
          deepStrictEqual(decision.code, code);
          if (details) deepStrictEqual(decision.details, details);
        },
        andThen: () => given(aggregate, ...history, ...events()),
      };
    },
  };
}
