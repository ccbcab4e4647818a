import { Fault, invalid, refuse, type Work } from '@hearth/platform';

export function actorOf(work: Work): string {
  if (work.userId) return work.userId;
  throw new Fault('A route ran without a user');
}

/** Nothing, if the record has one of these statuses. */
export const unless = <Status extends string>(record: { readonly status: Status }, ...allowed: NoInfer<Status>[]) =>
  allowed.includes(record.status) ? undefined : refuse('INVALID_STATUS', { current_status: record.status });

export const endsBeforeStart = (field: string, first: string, last: string | undefined) =>
  last !== undefined && last < first ? invalid([{ field, problem: 'must not be before the start' }]) : undefined;
