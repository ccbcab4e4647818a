import {
  allows,
  catalogue,
  declarations,
  eventsSelectedBy,
  findEvent,
  type OpenedEvent,
  payloadToJson,
  type Rights,
  readAs,
} from '@hearth/contracts';
import { Refusal } from './refusal.ts';
import { isNotAmong } from './spelling.ts';

/** A payload as the API writes values. Nothing, for an event that is newer than this version's catalogue. */
export function jsonPayloadOf(event: OpenedEvent): Record<string, unknown> | undefined {
  const contract = findEvent(event.event);
  return contract && payloadToJson(contract.fields, readAs(contract, event).payload);
}

/** A core's events tell of all its records, so only those who may view all of them may have its events sent on. */
export const maySeeEventsOf = ({ grants }: Rights, core: string): boolean =>
  allows(grants, `${core}.*.view`) ||
  (declarations.permissions.some((each) => each.startsWith(`${core}.`)) &&
    declarations.permissions.every(
      (each) => !each.startsWith(`${core}.`) || !each.endsWith('.view') || allows(grants, each),
    ));

/** Refuses a name or pattern that selects no event, or one that its author may not see. */
export function checkSelector(field: string, selector: string, rights?: Rights): void {
  const selected = eventsSelectedBy(selector);
  if (selected.length === 0) {
    const problem = isNotAmong(
      selector,
      catalogue.flatMap(({ name, aliases }) => [name, ...aliases]),
      'an event',
    );
    throw new Refusal('UNKNOWN_EVENT', { field }, `${field} ${problem}.`);
  }
  const barred = selected.find(({ publisher }) => rights && !maySeeEventsOf(rights, publisher));
  if (barred) throw new Refusal('ACCESS_DENIED', { field, permission: `${barred.publisher}.*.view` });
}
