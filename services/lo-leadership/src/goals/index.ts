import {
  ById,
  Choice,
  Id,
  IsoDate,
  Label,
  Line,
  PositiveAmount,
  rockCompleted,
  rockCreated,
  Shape,
  Text,
  toCents,
  Version,
} from '@hearth/contracts';
import {
  actorOf,
  type Feature,
  inAmounts,
  knownSite,
  notice,
  type Outcome,
  plain,
  recordOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { contributionFields, contributionsTo } from '../alignment/contributions.ts';
import { checkDay, checkUsers } from '../guards.ts';
import { checkStrategicGoal } from '../strategy/strategic-goal.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { close, type Goal, goal, goalStatuses, liveStatuses, type Revision, revise, set, withFigures } from './goal.ts';

const { Optional } = Type;

const quarters = ['Q1', 'Q2', 'Q3', 'Q4'] as const;
const FiscalYear = Type.Integer({ minimum: 2000, maximum: 2100 });
const Details = Shape({
  title: Line(200),
  description: Optional(Text(4000)),
  success_measure: Optional(Line(200)),
  due_date: IsoDate,
  owner_user_id: Id,
  sponsor_user_id: Optional(Id),
  strategic_goal_id: Optional(Id),
  site_id: Optional(Id),
});
const funding = { fiscal_year: FiscalYear, budget: Optional(PositiveAmount) };

const goalEntity = collection(
  Shape({
    goal_id: Id,
    organization_id: Id,
    ...Details.properties,
    ...funding,
    quarter: Label(quarters),
    status: Label(goalStatuses),
    progress_percentage: Type.Number(),
    smart_score: Type.Integer(),
    completed_on: Optional(IsoDate),
    ...contributionFields,
    version: Version,
  }),
  {
    type: 'lo_goal',
    label: 'Rock',
    path: '/goals',
    idField: 'goal_id',
    notFound: 'ROCK_NOT_FOUND',
    permissions: { view: 'lo.goals.view', update: 'lo.goals.update' },
    table: (db) => db.goals,
    async present(rows, db) {
      const contributions = await contributionsTo(
        db,
        rows.map(({ goal_id }) => goal_id),
      );
      return rows.map((row) => ({ ...inAmounts(plain(row)), ...contributions(row.goal_id) }));
    },
    list: {
      summary: "List quarters' goals, latest first",
      filters: {
        status: Choice(goalStatuses),
        fiscal_year: FiscalYear,
        quarter: Choice(quarters),
        owner_user_id: Id,
        strategic_goal_id: Id,
      },
      search: ['title'],
      orderBy: [{ due_date: 'desc' }],
    },
  },
);

const answer = (work: Work, outcome: Outcome<Goal>) =>
  inAmounts(recordOf(work, { ...outcome, state: withFigures(outcome.state) }));

async function check(work: Work, { owner_user_id, sponsor_user_id, strategic_goal_id, site_id, due_date }: Revision) {
  await checkUsers(work, { owner_user_id, sponsor_user_id });
  await checkStrategicGoal(work, strategic_goal_id);
  if (site_id) await work.load(knownSite, site_id);
  await checkDay(work, 'due_date', due_date);
}

const onGoal = { permission: 'lo.goals.update', params: ById, target: goal, response: goalEntity.Record } as const;

const routes = [
  goalEntity.list,

  command({
    method: 'POST',
    path: '/goals',
    summary: 'Set a goal for a quarter, with one owner. Finance hears of its budget',
    permission: 'lo.goals.create',
    body: Shape({ ...Details.properties, ...funding, quarter: Choice(quarters) }),
    status: 201,
    writes: goalEntity,
    response: goalEntity.Record,
    async handle({ body: { budget, ...details } }, work) {
      await check(work, details);
      const plan = { ...details, goal_id: work.newId(), budget_cents: budget && toCents(budget) };
      return answer(work, await work.start(goal, plan.goal_id, set, { ...plan, by: actorOf(work) }));
    },
  }),

  command({
    ...onGoal,
    method: 'PATCH',
    path: '/goals/:id',
    summary: 'Change a goal, or report how it stands',
    body: Shape({
      ...Type.Partial(Details).properties,
      status: Optional(Choice(liveStatuses)),
      reported_percentage: Optional(
        Type.Integer({ minimum: 0, maximum: 100, description: 'For a goal with no actions' }),
      ),
    }),
    writes: goalEntity,
    async handle({ params, body }, work) {
      await check(work, body);
      return answer(work, await work.execute(goal, params.id, revise, body));
    },
  }),

  command({
    ...onGoal,
    method: 'POST',
    path: '/goals/:id/complete',
    summary: 'Close a goal, as achieved or as missed',
    body: Shape({ is_achieved: Type.Boolean() }),
    async handle({ params, body }, work) {
      const closing = { ...body, by: actorOf(work), today: await todayAt(work, undefined) };
      return answer(work, await work.execute(goal, params.id, close, closing));
    },
  }),
];

const link = '/lo/goals/{rock_id}';

export const goals: Feature = {
  aggregates: [goal],
  views: [stateView('goals', goal, (state) => [withFigures(state)])],
  entities: [goalEntity],
  routes,
  notices: [
    notice(rockCreated, { title: 'You own a new rock', link, to: { users: ['owner_id'] } }),
    notice(rockCompleted, {
      title: 'A rock was achieved',
      link,
      to: { permission: 'lo.goals.update', users: ['owner_id'] },
    }),
  ],
};
