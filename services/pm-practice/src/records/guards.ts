import { invalid, Refusal, wrongStatus } from '@hearth/platform';

/** Nothing, if the record has one of these statuses. */
export const unless = <Status extends string>(record: { readonly status: Status }, ...allowed: NoInfer<Status>[]) =>
  allowed.includes(record.status) ? undefined : wrongStatus(record);

export const endsBeforeStart = (field: string, first: string, last: string | undefined) =>
  last !== undefined && last < first ? invalid([{ field, problem: 'must not be before the start' }]) : undefined;

/** Throws a guard's refusal, outside a decision. */
export function insist(refusal: Error | undefined): void {
  if (refusal) throw refusal;
}

/** For one step of many that may be refused, before it has appended anything, without stopping the rest. */
export function codeOfRefusal(error: unknown): string {
  if (error instanceof Refusal) return error.code;
  throw error;
}
