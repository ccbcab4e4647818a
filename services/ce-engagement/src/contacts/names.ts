import { revealing } from '@hearth/platform';
import { Type } from 'typebox';
import type { Db } from '../toolkit.ts';

export const ContactName = revealing(Type.String(), 'ce_contact', 'first_name', 'last_name');

export const ofContact = { subjectOf: ({ contact_id }: { contact_id: string }) => contact_id };

/** Adds `contact_name`, unless the person has been erased. */
export async function withNames<Item extends { contact_id: string }>(db: Db, items: readonly Item[]) {
  const people = await db.contacts.findMany({
    where: { contact_id: { in: items.map((item) => item.contact_id) }, last_name: { not: null } },
    select: { contact_id: true, first_name: true, last_name: true },
  });
  const names = new Map(people.map((row) => [row.contact_id, `${row.first_name} ${row.last_name}`]));
  return items.map((item) => ({ ...item, contact_name: names.get(item.contact_id) }));
}
