import { type JournalSource, journalEntryPosted, MAX_CENTS } from '@hearth/contracts';
import {
  addDays,
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  internal,
  published,
  refuse,
  serial,
} from '@hearth/platform';
import { sumOf } from '../records/arithmetic.ts';
import { tooMuch } from '../records/guards.ts';
import type { Purpose } from './chart.ts';
import { periodIdOf } from './periods.ts';

export interface Dimensions {
  readonly fund_id?: string;
  readonly department_id?: string;
  readonly project_id?: string;
  readonly site_id?: string;
}

export interface Rule {
  readonly account_id: string;
  readonly department_id?: string;
}

/** Every posting reads this, so it holds nothing that grows with the books. */
export interface Ledger {
  readonly entryCount: number;
  readonly rules: { readonly [Each in Purpose]?: Rule };
  /** The last day of the latest locked period. */
  readonly lockedThrough?: string;
}

export const EMPTY: Ledger = { entryCount: 0, rules: {} };

export const ruleSet = internal('fa_posting_rule_set').of<Rule & { purpose: Purpose }>();
export const locked = internal('fa_periods_locked').of<{ through: string }>();
export const entryPosted = published(journalEntryPosted);

/** An organization's whole journal is one stream: its numbers run without a gap, and no entry can slip past a lock. */
export const ledger = aggregate<Ledger>('ledger')
  .startsWith(ruleSet, ({ data: { purpose, ...rule } }, state = EMPTY) => ({
    ...state,
    rules: { ...state.rules, [purpose]: rule },
  }))
  .startsWith(locked, ({ data }, state = EMPTY) => ({ ...state, lockedThrough: data.through }))
  .startsWith(entryPosted, (_, state = EMPTY) => ({ ...state, entryCount: state.entryCount + 1 }));

type LedgerDecision = Decision<EventOf<typeof ledger>>;

export const ledgerIdOf = (organizationId: string) => derivedId(organizationId, 'ledger');

export const isLocked = ({ lockedThrough }: Ledger, day: string) => lockedThrough !== undefined && day <= lockedThrough;

/** What has happened cannot be refused for being late, so it goes into the first open period. */
export const postingDate = ({ lockedThrough }: Ledger, day: string) =>
  lockedThrough && day <= lockedThrough ? addDays(lockedThrough, 1) : day;

export interface PostedLine extends Dimensions {
  readonly account_id: string;
  /** A debit is positive, and a credit negative. */
  readonly cents: number;
}

export interface Post {
  readonly id: string;
  readonly organizationId: string;
  readonly date: string;
  readonly source: JournalSource;
  readonly documentId: string;
  readonly cause: { readonly id: string; readonly type: string };
  readonly reverses?: string;
  readonly postedBy: string | undefined;
  readonly lines: readonly PostedLine[];
}

export function post(state: Ledger = EMPTY, entry: Post, now: string): LedgerDecision {
  const lines = entry.lines.flatMap(({ cents, ...line }) =>
    cents === 0 ? [] : [{ ...line, debit: Math.max(cents, 0), credit: Math.max(-cents, 0) }],
  );
  const total_debit = sumOf(lines, ({ debit }) => debit);
  const total_credit = sumOf(lines, ({ credit }) => credit);
  if (total_debit !== total_credit || total_debit === 0) return refuse('UNBALANCED_ENTRY');
  if (total_debit > MAX_CENTS) return tooMuch('lines', MAX_CENTS);

  const entry_date = postingDate(state, entry.date);
  return [
    entryPosted({
      journal_entry_id: entry.id,
      entry_number: serial('JE', state.entryCount + 1),
      entry_date,
      document_date: entry_date === entry.date ? undefined : entry.date,
      total_debit,
      total_credit,
      status: 'posted',
      source: entry.source,
      source_document_id: entry.documentId,
      source_event: entry.cause.type,
      source_event_id: entry.cause.id,
      reverses_entry_id: entry.reverses,
      fiscal_period_id: periodIdOf(entry.organizationId, entry_date),
      posted_by: entry.postedBy,
      posted_at: now,
      lines,
    }),
  ];
}

/** Locks a day and all before it, for good. */
export function lock(state: Ledger = EMPTY, through: string): LedgerDecision {
  return isLocked(state, through) ? [] : [locked({ through })];
}
