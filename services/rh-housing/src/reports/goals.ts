import { goalCompleted, Id, Shape } from '@hearth/contracts';
import { aggregate, internal, type Row } from '@hearth/platform';
import { Type } from 'typebox';
import type { completed_goalsModel } from '../../prisma/generated/models.ts';
import { react } from '../toolkit.ts';
import { ratio } from './figures.ts';
import { report, rowsOf } from './report.ts';

type CompletedGoal = Row<completed_goalsModel>;

const noted = internal('rh_completed_goal_noted').of<CompletedGoal>();

export const completedGoal = aggregate<CompletedGoal>('completed_goal').startsWith(noted, ({ data }) => data);

export const noteGoal = react(goalCompleted, ({ payload, metadata: { site_id } }, { start }) => {
  const { goal_id, goal_quarter: quarter, progress_percentage } = payload;
  const event = noted({ goal_id, site_id, quarter, progress_percentage });
  return start(completedGoal, goal_id, (existing) => (existing ? [] : [event]), undefined);
});

const quarters = rowsOf({
  quarter: Type.String(),
  goals: Type.Integer(),
  average_progress: Type.Optional(Type.Number()),
});

export const goals = report({
  name: 'goals',
  summary: "How far leadership's goals had got when they were closed, by quarter",
  query: Shape({ site_id: Type.Optional(Id) }),
  response: Shape({ rows: quarters.rows }),
  table: quarters.table,
  async run({ site_id }, { read }) {
    const groups = await read((db) =>
      db.completed_goals.groupBy({
        by: ['quarter'],
        where: { site_id },
        orderBy: { quarter: 'asc' },
        _count: true,
        _sum: { progress_percentage: true },
      }),
    );
    return {
      rows: groups.map(({ quarter, _count, _sum }) => ({
        quarter,
        goals: _count,
        average_progress: ratio(_sum.progress_percentage ?? 0, _count),
      })),
    };
  },
});
