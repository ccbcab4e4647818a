import { performanceGoalCompleted } from '@hearth/contracts';
import { aggregate, internal, known, type Row } from '@hearth/platform';
import { Type } from 'typebox';
import type { contributionsModel } from '../../prisma/generated/models.ts';
import { type Db, react } from '../toolkit.ts';

/** An employee's own goal that served a rock or a strategic goal. Whose it was is workforce's to know. */
type Contribution = Row<contributionsModel>;

const counted = internal('lo_contribution_counted').of<Contribution>();

export const contribution = aggregate<Contribution>('contribution').startsWith(counted, ({ data }) => data);

export const countContribution = react(performanceGoalCompleted, async ({ payload }, { find, append }) => {
  const { goal_id: employee_goal_id, organizational_goal_id: goal_id } = payload;
  if (!goal_id || (await find(contribution, employee_goal_id))) return;
  const is_met = known(payload.status) === 'completed';
  await append(contribution, employee_goal_id, counted({ employee_goal_id, goal_id, is_met }));
});

export const contributionFields = {
  employee_goals_met: Type.Optional(Type.Integer()),
  employee_goals_not_met: Type.Optional(Type.Integer()),
};

/** Resolves to a function that gives those fields for each of these goals. */
export async function contributionsTo(db: Db, ids: string[]) {
  const groups = await db.contributions.groupBy({
    by: ['goal_id', 'is_met'],
    where: { goal_id: { in: ids } },
    _count: true,
  });
  const count = (id: string, isMet: boolean) =>
    groups.find(({ goal_id, is_met }) => goal_id === id && is_met === isMet)?._count ?? 0;
  return (id: string) => ({ employee_goals_met: count(id, true), employee_goals_not_met: count(id, false) });
}
