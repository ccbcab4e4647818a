import { ById, Id, Instant, Line, Shape, Version } from '@hearth/contracts';
import { about, type Feature, mention, plain, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { Value } from 'typebox/value';
import { contact, housed } from '../contacts/contact.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { formed, household, join, leave, Member, rename } from './household.ts';

const Members = Type.Array(Member);

const householdEntity = collection(
  Shape({
    household_id: Id,
    organization_id: Id,
    name: Type.Optional(Line(200)),
    members: Members,
    created_at: Instant,
    version: Version,
  }),
  {
    type: 'ce_household',
    label: 'Household',
    path: '/households',
    idField: 'household_id',
    notFound: 'HOUSEHOLD_NOT_FOUND',
    permissions: { view: 'ce.contacts.view', update: 'ce.contacts.update' },
    hideable: ['name'],
    table: (db) => db.households,
    present: (rows) => rows.map((row) => ({ ...plain(row), members: Value.Parse(Members, row.members) })),
    list: { summary: 'List households', orderBy: [{ name: 'asc' }] },
  },
);

const changing = {
  method: 'POST',
  permission: 'ce.contacts.update',
  params: ById,
  target: household,
  writes: householdEntity,
  response: householdEntity.Record,
} as const;

export const households: Feature = {
  aggregates: [household],
  views: [stateView('households', household, (state) => [state])],
  entities: [householdEntity],
  routes: [
    householdEntity.list,
    command({
      method: 'POST',
      path: '/households',
      summary: 'Form a household',
      permission: 'ce.contacts.create',
      body: Shape({ name: Line(200) }),
      status: 201,
      writes: householdEntity,
      response: householdEntity.Record,
      async handle({ body }, work) {
        const id = work.newId();
        return recordOf(work, await work.append(household, id, formed({}, about(id, body))));
      },
    }),

    command({
      ...changing,
      method: 'PATCH',
      path: '/households/:id',
      summary: 'Rename a household',
      body: Shape({ name: Type.Optional(Line(200)) }),
      handle: async ({ params, body }, work) =>
        recordOf(work, await work.execute(household, params.id, rename, body.name)),
    }),

    command({
      ...changing,
      path: '/households/:id/add-member',
      summary: 'Put a contact in a household, and so take them out of any other',
      body: Member,
      async handle({ params: { id }, body }, work) {
        const { householdId: previous } = await work.load(contact, body.contact_id);
        const outcome = await work.execute(household, id, join, body);
        if (previous && previous !== id) await work.execute(household, previous, leave, body.contact_id);
        await work.append(contact, body.contact_id, housed({ householdId: id }));
        await mention(work, id, [body.contact_id]);
        return recordOf(work, outcome);
      },
    }),

    command({
      ...changing,
      path: '/households/:id/remove-member',
      summary: 'Take a contact out of a household',
      body: Shape({ contact_id: Id }),
      async handle({ params: { id }, body: { contact_id } }, work) {
        const outcome = await work.execute(household, id, leave, contact_id);
        await work.append(contact, contact_id, housed({}));
        return recordOf(work, outcome);
      },
    }),
  ],
};
