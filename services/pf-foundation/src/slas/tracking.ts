import { type FeedEvent, holds, isSelected } from '@hearth/contracts';
import { aggregate, derivedId, internal, type Work } from '@hearth/platform';
import { minutesAfter } from '../credentials/credential.ts';
import { timer } from '../toolkit.ts';
import { type Definition, definition, type Moment } from './definition.ts';
import { check, complete, instance, nextCheckAt, started } from './instance.ts';

interface Clock {
  readonly running?: { readonly id: string; readonly since: string };
  /** Topics keep no order among them, so a stop may arrive before the start that it follows. */
  readonly stoppedAt?: string;
}

const set = internal('pf_sla_clock_set').of<Clock>();

/** One definition's clock for one record. */
export const clock = aggregate<Clock>('sla_clock').startsWith(set, ({ data }) => data);

async function watch(work: Work, instanceId: string): Promise<void> {
  const { state } = await work.execute(instance, instanceId, check, undefined);
  const at = nextCheckAt(state, work.now);
  if (at) work.schedule(checkSla, { instanceId }, at);
}

export const checkSla = timer<{ instanceId: string }>('check_sla', ({ instanceId }, work) => watch(work, instanceId));

function entityIdIn(
  { event: name, id_field, condition = {} }: Moment,
  { event, payload }: FeedEvent,
): string | undefined {
  const id = payload?.[id_field];
  return isSelected(name, event, payload) && holds(condition, payload) && typeof id === 'string' ? id : undefined;
}

const rising = (numbers: readonly number[] = []) => numbers.toSorted((a, b) => a - b);

async function start(
  work: Work,
  definitionId: string,
  sla: Definition,
  entityId: string,
  { event_id, occurred_at, site_id }: FeedEvent,
) {
  const [clockId, id] = [derivedId(definitionId, entityId), derivedId(definitionId, entityId, event_id)];
  const [{ running, stoppedAt } = {}, earlier] = await Promise.all([
    work.find(clock, clockId),
    work.find(instance, id),
  ]);
  if (running || earlier) return;
  await work.append(
    instance,
    id,
    started({
      definitionId,
      entityType: sla.target_entity_type,
      entityId,
      siteId: site_id,
      startedAt: occurred_at,
      deadlineAt: minutesAfter(occurred_at, sla.target_minutes),
      warningLevels: rising(sla.warning_levels),
      escalations: rising(sla.escalation_minutes),
    }),
  );
  const isOver = stoppedAt !== undefined && stoppedAt >= occurred_at;
  await work.append(clock, clockId, set(isOver ? {} : { running: { id, since: occurred_at } }));
  await (isOver ? work.execute(instance, id, complete, stoppedAt) : watch(work, id));
}

async function stop(work: Work, clockId: string, at: string) {
  const { running } = (await work.find(clock, clockId)) ?? {};
  if (running && running.since > at) return;
  if (running) await work.execute(instance, running.id, complete, at);
  await work.append(clock, clockId, set(running ? {} : { stoppedAt: at }));
}

export async function trackSla(work: Work, definitionId: string, event: FeedEvent): Promise<void> {
  const sla = await work.load(definition, definitionId);
  const stopped = sla.stops_on.map((moment) => entityIdIn(moment, event)).find(Boolean);
  const begun = sla.is_active === false ? undefined : entityIdIn(sla.starts_on, event);
  if (stopped) await stop(work, derivedId(definitionId, stopped), event.occurred_at);
  if (begun) await start(work, definitionId, sla, begun, event);
}
