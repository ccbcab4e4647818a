import { eventsOf } from '../../define/event.ts';
import { oneOf, optional, timestamp, uuid } from '../../define/fields.ts';
import { key, serial } from '../../vocabulary/values.ts';

const event = eventsOf('it', 'it_events');

const priority = oneOf('low', 'medium', 'high', 'critical');

export const itTicketCreated = event(
  'it_ticket_created',
  'Someone asked IT for help.',
  {
    ticket_id: uuid,
    ticket_number: serial,
    category: oneOf('hardware', 'software', 'network', 'access', 'email', 'other'),
    priority,
    requester_id: uuid,
  },
  { withheld: { subject: 'text' } },
);

export const itTicketStatusChanged = event('it_ticket_status_changed', 'A ticket moved on.', {
  ticket_id: uuid,
  ticket_number: serial,
  requester_id: uuid,
  old_status: key,
  new_status: key,
});

export const itTicketAssigned = event('it_ticket_assigned', 'A ticket was given to someone to work on.', {
  ticket_id: uuid,
  ticket_number: serial,
  assigned_to_profile_id: uuid,
});

export const itTicketAnswered = event(
  'it_ticket_answered',
  'IT wrote to the person who asked for help.',
  { ticket_id: uuid, ticket_number: serial, requester_id: uuid },
  { withheld: { text: 'text' } },
);

export const itTicketSlaBreached = event(
  'it_ticket_sla_breached',
  'A ticket was not answered or solved in time. It names the one target that was missed.',
  {
    ticket_id: uuid,
    ticket_number: serial,
    priority,
    status: key,
    assigned_to_profile_id: optional(uuid),
    sla_response_target: optional(timestamp),
    sla_resolution_target: optional(timestamp),
  },
  { withheld: { subject: 'text' } },
);
