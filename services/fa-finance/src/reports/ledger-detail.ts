import { Amount, Id, IsoDate, journalSources, Label, Page, paging, Shape } from '@hearth/contracts';
import { found, inAmounts, pageOf, plainRows, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { selected } from '../ledger/balances.ts';
import { onItsSide } from '../ledger/chart.ts';
import { dimensions } from '../ledger/shapes.ts';
import { during, ofAccount, report, spanOf } from './report.ts';

const MAX_FILE_ROWS = 50_000;

interface DetailRow {
  readonly journal_entry_id: string;
  readonly entry_number: string;
  readonly entry_date: Date;
  readonly source: string;
  readonly description: string | null;
  readonly debit_cents: bigint;
  readonly credit_cents: bigint;
  readonly running: bigint;
}

export const ledgerDetail = report({
  name: 'ledger-detail',
  summary: "An account's lines in a period, with its balance after each",
  query: Shape({ account_id: Id, ...during, ...dimensions, ...paging }),
  response: Page({
    ...ofAccount,
    from_date: IsoDate,
    to_date: IsoDate,
    opening_balance: Amount,
    closing_balance: Amount,
    lines: Type.Array(
      Shape({
        journal_entry_id: Id,
        entry_number: Type.String(),
        entry_date: IsoDate,
        source: Label(journalSources),
        description: Type.Optional(Type.String()),
        debit: Amount,
        credit: Amount,
        balance: Amount,
      }),
    ),
  }),
  async compute(query, context, isForFile) {
    const { account_id } = query;
    const span = await spanOf(query, context);
    const { from_date: from, to_date: to } = span;
    const { window, counts } = pageOf(isForFile ? { page_size: MAX_FILE_ROWS } : query);
    return context.read(async (db) => {
      const { account_number, name, type } = found(
        await db.ledger_accounts.findFirst({ where: { account_id } }),
        'LEDGER_ACCOUNT_NOT_FOUND',
      );
      const [totals] = await db.$queryRaw<Record<'opening' | 'closing' | 'count', bigint>[]>`
        select coalesce(sum(debit_cents - credit_cents) filter (where entry_date < ${from}::date), 0)::bigint as opening,
          coalesce(sum(debit_cents - credit_cents), 0)::bigint as closing, count(*) filter (where entry_date >= ${from}::date) as count
        from journal_lines l where account_id = ${account_id}::uuid and ${selected({ ...query, to })}`;
      const [opening, count] = [Number(totals?.opening), Number(totals?.count)];
      if (isForFile && count > MAX_FILE_ROWS) throw refuse('REPORT_TOO_LARGE', { max_rows: MAX_FILE_ROWS });
      const rows = await db.$queryRaw<DetailRow[]>`
        select journal_entry_id, e.entry_number, e.entry_date, e.source, m.description, debit_cents, credit_cents, running from (
          select l.*, (sum(debit_cents - credit_cents) over (order by entry_date, version, line_number rows unbounded preceding))::bigint as running
          from journal_lines l where account_id = ${account_id}::uuid and ${selected({ ...query, from, to })}
          order by entry_date, version, line_number offset ${window.skip} limit ${window.take}) l
        join journal_entries e using (organization_id, journal_entry_id) left join manual_entries m using (organization_id, journal_entry_id)
        order by l.entry_date, l.version, l.line_number`;
      return inAmounts({
        account_id,
        account_number,
        name,
        ...span,
        opening_balance_cents: onItsSide(type, opening),
        closing_balance_cents: onItsSide(type, Number(totals?.closing)),
        lines: plainRows(rows).map((line) => ({ ...line, balance_cents: onItsSide(type, opening + line.running) })),
        ...counts(count),
      });
    });
  },
  table: ({ from_date, opening_balance, lines }) => [
    ['Date', 'Entry', 'Source', 'Description', 'Debit', 'Credit', 'Balance'],
    [from_date, '', '', 'Opening balance', '', '', opening_balance],
    ...lines.map((line) => [
      line.entry_date,
      line.entry_number,
      line.source,
      line.description,
      line.debit,
      line.credit,
      line.balance,
    ]),
  ],
});
