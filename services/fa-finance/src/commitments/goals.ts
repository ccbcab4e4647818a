import { goalCompleted, goalCreated, rockCompleted } from '@hearth/contracts';
import { aggregate, internal, type Row } from '@hearth/platform';
import type { goal_budgetsModel } from '../../prisma/generated/models.ts';
import { react } from '../toolkit.ts';

export const goalBudgetStatuses = ['open', 'closed', 'achieved'] as const;

type GoalBudget = Row<goal_budgetsModel>;

const asked = internal('fa_goal_budget_asked').of<Omit<GoalBudget, 'status'>>();
const ended = internal('fa_goal_budget_ended').of<{ status: 'closed' | 'achieved' }>();

export const goalBudget = aggregate<GoalBudget>('goal_budget')
  .startsWith(asked, ({ data }) => ({ ...data, status: 'open' }))
  .on(ended, (state, { data }) => ({ ...state, ...data }));

export const goalReactions = [
  react(goalCreated, async ({ payload }, { find, append }) => {
    const { goal_id, goal_fiscal_year: fiscal_year, goal_quarter: quarter, budget_amount: budget_cents } = payload;
    if (budget_cents && !(await find(goalBudget, goal_id)))
      await append(goalBudget, goal_id, asked({ goal_id, fiscal_year, quarter, budget_cents }));
  }),

  react(goalCompleted, async ({ payload: { goal_id } }, { find, append }) => {
    if ((await find(goalBudget, goal_id))?.status === 'open')
      await append(goalBudget, goal_id, ended({ status: 'closed' }));
  }),

  react(rockCompleted, async ({ payload: { rock_id } }, { find, append }) => {
    const state = await find(goalBudget, rock_id);
    if (state && state.status !== 'achieved') await append(goalBudget, rock_id, ended({ status: 'achieved' }));
  }),
];
