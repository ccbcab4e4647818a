import { type Restriction, restrictions } from '@hearth/contracts';
import type { Balance } from '../ledger/balances.ts';
import { type AccountType, onItsSide } from '../ledger/chart.ts';
import { minus, sumOf } from '../records/arithmetic.ts';

function sectionOf(balances: readonly Balance[], wanted: AccountType) {
  const accounts = balances.flatMap(({ account_id, account_number, name, type, cents }) =>
    type === wanted && cents !== 0 ? [{ account_id, account_number, name, amount_cents: onItsSide(type, cents) }] : [],
  );
  return { total_cents: sumOf(accounts, (each) => each.amount_cents), accounts };
}

export function trialBalanceOf(balances: readonly Balance[]) {
  const accounts = balances.map(({ cents, ...account }) => ({
    ...account,
    debit_cents: Math.max(cents, 0),
    credit_cents: Math.max(minus(cents), 0),
  }));
  return {
    total_debit_cents: sumOf(accounts, (each) => each.debit_cents),
    total_credit_cents: sumOf(accounts, (each) => each.credit_cents),
    accounts,
  };
}

export function incomeStatementOf(balances: readonly Balance[]) {
  const [revenue, expenses] = [sectionOf(balances, 'revenue'), sectionOf(balances, 'expense')];
  return { revenue, expenses, net_income_cents: revenue.total_cents - expenses.total_cents };
}

/** No entry closes a year. Its surplus is worked out here, so a year's revenue can still be reported after its end. */
export function balanceSheetOf(balances: readonly Balance[], thisYear: readonly Balance[]) {
  const [assets, liabilities, equity] = [
    sectionOf(balances, 'asset'),
    sectionOf(balances, 'liability'),
    sectionOf(balances, 'equity'),
  ];
  const [ever, surplus_this_year_cents] = [
    incomeStatementOf(balances).net_income_cents,
    incomeStatementOf(thisYear).net_income_cents,
  ];
  return {
    assets,
    liabilities,
    equity,
    surplus_earlier_years_cents: ever - surplus_this_year_cents,
    surplus_this_year_cents,
    net_assets_cents: equity.total_cents + ever,
  };
}

/** What is in no restricted fund is unrestricted. */
export function byRestriction(
  netAssetsCents: number,
  restricted: readonly { restriction: Restriction; cents: number }[],
) {
  const of = (wanted: Restriction) =>
    sumOf(restricted, ({ restriction, cents }) => (restriction === wanted ? cents : 0));
  const free = netAssetsCents - of('temporarily_restricted') - of('permanently_restricted');
  return restrictions.map((restriction) => ({
    restriction,
    amount_cents: restriction === 'unrestricted' ? free : of(restriction),
  }));
}
