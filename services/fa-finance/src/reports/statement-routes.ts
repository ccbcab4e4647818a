import { Amount, IsoDate, Label, type Restriction, restrictions, Shape } from '@hearth/contracts';
import { inAmounts, plainRows } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { balancesOf, monthlyOf, type Selection, selected } from '../ledger/balances.ts';
import { accountTypes } from '../ledger/chart.ts';
import { monthsOf } from '../ledger/periods.ts';
import { dimensions } from '../ledger/shapes.ts';
import type { Db } from '../toolkit.ts';
import { asOf, during, ofAccount, report, spanOf } from './report.ts';
import { balanceSheetOf, byRestriction, incomeStatementOf, trialBalanceOf } from './statements.ts';

const Section = Shape({ total: Amount, accounts: Type.Array(Shape({ ...ofAccount, amount: Amount })) });
const HEADER = ['Section', 'Account', 'Name', 'Amount'];

const rowsOf = (title: string, { accounts, total }: Static<typeof Section>) => [
  ...accounts.map(({ account_number, name, amount }) => [title, account_number, name, amount]),
  [title, '', 'Total', total],
];

const restrictedNetAssets = async (db: Db, selection: Selection) =>
  plainRows(
    await db.$queryRaw<{ restriction: Restriction; cents: bigint }[]>`
      select f.restriction, sum(credit_cents - debit_cents)::bigint as cents
      from journal_lines l join funds f using (organization_id, fund_id) join ledger_accounts a using (organization_id, account_id)
      where f.restriction <> 'unrestricted' and a.type in ('equity', 'revenue', 'expense') and ${selected(selection)} group by 1`,
  );

export const statementRoutes = [
  ...report({
    name: 'trial-balance',
    summary: "Each account's balance, on the side where it stands",
    query: Shape({ ...asOf, ...dimensions }),
    response: Shape({
      ...asOf,
      total_debit: Amount,
      total_credit: Amount,
      accounts: Type.Array(Shape({ ...ofAccount, type: Label(accountTypes), debit: Amount, credit: Amount })),
    }),
    compute: ({ as_of_date, ...where }, { read }) =>
      read(async (db) =>
        inAmounts({ as_of_date, ...trialBalanceOf(await balancesOf(db, { ...where, to: as_of_date })) }),
      ),
    table: ({ accounts, total_debit, total_credit }) => [
      ['Account', 'Name', 'Type', 'Debit', 'Credit'],
      ...accounts.map(({ account_number, name, type, debit, credit }) => [account_number, name, type, debit, credit]),
      ['', 'Total', '', total_debit, total_credit],
    ],
  }),

  ...report({
    name: 'balance-sheet',
    summary: 'Assets, liabilities and net assets at the end of a day',
    query: Shape({ ...asOf, fund_id: dimensions.fund_id }),
    response: Shape({
      as_of_date: IsoDate,
      assets: Section,
      liabilities: Section,
      equity: Section,
      surplus_earlier_years: Amount,
      surplus_this_year: Amount,
      net_assets: Amount,
      by_restriction: Type.Array(Shape({ restriction: Label(restrictions), amount: Amount })),
    }),
    async compute({ as_of_date, fund_id }, context) {
      const { from_date: from, to_date: to } = await spanOf({ to_date: as_of_date }, context);
      return context.read(async (db) => {
        const sheet = balanceSheetOf(
          await balancesOf(db, { to, fund_id }),
          await balancesOf(db, { from, to, fund_id }),
        );
        const by_restriction = byRestriction(sheet.net_assets_cents, await restrictedNetAssets(db, { to, fund_id }));
        return inAmounts({ as_of_date: to, ...sheet, by_restriction });
      });
    },
    table: (sheet) => [
      HEADER,
      ...rowsOf('Assets', sheet.assets),
      ...rowsOf('Liabilities', sheet.liabilities),
      ...rowsOf('Net assets', sheet.equity).slice(0, -1),
      ['Net assets', '', 'Surplus of earlier years', sheet.surplus_earlier_years],
      ['Net assets', '', 'Surplus of this year', sheet.surplus_this_year],
      ['Net assets', '', 'Total', sheet.net_assets],
    ],
  }),

  ...report({
    name: 'income-statement',
    summary: 'Revenue and expenses of a period, by default the fiscal year to date',
    query: Shape({ ...during, ...dimensions }),
    response: Shape({
      from_date: IsoDate,
      to_date: IsoDate,
      revenue: Section,
      expenses: Section,
      net_income: Amount,
      months: Type.Array(Shape({ month: IsoDate, revenue: Amount, expenses: Amount })),
    }),
    async compute(query, context) {
      const span = await spanOf(query, context);
      const selection = { ...query, from: span.from_date, to: span.to_date };
      return context.read(async (db) => {
        const monthly = await monthlyOf(db, selection);
        const months = monthsOf({ start: span.from_date, end: span.to_date }).map((month) => ({
          month,
          revenue_cents: 0,
          expenses_cents: 0,
          ...monthly.get(month),
        }));
        return inAmounts({ ...span, ...incomeStatementOf(await balancesOf(db, selection)), months });
      });
    },
    table: ({ revenue, expenses, net_income }) => [
      HEADER,
      ...rowsOf('Revenue', revenue),
      ...rowsOf('Expenses', expenses),
      ['', '', 'Net income', net_income],
    ],
  }),
];
