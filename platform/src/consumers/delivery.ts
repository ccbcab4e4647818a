import type { OpenedEvent } from '@hearth/contracts';
import { Fault } from '../domain/refusal.ts';
import type { Store } from '../store/store.ts';
import type { Unit } from '../store/unit.ts';
import type { Telemetry } from '../telemetry/telemetry.ts';
import { SpanKind } from '../telemetry/tracing.ts';
import type { Consumer } from './definition.ts';

export interface Delivery {
  readonly event: OpenedEvent;
  readonly traceparent: string | undefined;
}

export interface DeliveryContext {
  readonly store: Store;
  readonly telemetry: Telemetry;
  readonly open: (value: Buffer | null) => Promise<OpenedEvent>;
}

/** Drops a unit whose reactions ran on an event that turned out to have been handled. */
class Repeat extends Fault {}

/** Runs a consumer's reactions to some events of one organization, in order, as one unit. Repeats are skipped. */
export async function deliver(
  { store, telemetry: { tracing, metrics } }: DeliveryContext,
  consumer: Consumer,
  deliveries: readonly Delivery[],
): Promise<void> {
  const organizationId = deliveries[0]?.event.metadata.organization_id;
  if (!organizationId) return;
  const spans = tracing.isExporting
    ? deliveries.map(({ event, traceparent }) =>
        tracing.start(`process ${event.event}`, SpanKind.CONSUMER, traceparent, {
          'messaging.system': 'kafka',
          'messaging.consumer.group.name': consumer.name,
          'messaging.message.id': event.event_id,
        }),
      )
    : [];
  async function handle(unit: Unit, { isHopeful }: { isHopeful: boolean }): Promise<number> {
    const claims = Promise.all(
      deliveries.map(({ event }) =>
        unit.claim({ consumer: consumer.name, event_id: event.event_id, occurred_at: event.metadata.timestamp }),
      ),
    );
    async function react(isNew?: readonly boolean[]): Promise<void> {
      for (const [index, { event, traceparent }] of deliveries.entries()) {
        if (isNew && !isNew[index]) continue;
        const work = unit.work({
          correlationId: event.metadata.correlation_id,
          causationId: event.event_id,
          traceparent: spans[index]?.traceparent ?? traceparent,
        });
        await consumer.reactionTo(event.event)?.handle(event, work);
      }
    }
    if (isHopeful) {
      const reacting = react();
      await Promise.allSettled([claims, reacting]);
      if ((await claims).includes(false)) throw new Repeat();
      await reacting;
    } else await react(await claims);
    return unit.receipts.length;
  }

  let failure: unknown;
  try {
    // Repeats are rare, so reactions first run while the inbox is being read, and share its round trip.
    const run = (isHopeful: boolean) => store.runInBackground(organizationId, (unit) => handle(unit, { isHopeful }));
    const handled = await run(true).catch((error: unknown) =>
      error instanceof Repeat ? run(false) : Promise.reject(error),
    );
    if (handled > 0) metrics.eventsConsumed.add(handled, { consumer: consumer.name, outcome: 'handled' });
    if (handled < deliveries.length)
      metrics.eventsConsumed.add(deliveries.length - handled, { consumer: consumer.name, outcome: 'repeat' });
  } catch (error) {
    throw (failure = error);
  } finally {
    for (const span of spans) span.end(failure);
  }
}
