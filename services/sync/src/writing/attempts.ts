import { ApiError, addMinutes, Fault } from '@hearth/platform';

/** A record that will not be written as it is. The message never quotes it. */
export class Rejection extends Error {
  override readonly name = 'Rejection';
  readonly code: string;
  readonly field: string | undefined;

  constructor(code: string, message: string, field?: string) {
    super(message);
    this.code = code;
    this.field = field;
  }
}

/** Why a pass over a batch stopped early. With no failure, the rest is tried later. */
export interface Halt {
  readonly failure?: string;
}

/** Well inside a job's 25 s, as the calls that are under way must still end. */
const PASS_MS = 8000;
/** How often to wait for a core to hear of what another made a moment ago: about ten minutes. */
const MAX_WAITS = 15;
const MAX_DELAY_SECONDS = 60;

const isInTransit = ({ code, reason }: ApiError) =>
  code === 'CHART_NOT_FOUND' || /^custom_fields\.\w+ is not a custom field/.test(reason);

/** What a failed call to a core means: for this record alone, or for all. A fault of our own is thrown again. */
export function verdictOn(error: unknown, waits: number): Rejection | Halt {
  if (error instanceof Rejection) return error;
  if (!(error instanceof Fault)) throw error;
  if (!(error instanceof ApiError)) return {};
  const { status, code, reason, details } = error;
  if (code === 'QUOTA_EXCEEDED') return { failure: reason };
  if (code === 'ACCESS_DENIED' || code === 'PERMISSION_DENIED') {
    const { permission } = details;
    const lack = typeof permission === 'string' ? `lacks the permission ${permission}` : 'no longer has access';
    return { failure: `The user whom this acts for ${lack}.` };
  }
  const isPassing = status === 500 ? waits < MAX_WAITS : status > 500 || [401, 408, 412, 429].includes(status);
  if (isPassing || (isInTransit(error) && waits < MAX_WAITS)) return {};
  return new Rejection(
    code,
    reason.replace('Send allow_duplicate ', 'Set allow_duplicates '),
    typeof details.field === 'string' ? details.field : undefined,
  );
}

/** For a call that no one record is to blame for. */
export function haltOn(error: unknown, waits: number): Halt {
  const verdict = verdictOn(error, waits);
  return verdict instanceof Rejection ? { failure: verdict.message } : verdict;
}

export interface Pass<Result> {
  /** Of the first items, up to one that is not settled. Any after it that were written are found so the next time. */
  readonly settled: readonly (Result | Rejection)[];
  readonly halt?: Halt;
}

/** Writes items, several at once, for as long as one job may. */
export async function passOver<Item, Result>(
  items: readonly Item[],
  { atOnce, waits }: { readonly atOnce: number; readonly waits: number },
  write: (item: Item) => Promise<Result>,
): Promise<Pass<Result>> {
  const deadline = Date.now() + PASS_MS;
  const results = new Map<number, Result | Rejection>();
  const queue = items.entries();
  let halt: Halt | undefined;

  async function worker(): Promise<void> {
    for (const [index, item] of queue) {
      try {
        results.set(index, await write(item));
      } catch (error) {
        const verdict = verdictOn(error, waits);
        if (verdict instanceof Rejection) results.set(index, verdict);
        else halt ??= verdict;
      }
      if (halt || Date.now() > deadline) return;
    }
  }
  await Promise.all(Array.from({ length: atOnce }, worker));

  const settled: (Result | Rejection)[] = [];
  for (let next = results.get(0); next !== undefined; next = results.get(settled.length)) settled.push(next);
  return { settled, halt };
}

export const afterWaits = (now: string, waits: number) =>
  addMinutes(now, Math.min(MAX_DELAY_SECONDS, 2 ** (waits - 1)) / 60);
