import { ById, Choice, Id, Instant, Label, Shape, Version } from '@hearth/contracts';
import { consumer, type Feature, plainRows, recordOf, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { contact, suppressionsChanged } from '../contacts/contact.ts';
import { ContactName, ofContact, withNames } from '../contacts/names.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { shareSuppression, shareWhenCreated } from './sharing.ts';
import { channels, cover, created, lift, suppression } from './suppression.ts';

const reasons = ['opted_out', 'bounced', 'complaint', 'deceased', 'legal'] as const;
const origins = ['contact', 'staff', 'carrier', 'registry'] as const;
const statuses = ['active', 'lifted'] as const;

const MAX_PER_CONTACT = 20;

const suppressionEntity = collection(
  Shape({
    suppression_id: Id,
    organization_id: Id,
    contact_id: Id,
    contact_name: ContactName,
    channels: Type.Array(Label(channels)),
    reason: Label(reasons),
    source: Label(origins),
    status: Label(statuses),
    created_at: Instant,
    lifted_at: Type.Optional(Instant),
    version: Version,
  }),
  {
    type: 'ce_suppression',
    label: 'Suppression',
    path: '/suppressions',
    idField: 'suppression_id',
    notFound: 'SUPPRESSION_NOT_FOUND',
    permissions: { view: 'ce.suppressions.view', update: 'ce.suppressions.update' },
    ...ofContact,
    table: (db) => db.suppressions,
    present: (rows, db) => withNames(db, plainRows(rows)),
    list: {
      summary: 'List who must not be approached, latest first',
      filters: { contact_id: Id, status: Choice(statuses) },
      orderBy: [{ created_at: 'desc' }],
    },
  },
);

const writing = { method: 'POST', writes: suppressionEntity, response: suppressionEntity.Record } as const;

export const suppressions: Feature = {
  aggregates: [suppression],
  views: [stateView('suppressions', suppression, (state) => [state])],
  entities: [suppressionEntity],
  consumers: [consumer('suppressions', [shareWhenCreated])],
  jobs: [shareSuppression],
  routes: [
    suppressionEntity.list,
    command({
      ...writing,
      path: '/suppressions',
      summary: 'Stop all messages to a contact on these channels',
      permission: 'ce.suppressions.create',
      body: Shape({
        contact_id: Id,
        channels: Type.Array(Choice(channels), { minItems: 1, maxItems: channels.length, uniqueItems: true }),
        reason: Choice(reasons),
        source: Choice(origins),
      }),
      status: 201,
      async handle({ body }, work) {
        const [person, id] = [await work.load(contact, body.contact_id), work.newId()];
        if (person.suppressionIds.length >= MAX_PER_CONTACT)
          throw refuse('TOO_MANY_SUPPRESSIONS', { max_suppressions: MAX_PER_CONTACT });
        await work.append(contact, person.id, suppressionsChanged({ suppressionIds: [...person.suppressionIds, id] }));
        await work.append(suppression, id, created({ ...body, suppression_id: id, created_at: work.now }));
        return recordOf(work, await work.execute(suppression, id, cover, person));
      },
    }),

    command({
      ...writing,
      path: '/suppressions/:id/lift',
      summary: 'Lift a suppression. An address stays suppressed while another covers it',
      permission: 'ce.suppressions.update',
      params: ById,
      target: suppression,
      body: Shape({}),
      async handle({ params: { id } }, work) {
        const outcome = await work.execute(suppression, id, lift, undefined);
        const person = await work.load(contact, outcome.state.contact_id);
        const suppressionIds = person.suppressionIds.filter((each) => each !== id);
        await work.append(contact, person.id, suppressionsChanged({ suppressionIds }));
        work.schedule(shareSuppression, { id });
        return recordOf(work, outcome);
      },
    }),
  ],
};
