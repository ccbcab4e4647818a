import { prorate, toAmount } from '@hearth/contracts';
import { daysBetween } from '@hearth/platform';
import { balancesOf } from '../ledger/balances.ts';
import { chart, type Purpose } from '../ledger/chart.ts';
import { minus, percentOf, sumOf } from '../records/arithmetic.ts';
import { incomeStatementOf } from '../reports/statements.ts';
import type { Db } from '../toolkit.ts';

export const metrics = [
  'total_cash',
  'net_income',
  'operating_margin',
  'days_cash_on_hand',
  'receivables',
  'payables',
] as const;
export type Metric = (typeof metrics)[number];

/** A period's totals, and each metric at its end. A ratio of nothing has no value. */
export async function figuresOf(db: Db, from: string, to: string) {
  const standing = await balancesOf(db, { to });
  const { revenue, expenses, net_income_cents } = incomeStatementOf(await balancesOf(db, { from, to }));
  const cash = sumOf(standing, ({ cash_category, cents }) => (cash_category ? cents : 0));
  const held = (...purposes: Purpose[]) =>
    sumOf(standing, ({ account_number, cents }) =>
      purposes.some((each) => chart[each].account_number === account_number) ? cents : 0,
    );
  const values: Readonly<Record<string, number | undefined>> = {
    total_cash: toAmount(cash),
    net_income: toAmount(net_income_cents),
    operating_margin: revenue.total_cents > 0 ? percentOf(net_income_cents, revenue.total_cents) : undefined,
    days_cash_on_hand:
      expenses.total_cents > 0 ? prorate(cash, daysBetween(from, to) + 1, expenses.total_cents) : undefined,
    receivables: toAmount(held('resident_receivables', 'payer_receivables', 'grants_receivable')),
    payables: toAmount(minus(held('payables', 'reimbursements_payable'))),
  } satisfies Record<Metric, unknown>;
  const totals = {
    total_revenue_cents: revenue.total_cents,
    total_expenses_cents: expenses.total_cents,
    net_income_cents,
    total_cash_cents: cash,
  };
  return { totals, values };
}
