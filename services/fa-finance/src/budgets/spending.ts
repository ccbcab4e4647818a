import { BOTH_SIDES, netOf } from '../ledger/balances.ts';
import { spendingPosted } from '../ledger/posting.ts';
import { project, watchProject } from '../projects/project.ts';
import { type Db, job } from '../toolkit.ts';
import { budget, watch } from './budget.ts';

/** The totals that an entry has raised. They stop at that entry, so an alert names the one that crossed the line. */
async function totalsRaisedBy(db: Db, journal_entry_id: string) {
  const expenses = (await db.ledger_accounts.findMany({ where: { type: 'expense' } })).map(
    ({ account_id }) => account_id,
  );
  const lines = await db.journal_lines.findMany({
    where: { journal_entry_id, account_id: { in: expenses }, debit_cents: { gt: 0 } },
  });
  const [first] = lines;
  const [budgets, projects] = [new Map<string, Map<string, number>>(), new Map<string, number>()];
  if (!first) return { budgets, projects };
  const { entry_date, version } = first;
  const soFar = { version: { lte: version } };

  const inForce = await db.budgets.findMany({
    where: { status: 'approved', start_date: { lte: entry_date }, end_date: { gte: entry_date } },
  });
  for (const { budget_id, start_date, end_date, ...scope } of inForce) {
    const [fund_id, department_id] = [scope.fund_id ?? undefined, scope.department_id ?? undefined];
    const inScope = lines.filter(
      (line) => (!fund_id || line.fund_id === fund_id) && (!department_id || line.department_id === department_id),
    );
    if (inScope.length === 0) continue;
    const sums = await db.journal_lines.groupBy({
      by: ['account_id'],
      where: {
        ...soFar,
        fund_id,
        department_id,
        account_id: { in: inScope.map((line) => line.account_id) },
        entry_date: { gte: start_date, lte: end_date },
      },
      _sum: BOTH_SIDES,
    });
    budgets.set(budget_id, new Map(sums.map((sum) => [sum.account_id, netOf(sum)])));
  }
  for (const project_id of new Set(lines.flatMap((line) => line.project_id ?? []))) {
    const where = { ...soFar, project_id, account_id: { in: expenses } };
    projects.set(project_id, netOf(await db.journal_lines.aggregate({ where, _sum: BOTH_SIDES })));
  }
  return { budgets, projects };
}

export const reviewSpending = job<{ entryId: string }>(spendingPosted.name, async ({ entryId }, { read, finish }) => {
  const { budgets, projects } = await read((db) => totalsRaisedBy(db, entryId));
  if (budgets.size + projects.size === 0) return;
  await finish(async ({ execute }) => {
    for (const [id, accounts] of budgets)
      for (const [account_id, cents] of accounts) await execute(budget, id, watch, { account_id, cents, entryId });
    for (const [id, cents] of projects) await execute(project, id, watchProject, cents);
  });
});
