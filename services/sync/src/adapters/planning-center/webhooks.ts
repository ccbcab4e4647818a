import { createHmac, timingSafeEqual } from 'node:crypto';
import { parseJson } from '@hearth/platform';
import { at, idAt, listAt, textAt } from '../json.ts';
import type { Change, Remote } from '../manifest.ts';
import { type Entity, relatedIds } from './entities.ts';

export const isSigned: Remote['isSigned'] = (body, headers, secret) => {
  const given = String(headers['x-pco-webhooks-authenticity']);
  return (
    /^[\da-f]{64}$/i.test(given) &&
    timingSafeEqual(Buffer.from(given, 'hex'), createHmac('sha256', secret).update(body).digest())
  );
};

/** By the start of an event's name, the entity that it is about. */
const SUBJECTS = new Map<string, Entity>([
  ['people.v2.events.campus', 'campuses'],
  ['people.v2.events.household', 'households'],
  ['people.v2.events.person', 'people'],
  ['people.v2.events.address', 'addresses'],
  ['groups.v2.events.group', 'groups'],
  ['groups.v2.events.event', 'events'],
]);

/** By the same, the relationships whose records are to be read too: what it is part of, and what it needs. */
const RELATED = new Map<string, readonly [Entity, ...string[]]>([
  ['people.v2.events.household', ['people', 'people']],
  ['people.v2.events.address', ['people', 'person']],
  ['people.v2.events.email', ['people', 'person']],
  ['people.v2.events.phone_number', ['people', 'person']],
  ['people.v2.events.person_merger', ['people', 'person_to_keep', 'person_to_remove']],
  ['groups.v2.events.event', ['groups', 'group']],
]);

function changesIn(delivery: unknown): Change[] {
  const topic = textAt(delivery, 'attributes', 'name')?.replace(/\.\w+$/, '') ?? '';
  const [own, [other, ...relationships] = []] = [SUBJECTS.get(topic), RELATED.get(topic)];
  const payload = at(delivery, 'attributes', 'payload');
  // The payload is JSON within JSON.
  const record = at(typeof payload === 'string' ? parseJson(Buffer.from(payload)) : payload, 'data');
  const id = idAt(record, 'id');
  const related = relationships.flatMap((name) =>
    relatedIds(record, name).concat(idAt(record, 'attributes', `${name}_id`) ?? []),
  );
  return [
    ...(own && id ? [{ entity: own, outsideId: id }] : []),
    ...(other ? related.map((outsideId) => ({ entity: other, outsideId })) : []),
  ];
}

/** Only ids are taken from it. Deliveries come in any order, so each record is then read as it is now. */
export const deliveryIn: Remote['deliveryIn'] = (body) => {
  const deliveries = listAt(body, 'data');
  return { id: deliveries.map((each) => idAt(each, 'id')).join(), changes: deliveries.flatMap(changesIn) };
};
