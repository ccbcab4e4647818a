import { findEvent, fwEventSchemaUpdated } from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  INSTALLATION,
  internal,
  published,
  refuse,
} from '@hearth/platform';
import type { Watch } from '../executions/wakers.ts';
import type { Trigger } from '../workflows/workflow.ts';

export const MAX_PER_EVENT = 200;
/** Every event is held against each of these. */
export const MAX_PATTERNS = 50;

export interface Listener {
  readonly workflowId: string;
  readonly version: number;
  /** Kept here too, so that a workflow whose condition does not hold is never read. */
  readonly trigger: Trigger;
  /** A workflow is not applied to what happened before it was switched on, however late that event arrives. */
  readonly since: string;
}

/** Who wants one event, or any of the patterns. An event that nobody wants costs the same however many workflows there are. */
export interface Listeners {
  readonly listeners: readonly Listener[];
  /** Never taken away, as an execution of an old version may still be on its way to its wait. */
  readonly watches: readonly Watch[];
  /** The event's version when a workflow was last held to its contract, or when a change was last told. */
  readonly schemaVersion?: number;
}

export const attached = internal('fw_trigger_attached').of<{ listener: Listener; schemaVersion?: number }>();
export const detached = internal('fw_trigger_detached').of<{ workflowId: string }>();
const watched = internal('fw_event_watched').of<Watch>();
export const schemaUpdated = published(fwEventSchemaUpdated);

const NOBODY: Listeners = { listeners: [], watches: [] };

const others = ({ listeners }: Listeners, id: string) => listeners.filter(({ workflowId }) => workflowId !== id);

export const listeners = aggregate<Listeners>('listeners')
  .startsWith(attached, ({ data: { listener, schemaVersion } }, state = NOBODY) => ({
    ...state,
    listeners: [...others(state, listener.workflowId), listener],
    schemaVersion: state.listeners.length > 0 ? state.schemaVersion : schemaVersion,
  }))
  .startsWith(watched, ({ data }, state = NOBODY) => ({ ...state, watches: [...state.watches, data] }))
  .on(detached, (state, { data }) => ({ ...state, listeners: others(state, data.workflowId) }))
  .on(schemaUpdated, (state, { data }) => ({ ...state, schemaVersion: data.new_schema_version }));

type Event = EventOf<typeof listeners>;

export const PATTERNS = derivedId('listeners', '*');

export const listenersId = (selector: string) =>
  selector.includes('*') ? PATTERNS : derivedId('listeners', findEvent(selector)?.name ?? selector);

export function attach(state = NOBODY, { selector, ...listener }: Listener & { selector: string }): Decision<Event> {
  const max_rules = selector.includes('*') ? MAX_PATTERNS : MAX_PER_EVENT;
  if (others(state, listener.workflowId).length >= max_rules)
    return refuse('TOO_MANY_RULES', { field: 'event', max_rules });
  return [attached({ listener, schemaVersion: findEvent(selector)?.version })];
}

export const watch = (state = NOBODY, { event, field }: Watch): Decision<Event> =>
  state.watches.some((each) => each.event === event && each.field === field) ? [] : [watched({ event, field })];

/** A release changed the event, so no user is named. */
export function noteVersion({ schemaVersion }: Listeners, seen: { event: string; version: number }): Decision<Event> {
  if (schemaVersion === undefined || seen.version <= schemaVersion) return [];
  const versions = { old_schema_version: schemaVersion, new_schema_version: seen.version };
  return [schemaUpdated({ event_name: seen.event, ...versions, changed_by: INSTALLATION })];
}
