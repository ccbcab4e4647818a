import { expect, test } from 'vitest';
import { deliveryIn } from './webhooks.ts';

const to = (id) => ({ data: Array.isArray(id) ? id.map((each) => ({ id: each })) : { id } });

test.each([
  ['people.v2.events.campus.updated', {}, ['campuses 7']],
  [
    'people.v2.events.household.updated',
    { relationships: { people: to(['1', '2']) } },
    ['households 7', 'people 1', 'people 2'],
  ],
  ['people.v2.events.address.destroyed', { relationships: { person: to('1') } }, ['addresses 7', 'people 1']],
  ['people.v2.events.email.created', { relationships: { person: to('1') } }, ['people 1']],
  [
    'people.v2.events.person_merger.created',
    { attributes: { person_to_keep_id: 1, person_to_remove_id: 2 } },
    ['people 1', 'people 2'],
  ],
  ['groups.v2.events.event.created', { relationships: { group: to('3') } }, ['events 7', 'groups 3']],
  ['giving.v2.events.donation.created', {}, []],
])('%s names the records to read again', (name, record, expected) => {
  const payload = JSON.stringify({ data: { id: '7', ...record } });
  const { changes } = deliveryIn({ data: [{ id: 'd1', attributes: { name, payload } }] });
  expect(changes.map(({ entity, outsideId }) => `${entity} ${outsideId}`)).toEqual(expected);
});
