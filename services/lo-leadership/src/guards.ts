import { addMonths, knownMember, outOfRange, refuse, todayAt, type Work } from '@hearth/platform';

/** Takes each field's user ids. Work is given only to those who can sign in. */
export async function checkUsers(
  { load }: Work,
  fields: Readonly<Record<string, string | readonly string[] | undefined>>,
): Promise<void> {
  for (const [field, ids = []] of Object.entries(fields)) {
    const members = await Promise.all([ids].flat().map((id) => load(knownMember, id)));
    if (members.some(({ isActive, key }) => !isActive || key)) throw refuse('RECORD_INACTIVE', { field });
  }
}

/** Catches a mistyped year: a plan's day is from a year ago to ten years ahead. */
export async function checkDay(work: Work, field: string, day: string | undefined): Promise<void> {
  const today = await todayAt(work, undefined);
  const refusal = day && outOfRange(field, day, addMonths(today, -12), addMonths(today, 120));
  if (refusal) throw refusal;
}
