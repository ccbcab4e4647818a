import { Amount, Id, IsoDate, Label, Shape } from '@hearth/contracts';
import { inAmounts, outOfRange } from '@hearth/platform';
import { Type } from 'typebox';
import { budget } from '../budgets/budget.ts';
import { balancesOf } from '../ledger/balances.ts';
import { onItsSide } from '../ledger/chart.ts';
import { monthsBetween } from '../ledger/periods.ts';
import { percentOf, sumOf } from '../records/arithmetic.ts';
import { during, ofAccount, report } from './report.ts';

const comparison = { budget: Amount, actual: Amount, variance: Amount, variance_percentage: Type.Number() };

/** A variance above zero is favourable: more revenue, or less expense. */
function compare(type: string, budget_cents: number, actual_cents: number) {
  const variance_cents = type === 'revenue' ? actual_cents - budget_cents : budget_cents - actual_cents;
  return { budget_cents, actual_cents, variance_cents, variance_percentage: percentOf(variance_cents, budget_cents) };
}

export const budgetVsActual = report({
  name: 'budget-vs-actual',
  summary: 'A budget against the books, for its year or a part of it. Each month that the part touches counts whole',
  query: Shape({ budget_id: Id, ...during }),
  response: Shape({
    budget_id: Id,
    budget_name: Type.String(),
    fund_id: Type.Optional(Id),
    department_id: Type.Optional(Id),
    from_date: IsoDate,
    to_date: IsoDate,
    revenue: Shape(comparison),
    expenses: Shape(comparison),
    accounts: Type.Array(Shape({ ...ofAccount, type: Label(['revenue', 'expense']), ...comparison })),
  }),
  async compute({ budget_id, ...query }, { inspect, read }) {
    const {
      name: budget_name,
      start_date,
      end_date,
      fund_id,
      department_id,
      lines,
    } = await inspect(({ load }) => load(budget, budget_id));
    const { from_date: from = start_date, to_date: to = end_date } = query;
    const refusal = outOfRange('from_date', from, start_date, end_date) ?? outOfRange('to_date', to, from, end_date);
    if (refusal) throw refusal;
    const planned = new Map(
      lines.map(({ account_id, monthly_cents }) => [
        account_id,
        sumOf(
          monthly_cents.slice(monthsBetween(start_date, from), monthsBetween(start_date, to) + 1),
          (cents) => cents,
        ),
      ]),
    );
    return read(async (db) => {
      const actual = new Map(
        (await balancesOf(db, { from, to, fund_id, department_id })).map(({ account_id, cents }) => [
          account_id,
          cents,
        ]),
      );
      const chart = await db.ledger_accounts.findMany({
        where: { type: { in: ['revenue', 'expense'] } },
        orderBy: { account_number: 'asc' },
      });
      const accounts = chart.flatMap(({ account_id, account_number, name, type }) =>
        planned.has(account_id) || actual.get(account_id)
          ? [
              {
                account_id,
                account_number,
                name,
                type,
                ...compare(type, planned.get(account_id) ?? 0, onItsSide(type, actual.get(account_id) ?? 0)),
              },
            ]
          : [],
      );
      const totalOf = (type: string) => {
        const some = accounts.filter((each) => each.type === type);
        return compare(
          type,
          sumOf(some, (each) => each.budget_cents),
          sumOf(some, (each) => each.actual_cents),
        );
      };
      return inAmounts({
        budget_id,
        budget_name,
        fund_id,
        department_id,
        from_date: from,
        to_date: to,
        revenue: totalOf('revenue'),
        expenses: totalOf('expense'),
        accounts,
      });
    });
  },
  table: ({ accounts, revenue, expenses }) => [
    ['Account', 'Name', 'Budget', 'Actual', 'Variance', 'Variance %'],
    ...[
      ...accounts,
      { account_number: '', name: 'Total revenue', ...revenue },
      { account_number: '', name: 'Total expenses', ...expenses },
    ].map((row) => [row.account_number, row.name, row.budget, row.actual, row.variance, row.variance_percentage]),
  ],
});
