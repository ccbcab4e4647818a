import type { JournalSource } from '@hearth/contracts';
import { Fault, type JobRef, type NewEvent, type Outcome, refuse, type Work } from '@hearth/platform';
import { minus } from '../records/arithmetic.ts';
import { accountIdOf, accountOpened, chosenAccount, ledgerAccount } from './account.ts';
import { chart, type Purpose } from './chart.ts';
import {
  type Dimensions,
  EMPTY,
  isLocked,
  ledger,
  ledgerIdOf,
  type Post,
  type PostedLine,
  post,
  type Rule,
  ruleSet,
} from './ledger.ts';

/** An account, by what it is for or by its id. */
export type Target = Purpose | { readonly account_id: string };

export interface Line extends Dimensions {
  readonly account: Target;
  /** A debit is positive, and a credit negative. */
  readonly cents: number;
}

export interface Entry {
  /** Given where the causing event names its entry. */
  readonly id?: string;
  readonly date: string;
  readonly source: JournalSource;
  readonly documentId: string;
  readonly reverses?: string;
  readonly lines: readonly Line[];
}

export const dimensionsOf = ({ fund_id, department_id, project_id, site_id }: Dimensions): Dimensions => ({
  fund_id,
  department_id,
  project_id,
  site_id,
});

/** Two lines with the same dimensions, so that each fund balances by itself. */
export const pair = (cents: number, debit: Target, credit: Target, where: Dimensions = {}): Line[] => [
  { account: debit, cents, ...dimensionsOf(where) },
  { account: credit, cents: minus(cents), ...dimensionsOf(where) },
];

export const opposite = (lines: readonly Line[]): Line[] =>
  lines.map((line) => ({ ...line, cents: minus(line.cents) }));

/** Runs after each entry that adds to an expense. Rent and its payments never do, and so cost no job. */
export const spendingPosted: JobRef<{ entryId: string }> = { name: 'review_spending' };

export const ledgerOf = async ({ find, organizationId }: Work) =>
  (await find(ledger, ledgerIdOf(organizationId))) ?? EMPTY;

export async function openStandardAccount({ start, organizationId }: Work, purpose: Purpose): Promise<string> {
  const id = accountIdOf(organizationId, chart[purpose].account_number);
  await start(ledgerAccount, id, (existing) => (existing ? [] : [accountOpened(chart[purpose])]), undefined);
  return id;
}

export async function ruleFor(work: Work, purpose: Purpose): Promise<Rule> {
  const rule = (await ledgerOf(work)).rules[purpose];
  if (rule) return rule;
  const account_id = await openStandardAccount(work, purpose);
  await work.append(ledger, ledgerIdOf(work.organizationId), ruleSet({ purpose, account_id }));
  return { account_id };
}

/** The bank account that a user chose, or else the one that the rule for cash names. */
export async function bankAccountId(work: Work, id: string | undefined): Promise<string> {
  if (!id) return (await ruleFor(work, 'cash')).account_id;
  const { cash_category } = await chosenAccount(work, 'bank_account_id', id);
  if (!cash_category) throw refuse('ACCOUNT_NOT_ALLOWED', { field: 'bank_account_id', account_id: id });
  return id;
}

/** For an entry whose date a user picks, and can pick again. */
export async function checkOpen(work: Work, field: string, day: string): Promise<void> {
  const state = await ledgerOf(work);
  if (isLocked(state, day)) throw refuse('PERIOD_LOCKED', { field, locked_through: state.lockedThrough });
}

async function postEntry(work: Work, cause: Post['cause'], entry: Entry) {
  const { organizationId, userId: postedBy } = work;
  const lines: PostedLine[] = [];
  let isSpending = false;
  for (const { account, ...line } of entry.lines) {
    const isByRule = typeof account === 'string';
    const rule: Rule = isByRule ? await ruleFor(work, account) : { account_id: account.account_id };
    const { type } = isByRule ? chart[account] : await work.load(ledgerAccount, rule.account_id);
    isSpending ||= type === 'expense' && line.cents > 0;
    lines.push({ ...line, account_id: rule.account_id, department_id: line.department_id ?? rule.department_id });
  }
  const id = entry.id ?? work.newId();
  const command = { ...entry, id, organizationId, postedBy, cause, lines };
  const { events } = await work.start(ledger, ledgerIdOf(organizationId), post, command);
  if (isSpending) work.schedule(spendingPosted, { entryId: id });
  return events.flatMap((event) => (event.type === 'journal_entry_posted' ? [event.data] : []));
}

/** Posts what each new event calls for, in the same unit of work: a document and its entry exist together or not at all. */
export async function postEach<Event extends NewEvent>(
  work: Work,
  { events, eventIds }: Outcome<unknown, Event>,
  entryFor: (event: Event) => Entry | undefined,
) {
  const posted = [];
  for (const [index, event] of events.entries()) {
    const [entry, id] = [entryFor(event), eventIds[index]];
    if (entry && id) posted.push(...(await postEntry(work, { id, type: event.type }, entry)));
  }
  return posted;
}

/** Posts one entry, as caused by the last event of a decision. */
export async function postFor(work: Work, outcome: Outcome<unknown>, entry: Entry) {
  const [posted] = await postEach(work, outcome, (event) => (event === outcome.events.at(-1) ? entry : undefined));
  if (!posted) throw new Fault('An entry needs an event as its cause');
  return posted;
}
