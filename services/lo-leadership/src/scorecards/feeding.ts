import { findEvent, isSelected, type OpenedEvent, type Rights } from '@hearth/contracts';
import {
  aggregate,
  checkSelector,
  dayIn,
  derivedId,
  Fault,
  internal,
  invalid,
  isNotAmong,
  jsonPayloadOf,
  knownSite,
  refuse,
  startOfDay,
  timeZoneOf,
  type Work,
} from '@hearth/platform';
import { reactToAll, timer } from '../toolkit.ts';
import { record, toHundredths } from './figure.ts';
import { type Feed, type Metric, metric } from './metric.ts';
import { shift, startOf } from './periods.ts';

const MAX_METRICS_PER_EVENT = 50;

const listening = internal('lo_listeners_set').of<{ metricIds: readonly string[] }>();

/** The metrics that one kind of event feeds. */
export const listeners = aggregate<readonly string[]>('listeners').startsWith(listening, ({ data }) => data.metricIds);

const listenersId = (event: string) => derivedId('listeners', findEvent(event)?.name ?? event);

const counted = internal('lo_event_counted').of<object>();

/** Marks an event as counted, so that a replay adds nothing. */
export const countedEvent = aggregate<true>('counted_event').startsWith(counted, () => true);

const KINDS = { sum_field: ['money', 'int', 'decimal'], where_field: ['enum', 'code', 'uuid', 'boolean', 'int'] };

/** A figure tells of the events behind it, so only someone who may see those can set up its feed. */
export function checkFeed(feed: Feed, rights: Rights): void {
  checkSelector('feed.event', feed.event, rights);
  const fields = Object.entries(findEvent(feed.event)?.fields ?? {});
  for (const part of ['sum_field', 'where_field'] as const) {
    const [chosen, fitting] = [
      feed[part],
      fields.flatMap(([name, { type }]) => (KINDS[part].includes(type.kind) ? [name] : [])),
    ];
    if (chosen && !fitting.includes(chosen))
      throw invalid([{ field: `feed.${part}`, problem: isNotAmong(chosen, fitting, 'a suitable field of the event') }]);
  }
  if ((feed.where_field === undefined) !== (feed.where_value === undefined))
    throw invalid([{ field: 'feed.where_value', problem: 'goes with where_field' }]);
}

/** Closes a fed metric's period, and sets itself for the next. */
export const closePeriod = timer<{ metricId: string; start: string }>(
  'close_period',
  async ({ metricId, start }, work) => {
    const state = await work.load(metric, metricId);
    if (!state.is_active) return;
    await record(work, { metric: state, period_start: start, kind: 'closed' });
    await closeWhenOver(work, state, shift(state.period, start, 1));
  },
);

async function closeWhenOver(work: Work, { metric_id, period }: Metric, start: string): Promise<void> {
  const endsAt = startOfDay(await timeZoneOf(work, undefined), shift(period, start, 1));
  work.schedule(closePeriod, { metricId: metric_id, start }, endsAt);
}

export async function startFeed(work: Work, state: Metric, { event, site_id }: Feed): Promise<void> {
  if (site_id) await work.load(knownSite, site_id);
  const others = (await work.find(listeners, listenersId(event))) ?? [];
  if (others.length >= MAX_METRICS_PER_EVENT)
    throw refuse('LIMIT_REACHED', { field: 'feed.event', maximum: MAX_METRICS_PER_EVENT });
  await work.append(listeners, listenersId(event), listening({ metricIds: [...others, state.metric_id] }));
  await closeWhenOver(work, state, state.firstPeriod);
}

export const stopFeed = ({ execute }: Work, metricId: string, { event }: Feed) =>
  execute(
    listeners,
    listenersId(event),
    (ids) => [listening({ metricIds: ids.filter((id) => id !== metricId) })],
    undefined,
  );

type Heard = Pick<OpenedEvent, 'event' | 'metadata'> & { readonly payload: Record<string, unknown> };

/** What an event adds to a metric, in hundredths. Nothing, if the feed passes it by. */
export function shareOf({ feed, since }: Metric, { event, metadata, payload }: Heard): number | undefined {
  if (!feed || metadata.timestamp < since || !isSelected(feed.event, event, payload)) return undefined;
  if (feed.site_id && feed.site_id !== metadata.site_id) return undefined;
  if (feed.where_field && String(payload[feed.where_field]) !== feed.where_value) return undefined;
  const value = feed.sum_field ? payload[feed.sum_field] : 1;
  return typeof value === 'number' ? toHundredths(value) : undefined;
}

export const feedMetrics = reactToAll(async (event, work) => {
  const metricIds = (await work.find(listeners, listenersId(event.event))) ?? [];
  if (metricIds.length === 0 || (await work.find(countedEvent, event.event_id))) return;
  const payload = jsonPayloadOf(event);
  if (!payload) throw new Fault(`A metric waits for ${event.event}, which this version does not know`);
  await work.append(countedEvent, event.event_id, counted({}));
  const day = dayIn(await timeZoneOf(work, undefined), event.metadata.timestamp);
  for (const state of await Promise.all(metricIds.map((id) => work.load(metric, id)))) {
    const hundredths = shareOf(state, { ...event, payload });
    if (hundredths !== undefined)
      await record(work, { metric: state, period_start: startOf(state.period, day), kind: 'fed', hundredths });
  }
});
