import { Amount, Id, IsoDate, Label, Page, paging, Shape, toAmount } from '@hearth/contracts';
import { consumer, type Feature, pageOf } from '@hearth/platform';
import { Type } from 'typebox';
import { allShown } from '../records/reading.ts';
import { query, stateView } from '../toolkit.ts';
import { goalBudget, goalBudgetStatuses, goalReactions } from './goals.ts';
import { softwareCost, softwareReactions } from './software.ts';

const { Optional } = Type;

const routes = [
  query({
    path: '/software-costs',
    summary: "List what IT's licenses cost, next renewal first",
    permission: 'fa.budgets.view',
    query: Shape(paging),
    response: Page({
      software_costs: Type.Array(
        Shape({
          license_id: Id,
          total_seats: Type.Integer(),
          term_cost: Amount,
          total_cost: Amount,
          expiration_date: Optional(IsoDate),
          is_over_license: Type.Boolean(),
        }),
      ),
    }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const rows = await db.software_costs.findMany({
        orderBy: [{ expiration_date: 'asc' }, { license_id: 'asc' }],
        ...window,
      });
      return { software_costs: allShown(rows), ...counts(await db.software_costs.count()) };
    },
  }),

  query({
    path: '/goal-budgets',
    summary: "List the money that leadership's goals ask for, with the total of those still open",
    permission: 'fa.budgets.view',
    query: Shape({ fiscal_year: Optional(Type.Integer({ minimum: 2000, maximum: 2100 })), ...paging }),
    response: Page({
      goal_budgets: Type.Array(
        Shape({
          goal_id: Id,
          fiscal_year: Type.Integer(),
          quarter: Type.String(),
          budget: Amount,
          status: Label(goalBudgetStatuses),
        }),
      ),
      open_total: Amount,
    }),
    async handle({ query }, db) {
      const [where, { window, counts }] = [{ fiscal_year: query.fiscal_year }, pageOf(query)];
      const rows = await db.goal_budgets.findMany({
        where,
        orderBy: [{ quarter: 'desc' }, { goal_id: 'desc' }],
        ...window,
      });
      const { _sum } = await db.goal_budgets.aggregate({
        where: { ...where, status: 'open' },
        _sum: { budget_cents: true },
      });
      return {
        goal_budgets: allShown(rows),
        open_total: toAmount(_sum.budget_cents ?? 0),
        ...counts(await db.goal_budgets.count({ where })),
      };
    },
  }),
];

/** What other cores have undertaken to spend, for those who plan budgets. It posts nothing: their bills do. */
export const commitments: Feature = {
  aggregates: [softwareCost, goalBudget],
  views: [
    stateView('software_costs', softwareCost, (state) => [state]),
    stateView('goal_budgets', goalBudget, (state) => [state]),
  ],
  routes,
  consumers: [consumer('commitments', [...softwareReactions, ...goalReactions])],
};
