import type { Db } from '../toolkit.ts';

/** By resident. Someone who has been erased has none. */
export async function namesOf(db: Db, rows: readonly { resident_profile_id: string }[]): Promise<Map<string, string>> {
  const people = await db.residents.findMany({
    where: { resident_profile_id: { in: rows.map((row) => row.resident_profile_id) }, last_name: { not: null } },
    select: { resident_profile_id: true, first_name: true, last_name: true },
  });
  return new Map(people.map((row) => [row.resident_profile_id, `${row.first_name} ${row.last_name}`]));
}
