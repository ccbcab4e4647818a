import { strategicGoalCreated } from '@hearth/contracts';
import { aggregate, internal, published, type Row, refuse, type Work } from '@hearth/platform';
import type { strategic_goalsModel } from '../../prisma/generated/models.ts';

export const strategicStatuses = ['active', 'achieved', 'abandoned'] as const;

type StrategicGoal = Row<strategic_goalsModel>;
type Details = Omit<StrategicGoal, 'strategic_goal_id'>;

export const framed = internal('lo_strategic_goal_framed').of<Details>();
export const created = published(strategicGoalCreated);
export const revised = internal('lo_strategic_goal_revised').of<Partial<Details>>();

export const strategicGoal = aggregate<StrategicGoal>('strategic_goal', { notFound: 'STRATEGIC_GOAL_NOT_FOUND' })
  .startsWith(framed, ({ streamId, data }) => ({ strategic_goal_id: streamId, ...data }))
  .on(created)
  .on(revised, (state, { data }) => ({ ...state, ...data }));

export async function checkStrategicGoal({ load }: Work, id: string | undefined): Promise<void> {
  if (id && (await load(strategicGoal, id)).status !== 'active')
    throw refuse('RECORD_INACTIVE', { field: 'strategic_goal_id' });
}
