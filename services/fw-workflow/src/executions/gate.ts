import { addMinutes, aggregate, type Decision, derivedId, type EventOf, internal, type Work } from '@hearth/platform';
import { fillText } from '../language/templates.ts';
import type { Values } from '../shapes.ts';
import type { Workflow } from '../workflows/workflow.ts';
import { OPEN_GATE } from './jobs.ts';

export const MAX_QUEUE = 1000;
/** Each may run its first steps in the same unit. */
const MAX_ADMITTED_AT_ONCE = 50;

interface Limits {
  readonly maxConcurrent?: number;
  readonly maxPerMinute?: number;
}

export interface Passage extends Limits {
  readonly gateId: string;
}

/** The executions of one workflow, or of one of its keys. The latest to arrive says what the limits are. */
export interface Gate extends Limits {
  readonly queue: readonly string[];
  readonly inside: readonly string[];
  /** The latest times of admission: as many as one minute may have. */
  readonly admittedAt: readonly string[];
  readonly wakeAt?: string;
}

export const arrived = internal('fw_gate_arrived_at').of<Limits & { executionId: string }>();
export const admitted = internal('fw_gate_passed').of<{ executionId: string }>();
export const left = internal('fw_gate_left').of<{ executionId: string }>();
const wakeSet = internal('fw_gate_wake_set').of<{ wakeAt: string }>();

const without = (ids: readonly string[], id: string) => ids.filter((each) => each !== id);

export const gate = aggregate<Gate>('gate')
  .startsWith(arrived, ({ data: { executionId, maxConcurrent, maxPerMinute } }, state) => ({
    inside: [],
    admittedAt: [],
    ...state,
    maxConcurrent,
    maxPerMinute,
    queue: [...(state?.queue ?? []), executionId],
  }))
  .on(admitted, (state, { data: { executionId }, recordedAt }) => ({
    ...state,
    queue: without(state.queue, executionId),
    inside: state.maxConcurrent ? [...state.inside, executionId] : [],
    admittedAt: state.maxPerMinute ? [...state.admittedAt, recordedAt].slice(-state.maxPerMinute) : [],
  }))
  .on(left, (state, { data: { executionId } }) => ({
    ...state,
    queue: without(state.queue, executionId),
    inside: without(state.inside, executionId),
  }))
  .on(wakeSet, (state, { data }) => ({ ...state, ...data }));

type Event = EventOf<typeof gate>;

/** The key's gate comes first, so that one busy key cannot fill the workflow's places with executions that only wait. */
export function passagesOf(workflowId: string, { limits = {} }: Workflow, scope: () => Values): Passage[] {
  const { key, max_concurrent, max_per_minute, max_concurrent_per_key, max_per_minute_per_key } = limits;
  const passages = [
    {
      gateId: key ? derivedId(workflowId, 'gate', fillText(key, scope())) : '',
      maxConcurrent: max_concurrent_per_key,
      maxPerMinute: max_per_minute_per_key,
    },
    { gateId: workflowId, maxConcurrent: max_concurrent, maxPerMinute: max_per_minute },
  ];
  return passages.filter(({ maxConcurrent, maxPerMinute }) => maxConcurrent ?? maxPerMinute);
}

function roomIn({ maxConcurrent = Infinity, maxPerMinute = Infinity, inside, admittedAt }: Gate, now: string): number {
  const minuteAgo = addMinutes(now, -1);
  return Math.max(
    0,
    Math.min(maxConcurrent - inside.length, maxPerMinute - admittedAt.filter((at) => at > minuteAgo).length),
  );
}

/** No event, if the queue is full. Nobody passes those who already wait. */
export function arrive(
  state: Gate | undefined,
  arrival: Limits & { executionId: string },
  now: string,
): Decision<Event> {
  const { executionId, maxConcurrent, maxPerMinute } = arrival;
  const current = { queue: [], inside: [], admittedAt: [], ...state, maxConcurrent, maxPerMinute };
  if (current.queue.length >= MAX_QUEUE) return [];
  const isFree = current.queue.length === 0 && roomIn(current, now) > 0;
  return [arrived({ executionId, maxConcurrent, maxPerMinute }), ...(isFree ? [admitted({ executionId })] : [])];
}

export const admitWaiting = (state: Gate, _: undefined, now: string) =>
  state.queue
    .slice(0, Math.min(MAX_ADMITTED_AT_ONCE, roomIn(state, now)))
    .map((executionId) => admitted({ executionId }));

export const leave = (state: Gate, executionId: string): Decision<Event> =>
  state.queue.includes(executionId) || state.inside.includes(executionId) ? [left({ executionId })] : [];

/** Has the gate opened when the first in its queue may pass. A gate that is full is opened by whoever leaves it. */
export async function arrangeOpening(work: Work, gateId: string): Promise<void> {
  const state = await work.load(gate, gateId);
  const { queue, admittedAt, maxPerMinute = Infinity } = state;
  if (queue.length === 0) return;
  if (roomIn(state, work.now) > 0) return work.schedule(OPEN_GATE, { gateId });
  const oldest = admittedAt[admittedAt.length - maxPerMinute];
  const wakeAt = oldest && addMinutes(oldest, 1);
  if (!wakeAt || wakeAt <= work.now || wakeAt === state.wakeAt) return;
  await work.append(gate, gateId, wakeSet({ wakeAt }));
  work.schedule(OPEN_GATE, { gateId }, wakeAt);
}
