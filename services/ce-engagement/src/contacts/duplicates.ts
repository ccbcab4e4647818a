import { plain } from '@hearth/platform';
import type { Db } from '../toolkit.ts';
import type { Details } from './contact.ts';

export const MAX_DUPLICATES = 20;

export const matchReasons = ['email', 'phone', 'name_and_birth'] as const;

/** Case, accents, spaces and punctuation are what people type differently from one day to the next. */
const folded = (name: string) =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

export const keysOf = ({ first_name, last_name, phone, email, date_of_birth }: Details) => ({
  name_key: `${folded(first_name)} ${folded(last_name)}`,
  // The last ten digits, so that a country code makes no difference.
  phone_key: phone?.replace(/\D/g, '').slice(-10),
  email,
  date_of_birth,
});

type Keys = Partial<ReturnType<typeof keysOf>>;

export function compare(one: Keys, other: Keys) {
  const share = (key: keyof Keys) => one[key] !== undefined && one[key] === other[key];
  const matches = {
    email: share('email'),
    phone: share('phone_key'),
    name_and_birth: share('name_key') && share('date_of_birth'),
  };
  const birthsDiffer = one.date_of_birth && other.date_of_birth && !share('date_of_birth');
  return {
    matched_on: matchReasons.filter((reason) => matches[reason]),
    // Families share addresses and numbers, and a parent and a child may share a name as well.
    is_same_person: share('name_key') && (matches.email || matches.phone) && !birthsDiffer,
  };
}

/** Contacts who may be this person, oldest first. */
export async function duplicatesOf(db: Db, details: Details, exceptId?: string) {
  const keys = keysOf(details);
  const { email, phone_key, name_key, date_of_birth } = keys;
  const OR = [
    ...(email ? [{ email }] : []),
    ...(phone_key ? [{ phone_key }] : []),
    ...(date_of_birth ? [{ name_key, date_of_birth: new Date(date_of_birth) }] : []),
  ];
  if (OR.length === 0) return [];
  const rows = await db.contacts.findMany({
    where: { OR, contact_id: { not: exceptId } },
    orderBy: { contact_id: 'asc' },
    take: MAX_DUPLICATES,
  });
  return rows.map((row) => ({ contact_id: row.contact_id, ...compare(keys, plain(row)) }));
}
