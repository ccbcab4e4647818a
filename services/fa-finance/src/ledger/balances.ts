import { plainRows } from '@hearth/platform';
import { Prisma } from '../../prisma/generated/client.ts';
import type { Db } from '../toolkit.ts';
import type { AccountType } from './chart.ts';
import type { Dimensions } from './ledger.ts';

export interface Selection extends Dimensions {
  readonly from?: string;
  readonly to?: string;
}

export interface Balance {
  readonly account_id: string;
  readonly account_number: string;
  readonly name: string;
  readonly type: AccountType;
  readonly cash_category: string | null;
  /** Debits less credits. */
  readonly cents: number;
}

/** A condition on `journal_lines l`. */
export function selected({ from, to, fund_id, department_id, project_id, site_id }: Selection) {
  const tests = [
    from && Prisma.sql`l.entry_date >= ${from}::date`,
    to && Prisma.sql`l.entry_date <= ${to}::date`,
    fund_id && Prisma.sql`l.fund_id = ${fund_id}::uuid`,
    department_id && Prisma.sql`l.department_id = ${department_id}::uuid`,
    project_id && Prisma.sql`l.project_id = ${project_id}::uuid`,
    site_id && Prisma.sql`l.site_id = ${site_id}::uuid`,
  ];
  return Prisma.join([Prisma.sql`true`, ...tests.flatMap((test) => test || [])], ' and ');
}

/**
 * The accounts that have lines in the selection, in the order of their numbers.
 * Each is added up apart, which Postgres does straight from the index with no grouping.
 */
export async function balancesOf(db: Db, selection: Selection): Promise<Balance[]> {
  const rows = await db.$queryRaw<(Omit<Balance, 'cents'> & { cents: bigint })[]>`
    select a.account_id, a.account_number, a.name, a.type, a.cash_category, total.cents
    from ledger_accounts a, lateral (
      select sum(debit_cents - credit_cents)::bigint as cents from journal_lines l
      where l.account_id = a.account_id and ${selected(selection)}) total
    where total.cents is not null order by a.account_number collate "C"`;
  return rows.map((row) => ({ ...row, cents: Number(row.cents) }));
}

/** Each month's revenue, expenses and change in cash, by its first day. A month with no entries is left out. */
export async function monthlyOf(db: Db, selection: Selection) {
  const rows = await db.$queryRaw<{ month: Date; revenue_cents: bigint; expenses_cents: bigint; cash_cents: bigint }[]>`
    select date_trunc('month', day.entry_date::timestamp)::date as month,
      coalesce(-sum(cents) filter (where a.type = 'revenue'), 0)::bigint as revenue_cents,
      coalesce(sum(cents) filter (where a.type = 'expense'), 0)::bigint as expenses_cents,
      coalesce(sum(cents) filter (where a.cash_category is not null), 0)::bigint as cash_cents
    from ledger_accounts a, lateral (
      select entry_date, sum(debit_cents - credit_cents) as cents from journal_lines l
      where l.account_id = a.account_id and ${selected(selection)} group by 1) day
    where a.type in ('revenue', 'expense') or a.cash_category is not null group by 1`;
  return new Map(plainRows(rows).map((row) => [row.month, row]));
}

/** Debits less credits, from what Prisma has added up. */
export const netOf = ({ _sum }: { _sum: { debit_cents: bigint | null; credit_cents: bigint | null } }) =>
  Number((_sum.debit_cents ?? 0n) - (_sum.credit_cents ?? 0n));

export const BOTH_SIDES = { debit_cents: true, credit_cents: true } as const;
