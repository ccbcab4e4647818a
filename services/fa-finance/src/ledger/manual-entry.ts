import { about, aggregate, type Decision, type EventOf, internal, mention, refuse, type Work } from '@hearth/platform';
import { checkDimensions } from '../dimensions/checking.ts';
import { minus } from '../records/arithmetic.ts';
import { pastDate } from '../records/guards.ts';
import { chosenAccount } from './account.ts';
import type { PostedLine } from './ledger.ts';
import { checkOpen, postFor } from './posting.ts';

interface Written {
  readonly entry_date: string;
  readonly lines: readonly PostedLine[];
  readonly reverses_entry_id?: string;
}

/** What someone typed. It has the entry's id, and a stream of its own so that the journal's holds nothing personal. */
export interface ManualEntry extends Written {
  readonly journal_entry_id: string;
  readonly description?: string;
  readonly reversed_by_entry_id?: string;
}

const written = internal('fa_manual_entry_written').of<Written>().withPersonal<{ description: string }>();
const reversed = internal('fa_manual_entry_reversed').of<{ reversed_by_entry_id: string }>();

export const manualEntry = aggregate<ManualEntry>('manual_entry', { notFound: 'JOURNAL_ENTRY_NOT_FOUND' })
  .startsWith(written, ({ streamId, data, personal }) => ({ journal_entry_id: streamId, ...data, ...personal }))
  .on(reversed, (state, { data }) => ({ ...state, ...data }));

function reverse(state: ManualEntry, reversed_by_entry_id: string): Decision<EventOf<typeof manualEntry>> {
  if (state.reversed_by_entry_id || state.reverses_entry_id) return refuse('ENTRY_NOT_REVERSIBLE');
  return [reversed({ reversed_by_entry_id })];
}

export interface Description {
  readonly description: string;
  /** The people whom the description names. */
  readonly about_ids?: readonly string[];
}

async function write(work: Work, id: string, entry: Written, { description, about_ids = [] }: Description) {
  await checkOpen(work, 'entry_date', entry.entry_date);
  const outcome = await work.append(manualEntry, id, written(entry, about(id, { description })));
  await mention(work, id, about_ids);
  return postFor(work, outcome, {
    id,
    date: entry.entry_date,
    source: 'manual',
    documentId: id,
    reverses: entry.reverses_entry_id,
    lines: entry.lines.map(({ account_id, ...line }) => ({ ...line, account: { account_id } })),
  });
}

export async function postManually(work: Work, { entry_date, lines, ...text }: Written & Description) {
  await pastDate(work, 'entry_date', entry_date);
  await Promise.all(
    lines.flatMap((line) => [chosenAccount(work, 'lines', line.account_id), checkDimensions(work, line)]),
  );
  return write(work, work.newId(), { entry_date, lines }, text);
}

export async function reverseManually(work: Work, id: string, command: Description & { entry_date?: string }) {
  const reversalId = work.newId();
  const { state } = await work.execute(manualEntry, id, reverse, reversalId);
  const entry_date = await pastDate(work, 'entry_date', command.entry_date, state.entry_date);
  const lines = state.lines.map((line) => ({ ...line, cents: minus(line.cents) }));
  return write(work, reversalId, { entry_date, lines, reverses_entry_id: id }, command);
}
