import { actorOf, derivedId, invalid, type Work } from '@hearth/platform';
import type { Verdict } from '../approvals/review.ts';
import { checkDimensions } from '../dimensions/checking.ts';
import { ledgerAccount } from '../ledger/account.ts';
import { fiscalYear } from '../ledger/periods.ts';
import { apportion } from '../records/arithmetic.ts';
import { checkDistinct, totalOf } from '../records/guards.ts';
import { budget, budgetInForce, type Drafted, drafted, enacted, judge, submitted, superseded } from './budget.ts';

interface Propose extends Pick<Drafted, 'name' | 'fiscal_year' | 'fund_id' | 'department_id'> {
  readonly warning_percent?: number;
  readonly critical_percent?: number;
  readonly lines: readonly { readonly account_id: string; readonly monthly_cents: readonly number[] }[];
}

export const spreadEvenly = (cents: number) =>
  apportion(
    cents,
    Array.from({ length: 12 }, () => 1),
  );

export async function proposeBudget(work: Work, { warning_percent = 90, critical_percent = 100, ...given }: Propose) {
  if (warning_percent > critical_percent)
    throw invalid([{ field: 'warning_percent', problem: 'is above critical_percent' }]);
  checkDistinct(
    'lines',
    given.lines.map(({ account_id }) => account_id),
  );
  await checkDimensions(work, given);
  const lines = given.lines.map((line) => ({ ...line, amount_cents: totalOf(line.monthly_cents) }));
  const accounts = await Promise.all(lines.map(({ account_id }) => work.load(ledgerAccount, account_id)));
  if (accounts.some(({ type }) => type !== 'revenue' && type !== 'expense'))
    throw invalid([{ field: 'lines', problem: 'may name only revenue and expense accounts' }]);
  const total = (type: string) =>
    totalOf(lines.flatMap((line, index) => (accounts[index]?.type === type ? [line.amount_cents] : [])));

  const { start, end } = await fiscalYear(work, given.fiscal_year);
  const { name, fiscal_year, fund_id, department_id } = given;
  const [budget_id, scope] = [work.newId(), { fiscal_year, fund_id, department_id, submitted_by: actorOf(work) }];
  const totals = { total_revenue_cents: total('revenue'), total_expenses_cents: total('expense') };
  return work.append(
    budget,
    budget_id,
    drafted({ ...scope, ...totals, name, start_date: start, end_date: end, warning_percent, critical_percent, lines }),
    submitted({ ...scope, budget_id, total_amount: totals.total_expenses_cents }),
  );
}

/** A budget is revised by approving another in its place. */
export async function decideBudget(work: Work, id: string, verdict: Verdict) {
  const { state } = await work.execute(budget, id, judge, verdict);
  if (!verdict.approved) return state;
  const scopeId = derivedId(
    work.organizationId,
    'budget',
    state.fiscal_year,
    state.fund_id ?? '',
    state.department_id ?? '',
  );
  const earlier = await work.find(budgetInForce, scopeId);
  if (earlier) await work.append(budget, earlier, superseded({}));
  await work.append(budgetInForce, scopeId, enacted({ budgetId: id }));
  return state;
}
