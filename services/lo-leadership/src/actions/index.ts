import {
  actionAssigned,
  actionCompleted,
  actionStatusChanged,
  actionUnblocked,
  ById,
  Choice,
  Id,
  IsoDate,
  Label,
  Line,
  Page,
  paging,
  Shape,
} from '@hearth/contracts';
import {
  actorOf,
  type Feature,
  found,
  notice,
  type Outcome,
  type Paging,
  pageOf,
  plainRows,
  refuse,
  type Work,
} from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { actionStatuses, chosenStatuses, type Goal, goal, isLive } from '../goals/goal.ts';
import { checkDay, checkUsers } from '../guards.ts';
import { command, type Db, query, route, stateView } from '../toolkit.ts';
import { actionOf, add, change, MAX_ACTIONS, move } from './action.ts';

const { Optional } = Type;

const Dependencies = Type.Array(Id, { maxItems: MAX_ACTIONS, uniqueItems: true });
const Details = Shape({
  title: Line(200),
  assigned_user_id: Id,
  due_date: Optional(IsoDate),
  depends_on_action_ids: Optional(Dependencies),
});
const Hours = Optional(Type.Number({ minimum: 0, maximum: 10_000, description: 'Rounded to two decimals' }));
const Move = Shape({ status: Choice(chosenStatuses), actual_hours: Hours });
const Action = Shape({
  action_id: Id,
  goal_id: Id,
  ...Details.properties,
  depends_on_action_ids: Dependencies,
  status: Label(actionStatuses),
  actual_hours: Hours,
});
const Actions = Page({ actions: Type.Array(Action) });

async function listed(
  db: Db,
  { page, page_size, ...where }: Paging & { assigned_user_id?: string; is_open?: boolean },
) {
  const { window, counts } = pageOf({ page, page_size });
  const rows = await db.actions.findMany({ where, orderBy: [{ goal_id: 'desc' }, { position: 'asc' }], ...window });
  return { actions: plainRows(rows), ...counts(await db.actions.count({ where })) };
}

/** An action never changes its goal, so the view can say which stream it is in. */
async function goalIdOf(work: Work<Db>, action_id: string): Promise<string> {
  const row = await work.query(`action ${action_id}`, (db) => db.actions.findFirst({ where: { action_id } }));
  return found(row, 'GOAL_ACTION_NOT_FOUND').goal_id;
}

function answer({ state }: Outcome<Goal>, id: string) {
  const action = found(actionOf(state, id), 'GOAL_ACTION_NOT_FOUND');
  return { ...action, goal_id: state.goal_id, depends_on_action_ids: [...action.depends_on_action_ids] };
}

async function moveAction(work: Work<Db>, action_id: string, { status, actual_hours: hours }: Static<typeof Move>) {
  const command = { action_id, status, actual_hours: hours && Math.round(hours * 100) / 100, by: actorOf(work) };
  return answer(await work.execute(goal, await goalIdOf(work, action_id), move, command), action_id);
}

const onAction = { method: 'POST', params: ById, body: Move, response: Action } as const;

const routes = [
  query({
    path: '/actions',
    summary: 'List the steps toward goals',
    permission: 'lo.goals.view',
    query: Shape({
      goal_id: Optional(Id),
      assigned_user_id: Optional(Id),
      status: Optional(Choice(actionStatuses)),
      ...paging,
    }),
    response: Actions,
    handle: ({ query }, db) => listed(db, query),
  }),

  command({
    method: 'POST',
    path: '/actions',
    summary: 'Give someone a step toward a goal. It may wait for others of that goal',
    permission: 'lo.goals.update',
    body: Shape({ goal_id: Id, ...Details.properties }),
    status: 201,
    response: Action,
    async handle({ body: { goal_id, depends_on_action_ids = [], ...details } }, work) {
      await checkUsers(work, { assigned_user_id: details.assigned_user_id });
      await checkDay(work, 'due_date', details.due_date);
      const action = { ...details, action_id: work.newId(), depends_on_action_ids, by: actorOf(work) };
      return answer(await work.execute(goal, goal_id, add, action), action.action_id);
    },
  }),

  command({
    ...onAction,
    method: 'PATCH',
    path: '/actions/:id',
    summary: 'Change an action, who has it, or what it waits for',
    permission: 'lo.goals.update',
    body: Shape(Type.Partial(Details).properties),
    async handle({ params: { id }, body }, work) {
      await checkUsers(work, { assigned_user_id: body.assigned_user_id });
      await checkDay(work, 'due_date', body.due_date);
      return answer(
        await work.execute(goal, await goalIdOf(work, id), change, { ...body, action_id: id, by: actorOf(work) }),
        id,
      );
    },
  }),

  command({
    ...onAction,
    path: '/actions/:id/move',
    summary: "Set an action's status. Completing it unblocks those that waited only for it",
    permission: 'lo.goals.update',
    handle: ({ params, body }, work) => moveAction(work, params.id, body),
  }),

  route({
    method: 'GET',
    path: '/my-actions',
    summary: 'List the actions that you have still to do',
    permission: 'lo.self.view',
    query: Shape(paging),
    response: Actions,
    handle: ({ query }, { read, member }) =>
      read((db) => listed(db, { ...query, assigned_user_id: member.userId, is_open: true })),
  }),

  command({
    ...onAction,
    path: '/my-actions/:id/move',
    summary: 'Set the status of an action of yours',
    permission: 'lo.self.update',
    async handle({ params: { id }, body }, work) {
      const action = actionOf(await work.load(goal, await goalIdOf(work, id)), id);
      if (action?.assigned_user_id !== actorOf(work)) throw refuse('GOAL_ACTION_NOT_FOUND');
      return moveAction(work, id, body);
    },
  }),
];

const toAssignee = { link: '/lo/my-work', to: { users: ['assigned_to'] } } as const;
const toOwner = { link: '/lo/goals/{goal_id}', to: { users: ['goal_owner_id'] } } as const;

export const actions: Feature = {
  views: [
    stateView('actions', goal, (state) =>
      state.actions.map((action, position) => ({
        ...action,
        goal_id: state.goal_id,
        position,
        is_open: isLive(state) && action.status !== 'complete',
      })),
    ),
  ],
  routes,
  notices: [
    notice(actionAssigned, { title: 'You were given an action', ...toAssignee }),
    notice(actionUnblocked, { title: 'An action of yours can start', ...toAssignee }),
    notice(actionCompleted, { title: 'An action toward your rock is complete', ...toOwner }),
    notice(actionStatusChanged, {
      when: { field: 'new_status', operator: 'is_one_of', value: ['needs_review', 'on_hold', 'blocked'] },
      title: 'An action toward your rock needs your attention',
      ...toOwner,
    }),
  ],
};
