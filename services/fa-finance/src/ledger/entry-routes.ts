import {
  Amount,
  ById,
  Choice,
  Id,
  Instant,
  IsoDate,
  type journalEntryPosted,
  journalSources,
  Label,
  Line,
  NonNegativeAmount,
  Page,
  type PayloadOf,
  paging,
  Shape,
  toAmount,
  toCents,
} from '@hearth/contracts';
import { asDate, customFilter, found, invalid, pageOf, plain, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import type { journal_entriesModel } from '../../prisma/generated/models.ts';
import { allShown } from '../records/reading.ts';
import { command, type Db, entity, query } from '../toolkit.ts';
import { ledgerAccount } from './account.ts';
import { postManually, reverseManually } from './manual-entry.ts';
import { dimensions, MAX_LINES } from './shapes.ts';

const { Optional } = Type;

const JournalEntry = Shape({
  journal_entry_id: Id,
  organization_id: Id,
  entry_number: Type.String(),
  entry_date: IsoDate,
  document_date: Optional(
    Type.String({ ...IsoDate, description: 'Of a late entry: the locked day to which it belongs' }),
  ),
  description: Optional(Type.String()),
  total_debit: Amount,
  total_credit: Amount,
  source: Label(journalSources),
  source_document_id: Optional(Id),
  source_event: Optional(Type.String()),
  source_event_id: Optional(Id),
  reverses_entry_id: Optional(Id),
  reversed_by_entry_id: Optional(Id),
  fiscal_period_id: Id,
  posted_by: Optional(Id),
  posted_at: Instant,
  lines: Type.Array(Shape({ account_id: Id, ...dimensions, debit: Amount, credit: Amount })),
});

async function withLines(db: Db, entries: readonly journal_entriesModel[]) {
  const where = { journal_entry_id: { in: entries.map((entry) => entry.journal_entry_id) } };
  const lines = allShown(await db.journal_lines.findMany({ where, orderBy: { line_number: 'asc' } }));
  const linesOf = Map.groupBy(lines, (line) => line.journal_entry_id);
  const typed = new Map((await db.manual_entries.findMany({ where })).map((row) => [row.journal_entry_id, plain(row)]));
  return entries.map((entry) => ({
    ...typed.get(entry.journal_entry_id),
    ...plain(entry),
    total_debit: toAmount(entry.total_cents),
    total_credit: toAmount(entry.total_cents),
    lines: linesOf.get(entry.journal_entry_id) ?? [],
  }));
}

export const entryEntity = entity(JournalEntry, {
  type: 'fa_journal_entry',
  label: 'Journal entry',
  path: '/journal-entries',
  idField: 'journal_entry_id',
  notFound: 'JOURNAL_ENTRY_NOT_FOUND',
  permissions: { view: 'fa.ledger.view', update: 'fa.ledger.update' },
  find: (journal_entry_id, { read }) =>
    read(async (db) => (await withLines(db, await db.journal_entries.findMany({ where: { journal_entry_id } }))).at(0)),
});

const justPosted = (work: Work, entry: PayloadOf<typeof journalEntryPosted>, description: string) => ({
  ...entry,
  organization_id: work.organizationId,
  description,
  total_debit: toAmount(entry.total_debit),
  total_credit: toAmount(entry.total_credit),
  lines: entry.lines.map((line) => ({ ...line, debit: toAmount(line.debit), credit: toAmount(line.credit) })),
});

const described = {
  description: Line(500),
  about_ids: Optional(
    Type.Array(Id, { maxItems: 20, description: 'People whom the description names. Erasing one erases it.' }),
  ),
};

export const entryRoutes = [
  query({
    path: '/journal-entries',
    summary: 'List journal entries in the order of their numbers',
    permission: 'fa.ledger.view',
    query: Shape({
      from_date: Optional(IsoDate),
      to_date: Optional(IsoDate),
      source: Optional(Choice(journalSources)),
      source_document_id: Optional(Id),
      is_late: Optional(Type.Boolean()),
      order: Optional(Choice(['asc', 'desc'])),
      ...entryEntity.filter,
      ...paging,
    }),
    response: Page({ journal_entries: Type.Array(entryEntity.Record) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const where = {
        entry_date: { gte: asDate(query.from_date), lte: asDate(query.to_date) },
        source: query.source,
        source_document_id: query.source_document_id,
        document_date: query.is_late === undefined ? undefined : query.is_late ? { not: null } : null,
        ...customFilter(query),
      };
      const rows = await db.journal_entries.findMany({ where, orderBy: { version: query.order ?? 'asc' }, ...window });
      return { journal_entries: await withLines(db, rows), ...counts(await db.journal_entries.count({ where })) };
    },
  }),

  command({
    method: 'POST',
    path: '/journal-entries',
    summary: 'Post a manual entry',
    permission: 'fa.ledger.post',
    body: Shape({
      entry_date: IsoDate,
      ...described,
      lines: Type.Array(
        Shape({
          account_id: Id,

          debit: Optional(NonNegativeAmount),
          credit: Optional(NonNegativeAmount),
          ...dimensions,
        }),
        { minItems: 2, maxItems: MAX_LINES },
      ),
    }),
    status: 201,
    writes: entryEntity,
    response: entryEntity.Record,
    async handle({ body }, work) {
      await Promise.all(body.lines.map(({ account_id }) => work.load(ledgerAccount, account_id)));
      const lines = body.lines.map(({ debit = 0, credit = 0, ...line }, index) => {
        if (debit > 0 === credit > 0)
          throw invalid([{ field: `lines[${index}]`, problem: 'must have either a debit or a credit' }]);
        return { ...line, cents: toCents(debit) - toCents(credit) };
      });
      return justPosted(work, await postManually(work, { ...body, lines }), body.description);
    },
  }),

  command({
    method: 'POST',
    path: '/journal-entries/:id/reverse',
    summary: 'Cancel a manual entry with its opposite',
    permission: 'fa.ledger.post',
    params: ById,
    body: Shape({ entry_date: Optional(IsoDate), ...described }),
    status: 201,
    response: entryEntity.Record,
    async handle({ params: { id }, body }, work) {
      const entry = await work.query(`entry ${id}`, (db) =>
        db.journal_entries.findFirst({ where: { journal_entry_id: id } }),
      );
      if (found(entry, 'JOURNAL_ENTRY_NOT_FOUND').source !== 'manual') throw refuse('ENTRY_NOT_REVERSIBLE');
      return justPosted(work, await reverseManually(work, id, body), body.description);
    },
  }),
];
