import { eventsOf } from '../../define/event.ts';
import { int, optional, timestamp, uuid } from '../../define/fields.ts';
import { eventName } from '../../vocabulary/values.ts';

const event = eventsOf('fw', 'fw_events');

export const fwEventSchemaUpdated = event(
  'fw_event_schema_updated',
  'An event that rules can use has a new version. A release changes events, so changed_by is the nil UUID.',
  {
    event_name: eventName,
    old_schema_version: int,
    new_schema_version: int,
    changed_by: uuid,
  },
);

export const fwEventDeprecated = event('fw_event_deprecated', 'Rules should stop using an event.', {
  event_name: eventName,
  deprecated_at: timestamp,
  replacement_event: optional(eventName),
  deprecated_by: uuid,
});
