import { type Decision, Refusal, refuse, wrongStatus } from '@hearth/platform';
import {
  type Action,
  type ActionStatus,
  actionAdded,
  actionRevised,
  assigned,
  type chosenStatuses,
  completed,
  type Goal,
  type GoalEvent,
  isLive,
  moved,
  type Step,
  unblocked,
} from '../goals/goal.ts';

export const MAX_ACTIONS = 100;

interface By {
  readonly by: string;
}

export const actionOf = ({ actions }: Goal, id: string) => actions.find(({ action_id }) => action_id === id);

const unfinished = (state: Goal, ids: readonly string[]) =>
  ids.filter((id) => actionOf(state, id)?.status !== 'complete');

/** A chain of dependencies from one of these actions to the target, if there is one. */
function pathTo(state: Goal, target: string, from: readonly string[], seen = new Set<string>()): string[] | undefined {
  for (const id of from) {
    if (id === target) return [id];
    if (seen.has(id)) continue;
    seen.add(id);
    const rest = pathTo(state, target, actionOf(state, id)?.depends_on_action_ids ?? [], seen);
    if (rest) return [id, ...rest];
  }
  return undefined;
}

function badDependencies(state: Goal, actionId: string, ids: readonly string[]) {
  const field = 'depends_on_action_ids';
  if (ids.some((id) => !actionOf(state, id))) return refuse('GOAL_ACTION_NOT_FOUND', { field });
  const path = pathTo(state, actionId, ids);
  return path && refuse('DEPENDENCY_CYCLE', { field, cycle: [actionId, ...path] });
}

function moving(state: Goal, action: Pick<Action, 'action_id' | 'status'>, to: ActionStatus, by: string, now: string) {
  const { goal_id, owner_user_id: goal_owner_id } = state;
  const { action_id, status: old_status } = action;
  return old_status === to
    ? []
    : [moved({ action_id, goal_id, old_status, new_status: to, changed_by: by, changed_at: now, goal_owner_id })];
}

export function add(
  state: Goal,
  { by, ...action }: Step & Pick<Action, 'assigned_user_id'> & By,
  now: string,
): Decision<GoalEvent> {
  if (!isLive(state)) return wrongStatus(state);
  if (state.actions.length >= MAX_ACTIONS) return refuse('LIMIT_REACHED', { maximum: MAX_ACTIONS });
  const { action_id, assigned_user_id: assigned_to, depends_on_action_ids: needs } = action;
  const status = unfinished(state, needs).length > 0 ? 'blocked' : 'not_started';
  return (
    badDependencies(state, action_id, needs) ?? [
      actionAdded(action),
      assigned({ action_id, goal_id: state.goal_id, assigned_to, assigned_by: by, assigned_at: now }),
      ...moving(state, { action_id, status: 'not_started' }, status, by, now),
    ]
  );
}

/** A complete action is final, so that what it unblocked is never blocked by it again. */
function changeable(state: Goal, id: string) {
  const action = actionOf(state, id);
  if (!action) return refuse('GOAL_ACTION_NOT_FOUND');
  if (!isLive(state)) return wrongStatus(state);
  return action.status === 'complete' ? wrongStatus(action) : action;
}

type Change = Partial<Step & Pick<Action, 'assigned_user_id'>> & Pick<Step, 'action_id'> & By;

export function change(
  state: Goal,
  { by, assigned_user_id: assigned_to, ...step }: Change,
  now: string,
): Decision<GoalEvent> {
  const action = changeable(state, step.action_id);
  if (action instanceof Refusal) return action;
  const { action_id, depends_on_action_ids: needs } = { ...action, ...step };
  const whenFree = action.status === 'blocked' ? action.previous : action.status;
  return (
    badDependencies(state, action_id, needs) ?? [
      actionRevised(step),
      ...(assigned_to && assigned_to !== action.assigned_user_id
        ? [assigned({ action_id, goal_id: state.goal_id, assigned_to, assigned_by: by, assigned_at: now })]
        : []),
      ...moving(state, action, unfinished(state, needs).length > 0 ? 'blocked' : whenFree, by, now),
    ]
  );
}

export interface Move extends By {
  readonly action_id: string;
  readonly status: (typeof chosenStatuses)[number];
  readonly actual_hours?: number;
}

export function move(state: Goal, { action_id, status, actual_hours, by }: Move, now: string): Decision<GoalEvent> {
  const action = changeable(state, action_id);
  if (action instanceof Refusal) return action;
  if (action.status === 'blocked')
    return refuse('ACTION_BLOCKED', { action_ids: unfinished(state, action.depends_on_action_ids) });
  if (status !== 'complete') return moving(state, action, status, by, now);

  const { goal_id, owner_user_id: goal_owner_id } = state;
  const freed = state.actions.filter((each) => unfinished(state, each.depends_on_action_ids).join() === action_id);
  return [
    ...moving(state, action, status, by, now),
    completed({ action_id, goal_id, completed_by: by, completed_at: now, actual_hours, goal_owner_id }),
    ...freed.flatMap((each) => [
      ...moving(state, each, each.previous, by, now),
      unblocked({
        action_id: each.action_id,
        goal_id,
        dependency_action_id: action_id,
        unblocked_at: now,
        unblocked_by_user_id: by,
        assigned_to: each.assigned_user_id,
      }),
    ]),
  ];
}
