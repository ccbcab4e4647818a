import type { FeedEvent } from '@hearth/contracts';
import { CallFailed, derivedId, type JobContext, type Work } from '@hearth/platform';
import { announce } from '../configuration/announce.ts';
import { listen } from '../dispatch/listeners.ts';
import { job } from '../toolkit.ts';
import {
  type Attempt,
  type Delivery,
  delivery,
  deliveryQueue,
  dispatched,
  followed,
  queued,
  recordAttempt,
  tailMoved,
} from './delivery.ts';
import { type Endpoint, endpoint, switchedOff } from './endpoint.ts';
import { messageFor } from './messages.ts';

const queueIdOf = ({ endpointId, event }: Pick<Delivery, 'endpointId' | 'event'>) =>
  derivedId(endpointId, 'queue', event.stream_id);

/** Its id comes from its endpoint and its event, so not even a forced replay sends it again. */
export async function queueDelivery(
  { find, load, append, schedule }: Work,
  endpointId: string,
  event: FeedEvent,
): Promise<void> {
  const [deliveryId, queueId] = [derivedId(endpointId, event.event_id), queueIdOf({ endpointId, event })];
  const [earlier, { tailId } = {}, { kind }] = await Promise.all([
    find(delivery, deliveryId),
    find(deliveryQueue, queueId),
    load(endpoint, endpointId),
  ]);
  // A channel that was told of its own messages would never fall silent.
  if (earlier || (kind !== 'webhook' && event.event === dispatched.type)) return;
  await append(delivery, deliveryId, queued({ endpointId, event }));
  await append(deliveryQueue, queueId, tailMoved({ tailId: deliveryId }));
  if (tailId) await append(delivery, tailId, followed({ nextId: deliveryId }));
  else schedule(deliver, { deliveryId });
}

export async function switchOff(work: Work, id: string, isDeleted?: boolean): Promise<void> {
  await work.append(endpoint, id, switchedOff({ isDeleted }));
  await listen(work, { id, kind: 'endpoint', selectors: [] });
  await announce(work, 'endpoint', id);
}

async function send(
  target: Endpoint,
  event: FeedEvent,
  now: string,
  { outside, signal }: JobContext,
): Promise<Omit<Attempt, 'attempted_at'>> {
  if (!target.is_active || !target.sealed) return { error_code: 'ENDPOINT_OFF' };
  const { body, headers } = messageFor(target, event, now);
  try {
    const { status } = await outside.call(target.sealed.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body,
      signal,
    });
    return { status_code: status };
  } catch (error) {
    if (error instanceof CallFailed) return { error_code: error.code };
    throw error;
  }
}

async function settle(work: Work, deliveryId: string, target: Endpoint, attempt: Attempt): Promise<void> {
  const { state } = await work.execute(delivery, deliveryId, recordAttempt, attempt);
  if (state.status === 'pending') return work.schedule(deliver, { deliveryId }, state.nextAttemptAt);
  if (attempt.status_code === 410)
    await switchOff(work, state.endpointId, (await work.load(endpoint, state.endpointId)).isDeleted);
  const { team_id, team_channel_id: channel_id } = target;
  if (state.status === 'delivered' && team_id && channel_id)
    await work.append(delivery, deliveryId, dispatched({ team_id, channel_id, message_type: state.event.event }));
  if (state.isRedelivery) return;
  if (state.nextId) work.schedule(deliver, { deliveryId: state.nextId });
  else await work.append(deliveryQueue, queueIdOf(state), tailMoved({}));
}

export const deliver = job<{ deliveryId: string }>('deliver', async ({ deliveryId }, context) => {
  const { state, target, now } = await context.inspect(async ({ load, now: at }) => {
    const loaded = await load(delivery, deliveryId);
    return { state: loaded, target: await load(endpoint, loaded.endpointId), now: at };
  });
  if (state.status !== 'pending') return;
  const attempt = { attempted_at: now, ...(await send(target, state.event, now, context)) };
  await context.finish((work) => settle(work, deliveryId, target, attempt));
});
