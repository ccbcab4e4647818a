import { ById, Email, Id, Label, OrNull, Page, paging, Shape, Version } from '@hearth/contracts';
import {
  containing,
  customFilter,
  type Feature,
  type Outcome,
  pageOf,
  plain,
  refuse,
  revealing,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { Value } from 'typebox/value';
import type { contactsModel } from '../../prisma/generated/models.ts';
import { campus } from '../community/campuses.ts';
import { followContact } from '../suppressions/sharing.ts';
import { command, entity, query, route, stateView } from '../toolkit.ts';
import { Address, add, type Contact, contact, correct, Details, Phone, placed } from './contact.ts';
import { duplicatesOf, keysOf, matchReasons } from './duplicates.ts';

const { Optional } = Type;

const rowOf = ({ id, details, householdId, campusId }: Contact) => ({
  contact_id: id,
  ...details,
  ...(details && keysOf(details)),
  addresses: details?.addresses ?? [],
  household_id: householdId,
  campus_id: campusId,
});

const Addresses = Type.Array(Address);
const toContact = (row: contactsModel) => ({ ...plain(row), addresses: Value.Parse(Addresses, row.addresses) });

const answer = ({ organizationId }: Work, { state, version }: Outcome<Contact>) => ({
  ...rowOf(state),
  organization_id: organizationId,
  version,
});

/** Null takes them from their campus, and nothing leaves them where they are. */
async function place(work: Work, id: string, campusId: string | null | undefined) {
  if (campusId) await work.load(campus, campusId);
  const details = { campusId: campusId ?? undefined };
  const isMove = campusId !== undefined && details.campusId !== (await work.load(contact, id)).campusId;
  return answer(work, await work.append(contact, id, ...(isMove ? [placed({}, { subjectId: id, details })] : [])));
}

const contactEntity = entity(
  Shape({
    contact_id: Id,
    organization_id: Id,
    ...Type.Partial(Details).properties,
    household_id: Optional(Id),
    campus_id: Optional(Id),
    version: Version,
  }),
  {
    type: 'ce_contact',
    label: 'Contact',
    path: '/contacts',
    idField: 'contact_id',
    notFound: 'CONTACT_NOT_FOUND',
    permissions: { view: 'ce.contacts.view', update: 'ce.contacts.update' },
    hideable: ['first_name', 'last_name', 'date_of_birth', 'email', 'phone', 'addresses'],
    auditsReads: true,
    find: (contact_id, { read }) =>
      read((db) => db.contacts.findFirst({ where: { contact_id } })).then((row) => row && toContact(row)),
  },
);

export const contacts: Feature = {
  aggregates: [contact],
  views: [stateView('contacts', contact, (state) => [rowOf(state)])],
  entities: [contactEntity],
  routes: [
    command({
      method: 'POST',
      path: '/contacts',
      summary: 'Add a contact, unless they seem to exist',
      permission: 'ce.contacts.create',
      body: Shape({ ...Details.properties, campus_id: Optional(Id), allow_duplicate: Optional(Type.Boolean()) }),
      status: 201,
      writes: contactEntity,
      response: contactEntity.Record,
      async handle({ body: { allow_duplicate, campus_id, ...details } }, work) {
        const id = work.newId();
        const alike = allow_duplicate ? [] : await work.query(`like ${id}`, (db) => duplicatesOf(db, details));
        if (alike.length > 0) throw refuse('DUPLICATE_CONTACT', { contact_ids: alike.map((each) => each.contact_id) });
        await work.start(contact, id, add, { id, details });
        return place(work, id, campus_id);
      },
    }),

    command({
      method: 'PATCH',
      path: '/contacts/:id',
      summary: "Correct a contact's details. A list of addresses replaces the old one",
      permission: 'ce.contacts.update',
      params: ById,
      target: contact,
      body: Shape({
        ...Type.Partial(Details).properties,
        email: Optional(OrNull(Email)),
        phone: Optional(OrNull(Phone)),
        campus_id: Optional(OrNull(Id)),
      }),
      writes: contactEntity,
      response: contactEntity.Record,
      async handle({ params, body: { campus_id, ...correction } }, work) {
        const outcome = await work.execute(contact, params.id, correct, correction);
        await followContact(work, outcome.state);
        return place(work, params.id, campus_id);
      },
    }),

    query({
      path: '/contacts',
      summary: 'List contacts, or find them by name',
      permission: 'ce.contacts.view',
      query: Shape({
        search: revealing(Type.String({ maxLength: 200 }), 'ce_contact', 'first_name', 'last_name'),
        household_id: Optional(Id),
        ...contactEntity.filter,
        ...paging,
      }),
      response: Page({ contacts: Type.Array(contactEntity.Record) }),
      async handle({ query }, db) {
        const { window, counts } = pageOf(query);
        const named = (query.search?.match(/\S+/g) ?? [])
          .map(containing)
          .map((word) => ({ OR: [{ first_name: word }, { last_name: word }] }));
        const where = { household_id: query.household_id, AND: named, ...customFilter(query) };
        const rows = await db.contacts.findMany({
          where,
          orderBy: [{ last_name: 'asc' }, { first_name: 'asc' }, { contact_id: 'asc' }],
          ...window,
        });
        return { contacts: rows.map(toContact), ...counts(await db.contacts.count({ where })) };
      },
    }),

    route({
      method: 'GET',
      path: '/contacts/:id/duplicates',
      summary: 'List the contacts who may be the same person',
      permission: 'ce.contacts.view',
      params: ById,
      response: Shape({
        duplicates: Type.Array(
          Shape({ contact_id: Id, matched_on: Type.Array(Label(matchReasons)), is_same_person: Type.Boolean() }),
        ),
      }),
      async handle({ params: { id } }, { inspect, read }) {
        const { details } = await inspect(({ load }) => load(contact, id));
        return { duplicates: details ? await read((db) => duplicatesOf(db, details, id)) : [] };
      },
    }),
  ],
};
