import type { Demographics } from '@hearth/contracts';
import { asDate, plain } from '@hearth/platform';
import type { Db } from '../toolkit.ts';

const MAX_CANDIDATES = 200;

export const traits = ['first_name', 'last_name', 'date_of_birth', 'phone', 'email'] as const;

const lettersOf = (name: string) => (name.normalize('NFKD').match(/[\p{L}\p{N}]/gu) ?? []).join('').toLowerCase();

export const keysOf = (details: Demographics) => ({
  first_key: lettersOf(details.first_name),
  last_key: lettersOf(details.last_name),
  phone_key: details.phone?.replace(/\D/g, '').slice(-10) || undefined,
  date_of_birth: details.date_of_birth,
  email: details.email,
});

type Keys = Partial<ReturnType<typeof keysOf>>;

const KEYS = {
  first_name: 'first_key',
  last_name: 'last_key',
  date_of_birth: 'date_of_birth',
  phone: 'phone_key',
  email: 'email',
} as const;

/** Three of the four traits must agree, so a new surname or a mistyped birthday still matches, and a spouse does not. */
export function sharedTraits(one: Keys, other: Keys) {
  const shared = traits.filter((trait) => one[KEYS[trait]] !== undefined && one[KEYS[trait]] === other[KEYS[trait]]);
  const isReachedAlikeTwice = shared.includes('phone') && shared.includes('email');
  return shared.length - Number(isReachedAlikeTwice) >= 3 ? shared : [];
}

export async function duplicatesOf(db: Db, details: Demographics, exceptId?: string) {
  const keys = keysOf(details);
  const { first_key, last_key } = keys;
  const candidates = await db.patients.findMany({
    where: {
      OR: [{ date_of_birth: asDate(details.date_of_birth) }, { first_key, last_key }],
      patient_id: { not: exceptId },
      merged_into_patient_id: null,
    },
    orderBy: { mrn: 'asc' },
    take: MAX_CANDIDATES,
  });
  return candidates
    .map((row) => ({ patient_id: row.patient_id, mrn: row.mrn, matched_on: sharedTraits(keys, plain(row)) }))
    .filter(({ matched_on }) => matched_on.length > 0);
}
