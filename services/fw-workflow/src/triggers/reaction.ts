import { isSelected, type OpenedEvent, valueAt } from '@hearth/contracts';
import { derivedId, Fault, jsonPayloadOf, type Work } from '@hearth/platform';
import { startChainOn } from '../approvals/start.ts';
import { ancestryOf, startExecution } from '../executions/start.ts';
import { endWaitsFor } from '../executions/wakers.ts';
import type { Values } from '../shapes.ts';
import { type Db, reactToAll } from '../toolkit.ts';
import { selectorOf, workflows } from '../workflows/workflow.ts';
import { type Listener, listeners, listenersId, noteVersion, PATTERNS } from './listeners.ts';
import { matchOf } from './matching.ts';
import { planFor } from './timers.ts';

async function fire(work: Work<Db>, event: OpenedEvent, { workflowId, version, trigger }: Listener, data: Values) {
  const { event_id, metadata } = event;
  const { timestamp: occurred_at, user_id, site_id } = metadata;
  const [ancestry, revision] = await Promise.all([
    ancestryOf(work, [metadata.correlation_id, data.execution_id, data.source_id]),
    workflows.at(work, workflowId, version),
  ]);
  const origin = {
    ...ancestry,
    triggerType: trigger.type,
    event: event.event,
    eventId: event_id,
    sourceStreamId: metadata.stream_id,
    triggeredBy: user_id,
    siteId: site_id,
    since: occurred_at,
  };
  const input = { trigger: data, event: { id: event_id, name: event.event, occurred_at, user_id, site_id } };
  if (trigger.type === 'date')
    return planFor(work, workflowId, trigger, valueAt(data, trigger.date_field), origin, input);
  return startExecution(work, derivedId(workflowId, event_id), revision, origin, input);
}

/** The one path by which an event starts a workflow, ends a wait or starts a chain of approvers. */
export const onEveryEvent = reactToAll(async (event, work) => {
  const { event: name, event_version: version, metadata } = event;
  const [own, byPattern] = await Promise.all([
    work.find(listeners, listenersId(name)),
    work.find(listeners, PATTERNS),
    startChainOn(event, work),
  ]);
  const candidates = [...(own?.listeners ?? []), ...(byPattern?.listeners ?? [])].filter(
    ({ trigger, since }) => since <= metadata.timestamp && isSelected(selectorOf(trigger) ?? '', name),
  );
  const watches = own?.watches ?? [];
  if (candidates.length + watches.length === 0) return;
  const payload = jsonPayloadOf(event);
  if (!payload) throw new Fault(`Workflows wait for ${name}, which this version does not know`);

  if (own?.listeners.length) await work.execute(listeners, listenersId(name), noteVersion, { event: name, version });
  for (const watch of watches) await endWaitsFor(event, payload, watch, work);
  // Side by side, so that their reads share round trips. Each appends to an execution of its own.
  await Promise.all(
    candidates.map(async (listener) => {
      const data = await matchOf(work, listener.trigger, name, payload);
      if (data) await fire(work, event, listener, data);
    }),
  );
});
