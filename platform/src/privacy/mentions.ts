import { aggregate } from '../domain/aggregate.ts';
import { internal } from '../domain/events.ts';
import type { View } from '../domain/view.ts';
import type { Work } from '../domain/work.ts';

const noted = internal('mentions_noted').of<{ ids: string[] }>();

const mentioned = aggregate<readonly string[]>('mentions').startsWith(noted, ({ data }, ids = []) => [
  ...ids,
  ...data.ids,
]);

const view: View<readonly string[]> = {
  table: 'mentions',
  aggregate: mentioned,
  ofState: (mentioned_ids, subject_id) => [{ subject_id, mentioned_ids }],
};

export const mentions = { aggregates: [mentioned], views: [view] };

/** Every UUID anywhere in a value. */
export const idsIn = (value: unknown): string[] => [
  ...new Set(
    JSON.stringify(value ?? null)
      .toLowerCase()
      .match(/[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g),
  ),
];

/** For a record that is sealed under its own id and may be about several people: erasing any of them erases it too. */
export async function mention({ find, append }: Work, subjectId: string, ids: readonly string[]): Promise<void> {
  if (ids.length === 0) return;
  const known = new Set(await find(mentioned, subjectId));
  const fresh = ids.filter((id) => id !== subjectId && !known.has(id));
  if (fresh.length > 0) await append(mentioned, subjectId, noted({ ids: fresh }));
}
