import {
  Amount,
  Choice,
  faBudgetApproved,
  faBudgetExceeded,
  faBudgetSubmitted,
  Id,
  IsoDate,
  Label,
  Line,
  NonNegativeAmount,
  Shape,
  toCents,
} from '@hearth/contracts';
import { actorOf, type Feature, invalid, notice } from '@hearth/platform';
import { Type } from 'typebox';
import { reviewFields, verdictRoute } from '../approvals/review.ts';
import { ledgerAccount } from '../ledger/account.ts';
import { MAX_LINES, Year } from '../ledger/shapes.ts';
import { allShown, fromStream, recordOf } from '../records/reading.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { decideBudget, proposeBudget, spreadEvenly } from './approval.ts';
import { budget, budgetInForce, budgetStatuses } from './budget.ts';
import { reviewSpending } from './spending.ts';

const { Optional } = Type;

const Percent = Type.Integer({ minimum: 1, maximum: 1000 });
const Monthly = Type.Array(NonNegativeAmount, { minItems: 12, maxItems: 12 });
const heading = { name: Line(200), fiscal_year: Year, fund_id: Optional(Id), department_id: Optional(Id) };

const budgetEntity = collection(
  Shape({
    budget_id: Id,
    organization_id: Id,
    ...heading,
    start_date: IsoDate,
    end_date: IsoDate,
    warning_percent: Percent,
    critical_percent: Percent,
    total_revenue: Amount,
    total_expenses: Amount,
    status: Label(budgetStatuses),
    ...reviewFields,
    lines: Optional(Type.Array(Shape({ account_id: Id, amount: Amount, monthly: Monthly }))),
    alerts: Optional(
      Type.Array(
        Shape({
          account_id: Id,
          threshold_type: Label(['warning', 'critical']),
          actual: Amount,
          triggered_by_entry_id: Id,
        }),
      ),
    ),
  }),
  {
    type: 'fa_budget',
    label: 'Budget',
    path: '/budgets',
    idField: 'budget_id',
    notFound: 'BUDGET_NOT_FOUND',
    permissions: { view: 'fa.budgets.view', update: 'fa.budgets.update' },
    find: fromStream(budget),
    table: (db) => db.budgets,
    present: allShown,
    list: {
      summary: 'List budgets, latest first',
      filters: { fiscal_year: Year, status: Choice(budgetStatuses) },
      orderBy: [{ fiscal_year: 'desc' }],
    },
  },
);

const routes = [
  budgetEntity.list,

  command({
    method: 'POST',
    path: '/budgets',
    summary: "Submit a year's budget for approval. A line has an amount to spread evenly, or one for each month.",
    permission: 'fa.budgets.create',
    body: Shape({
      ...heading,
      warning_percent: Optional(Percent),
      critical_percent: Optional(Percent),
      lines: Type.Array(Shape({ account_id: Id, amount: Optional(NonNegativeAmount), monthly: Optional(Monthly) }), {
        minItems: 1,
        maxItems: MAX_LINES,
      }),
    }),
    status: 201,
    writes: budgetEntity,
    response: budgetEntity.Record,
    async handle({ body }, work) {
      await Promise.all(body.lines.map(({ account_id }) => work.load(ledgerAccount, account_id)));
      const lines = body.lines.map(({ account_id, amount, monthly }) => {
        if (amount !== undefined && !monthly) return { account_id, monthly_cents: spreadEvenly(toCents(amount)) };
        if (amount === undefined && monthly) return { account_id, monthly_cents: monthly.map(toCents) };
        throw invalid([{ field: 'lines', problem: 'must each have either amount or monthly' }]);
      });
      return recordOf(work, (await proposeBudget(work, { ...body, lines })).state);
    },
  }),

  command({
    ...verdictRoute,
    path: '/budgets/:id/approve',
    summary: 'Put a budget in force in place of any other for its year, fund and department, or reject it',
    permission: 'fa.budgets.approve',
    response: budgetEntity.Record,
    handle: async ({ params, body }, work) =>
      recordOf(work, await decideBudget(work, params.id, { ...body, by: actorOf(work) })),
  }),
];

const link = '/fa/budgets/{budget_id}';
const toOwners = { link, to: { permission: 'fa.budgets.create' } } as const;
const at = (value: string) => ({ field: 'threshold_type', operator: 'equals', value }) as const;

export const budgets: Feature = {
  aggregates: [budget, budgetInForce],
  views: [stateView('budgets', budget, ({ lines: _lines, ...row }) => [row])],
  entities: [budgetEntity],
  routes,
  jobs: [reviewSpending],
  notices: [
    notice(faBudgetSubmitted, {
      title: 'A budget for {fiscal_year} awaits approval',
      link,
      to: { permission: 'fa.budgets.approve' },
    }),
    notice(faBudgetApproved, { title: 'A budget for {fiscal_year} is in force', ...toOwners }),
    notice(faBudgetExceeded, {
      topic: 'fa_budget_nearly_spent',
      when: at('warning'),
      title: 'An account is close to its budget',
      ...toOwners,
    }),
    notice(faBudgetExceeded, {
      when: at('critical'),
      title: 'An account is over its budget',
      priority: 'high',
      ...toOwners,
    }),
  ],
};
