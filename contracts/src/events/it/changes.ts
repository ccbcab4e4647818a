import { eventsOf } from '../../define/event.ts';
import { oneOf, uuid } from '../../define/fields.ts';
import { serial } from '../../vocabulary/values.ts';

const event = eventsOf('it', 'it_events');

export const itChangeSubmitted = event(
  'it_change_submitted',
  'Someone proposed a change to a system.',
  {
    change_id: uuid,
    change_number: serial,
    change_type: oneOf('standard', 'normal', 'emergency'),
    risk: oneOf('low', 'medium', 'high'),
    requester_id: uuid,
  },
  { withheld: { title: 'text' } },
);
