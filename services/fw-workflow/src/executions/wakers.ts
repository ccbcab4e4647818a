import { fwApprovalCompleted, isSelected, type OpenedEvent, valueAt } from '@hearth/contracts';
import type { Work } from '@hearth/platform';
import type { Values } from '../shapes.ts';
import { type Db, react, timer } from '../toolkit.ts';
import { correlation, correlationIdOf, hear } from './correlation.ts';
import { advance, openRun, settle } from './engine.ts';
import { currentRuns, execution, letThrough } from './execution.ts';
import { admitWaiting, arrangeOpening, gate } from './gate.ts';
import { CARRY_ON, END_WAIT, OPEN_GATE, type StepRef } from './jobs.ts';

// All that moves an execution on after it has stopped, save effects and deadlines.

export const carryOn = timer<{ executionId: string }>(CARRY_ON.name, ({ executionId }, work) =>
  advance(work, executionId),
);

export const endWait = timer<StepRef>(END_WAIT.name, async (ref, work) => {
  const run = openRun(await work.load(execution, ref.executionId), ref);
  await settle(work, ref, { outcome: run?.type === 'wait_for_event' ? 'timeout' : 'done' });
});

export const openGate = timer<{ gateId: string }>(OPEN_GATE.name, async ({ gateId }, work) => {
  const { queue } = await work.load(gate, gateId);
  const { events } = await work.execute(gate, gateId, admitWaiting, undefined);
  const ids = queue.slice(0, events.length);
  await Promise.all(ids.map((id) => work.append(execution, id, letThrough({}))));
  for (const id of ids) await advance(work, id);
  await arrangeOpening(work, gateId);
});

export const resumeAfterApproval = react(fwApprovalCompleted, async ({ payload }, work) => {
  const { request_id, source_id, source_type, decision, completed_by } = payload;
  const state = source_type === 'workflow' ? await work.find(execution, source_id) : undefined;
  const run = state && currentRuns(state).find(({ waitsOn }) => waitsOn === request_id);
  if (!run) return;
  const ref = { executionId: source_id, stepId: run.stepId, round: run.round };
  await settle(work, ref, { outcome: decision, output: { request_id, completed_by } });
});

/** A field of an event by which some workflow waits for it. */
export interface Watch {
  readonly event: string;
  readonly field: string;
}

export async function endWaitsFor(event: OpenedEvent, payload: Values, watch: Watch, work: Work<Db>): Promise<void> {
  const value = valueAt(payload, watch.field);
  if (typeof value !== 'string' || !isSelected(watch.event, event.event, payload)) return;
  const { event_id: eventId, metadata } = event;
  const id = correlationIdOf({ ...watch, equals: value });
  const { state } = await work.start(correlation, id, hear, { eventId, at: metadata.timestamp, payload });
  for (const waiter of state.waiters) {
    const waiting = await work.load(execution, waiter.executionId);
    const isUsed = [waiting, ...waiting.runs].some((each) => each.eventId === eventId);
    if (waiter.since <= metadata.timestamp && !isUsed)
      await settle(work, waiter, { outcome: 'received', output: payload, eventId });
  }
}
