import {
  actionAssigned,
  actionCompleted,
  actionStatusChanged,
  actionUnblocked,
  goalCompleted,
  goalCreated,
  rockCompleted,
  rockCreated,
} from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import type { goalsModel } from '../../prisma/generated/models.ts';

export const liveStatuses = ['on_track', 'off_track'] as const;
export const goalStatuses = [...liveStatuses, 'achieved', 'missed'] as const;

/** Those that a person can choose. An action is `blocked` for just as long as it waits for another. */
export const chosenStatuses = ['not_started', 'in_progress', 'on_hold', 'needs_review', 'complete'] as const;
export const actionStatuses = [...chosenStatuses, 'blocked'] as const;
export type ActionStatus = (typeof actionStatuses)[number];

export interface Step {
  readonly action_id: string;
  readonly title: string;
  readonly due_date?: string;
  readonly depends_on_action_ids: readonly string[];
}

export interface Action extends Step {
  readonly assigned_user_id: string;
  readonly status: ActionStatus;
  /** Its status before the present one, to go back to when it is unblocked. */
  readonly previous: ActionStatus;
  readonly actual_hours?: number;
}

export type Plan = Omit<Row<goalsModel>, 'status' | 'progress_percentage' | 'smart_score' | 'completed_on'>;

/** A goal for one quarter, which is also called a rock. Its actions are in its stream, so no two writers can close a cycle. */
export interface Goal extends Plan {
  readonly status: (typeof goalStatuses)[number];
  /** As its owner last reported it. It counts while the goal has no actions. */
  readonly reported_percentage?: number;
  readonly completed_on?: string;
  readonly actions: readonly Action[];
}

export type Revision = Partial<Omit<Goal, 'goal_id' | 'fiscal_year' | 'quarter' | 'budget_cents' | 'actions'>>;

export const planned = internal('lo_goal_planned').of<Plan>();
const created = published(goalCreated);
const takenOn = published(rockCreated);
export const revised = internal('lo_goal_revised').of<Revision>();
export const closed = published(goalCompleted);
export const achieved = published(rockCompleted);
export const actionAdded = internal('lo_action_added').of<Step & Pick<Action, 'assigned_user_id'>>();
export const actionRevised = internal('lo_action_revised').of<Partial<Step> & Pick<Step, 'action_id'>>();
export const assigned = published(actionAssigned);
export const moved = published(actionStatusChanged);
export const unblocked = published(actionUnblocked);
export const completed = published(actionCompleted);

const withAction = (state: Goal, id: string, change: Partial<Action>): Goal => ({
  ...state,
  actions: state.actions.map((action) => (action.action_id === id ? { ...action, ...change } : action)),
});

export const goal = aggregate<Goal>('goal', { notFound: 'ROCK_NOT_FOUND', siteOf: (state) => state.site_id })
  .startsWith(planned, ({ data }) => ({ ...data, status: 'on_track', actions: [] }))
  .on(created)
  .on(takenOn)
  .on(revised, (state, { data }) => ({ ...state, ...data }))
  .on(closed)
  .on(achieved)
  .on(actionAdded, (state, { data }) => ({
    ...state,
    actions: [...state.actions, { ...data, status: 'not_started', previous: 'not_started' }],
  }))
  .on(actionRevised, (state, { data }) => withAction(state, data.action_id, data))
  .on(assigned, (state, { data }) => withAction(state, data.action_id, { assigned_user_id: data.assigned_to }))
  .on(moved, (state, { data }) =>
    withAction(state, data.action_id, { status: data.new_status, previous: data.old_status }),
  )
  .on(unblocked)
  .on(completed, (state, { data }) => withAction(state, data.action_id, { actual_hours: data.actual_hours }));

export type GoalEvent = EventOf<typeof goal>;

export const isLive = ({ status }: Goal) => status === 'on_track' || status === 'off_track';

export function progressOf({ status, actions, reported_percentage = 0 }: Goal): number {
  if (status === 'achieved') return 100;
  if (actions.length === 0) return reported_percentage;
  return Math.round((10_000 * actions.filter((action) => action.status === 'complete').length) / actions.length) / 100;
}

/** Twenty points each for being specific, measurable, achievable, relevant and timed. */
export function smartScoreOf({ description, success_measure, strategic_goal_id, actions }: Goal): number {
  const hasPlan = actions.length > 0;
  const isTimed = hasPlan && actions.every(({ due_date }) => due_date);
  return 20 * [description?.trim(), success_measure, hasPlan, strategic_goal_id, isTimed].filter(Boolean).length;
}

export const withFigures = (state: Goal) => ({
  ...state,
  progress_percentage: progressOf(state),
  smart_score: smartScoreOf(state),
});

const quarterOf = ({ fiscal_year, quarter }: Plan) => `${fiscal_year}-${quarter}`;

export function set(_: Goal | undefined, { by, ...plan }: Plan & { by: string }, now: string): Decision<GoalEvent> {
  const { goal_id, strategic_goal_id } = plan;
  return [
    planned(plan),
    created({
      goal_id,
      goal_quarter: quarterOf(plan),
      goal_fiscal_year: plan.fiscal_year,
      created_by: by,
      executive_sponsor_id: plan.sponsor_user_id,
      strategic_goal_id,
      created_at: now,
      budget_amount: plan.budget_cents,
    }),
    takenOn({ rock_id: goal_id, owner_id: plan.owner_user_id, strategic_goal_id }),
  ];
}

export const revise = (state: Goal, revision: Revision): Decision<GoalEvent> =>
  isLive(state) ? [revised(revision)] : wrongStatus(state);

export interface Closing {
  readonly is_achieved: boolean;
  readonly by: string;
  readonly today: string;
}

export function close(state: Goal, { is_achieved, by, today }: Closing, now: string): Decision<GoalEvent> {
  if (!isLive(state)) return wrongStatus(state);
  const open = state.actions.filter(({ status }) => status !== 'complete');
  if (is_achieved && open.length > 0)
    return refuse('ACTIONS_INCOMPLETE', { action_ids: open.map(({ action_id }) => action_id) });
  const { goal_id, owner_user_id: owner_id, strategic_goal_id } = state;
  const end = { status: is_achieved ? ('achieved' as const) : ('missed' as const), completed_on: today };
  const { progress_percentage, smart_score } = withFigures({ ...state, ...end });
  return [
    revised(end),
    closed({
      goal_id,
      goal_quarter: quarterOf(state),
      completed_by: by,
      completed_at: now,
      progress_percentage,
      smart_score,
    }),
    ...(is_achieved ? [achieved({ rock_id: goal_id, completed_date: today, owner_id, strategic_goal_id })] : []),
  ];
}
