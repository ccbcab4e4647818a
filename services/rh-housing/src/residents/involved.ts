import { Id } from '@hearth/contracts';
import { mention, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { resident } from './resident.ts';

export const Residents = Type.Array(Id, { maxItems: 50, uniqueItems: true });

/** For a record about several residents, sealed under its own id: erasing any of them erases what it says. */
export async function involve(work: Work, recordId: string, residentIds: readonly string[]): Promise<void> {
  const people = await Promise.all(residentIds.map((id) => work.load(resident, id)));
  if (people.some(({ details }) => !details)) throw refuse('PERSON_ERASED');
  await mention(work, recordId, residentIds);
}
