import {
  ById,
  Choice,
  goalCreated,
  Id,
  IsoDate,
  Label,
  Line,
  performanceGoalCompleted,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  about,
  aggregate,
  type Decision,
  type EventOf,
  type Feature,
  internal,
  plainRows,
  published,
  type Row,
  recordOf,
  wrongStatus,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { performance_goalsModel } from '../../prisma/generated/models.ts';
import { checkNear } from '../dates.ts';
import { current, judgeOf, ofEmployee } from '../employees/employee.ts';
import { collection, command, react, stateView } from '../toolkit.ts';

const { Optional } = Type;

type Goal = Row<performance_goalsModel>;

const set = internal('hr_goal_set')
  .of<Pick<Goal, 'employee_id' | 'due_date' | 'organizational_goal_id'>>()
  .withPersonal<{ title: string }>();
const closed = published(performanceGoalCompleted);

const goal = aggregate<Goal>('performance_goal', { notFound: 'PERFORMANCE_GOAL_NOT_FOUND' })
  .startsWith(set, ({ streamId, data, personal }) => ({
    performance_goal_id: streamId,
    ...data,
    ...personal,
    status: 'open',
  }))
  .on(closed, (state, { data }) => ({ ...state, status: data.status }));

function close(state: Goal, status: 'completed' | 'not_met'): Decision<EventOf<typeof goal>> {
  const { performance_goal_id: goal_id, employee_id, organizational_goal_id } = state;
  return state.status === 'open'
    ? [closed({ goal_id, employee_id, organizational_goal_id, status })]
    : wrongStatus(state);
}

const learned = internal('hr_organizational_goal_learned').of<object>();

/** One of leadership's, which an employee's goal may serve. */
const organizationalGoal = aggregate<object>('organizational_goal', {
  notFound: 'PERFORMANCE_GOAL_NOT_FOUND',
  isOpenedByEvent: true,
}).startsWith(learned, () => ({}));

export const learnGoal = react(goalCreated, ({ payload }, { append }) =>
  append(organizationalGoal, payload.goal_id, learned({})),
);

const statuses = ['open', 'completed', 'not_met'] as const;
const details = { employee_id: Id, due_date: IsoDate, organizational_goal_id: Optional(Id) };

const goalEntity = collection(
  Shape({
    performance_goal_id: Id,
    organization_id: Id,
    ...details,
    title: Optional(Line(200)),
    status: Label(statuses),
    version: Version,
  }),
  {
    type: 'hr_performance_goal',
    label: 'Performance goal',
    path: '/performance-goals',
    idField: 'performance_goal_id',
    notFound: 'PERFORMANCE_GOAL_NOT_FOUND',
    permissions: { view: 'hr.performance.read', update: 'hr.performance.update' },
    ...ofEmployee,
    table: (db) => db.performance_goals,
    present: plainRows,
    list: {
      summary: "List employees' goals, latest first",
      filters: { employee_id: Id, status: Choice(statuses) },
      orderBy: [{ due_date: 'desc' }],
    },
  },
);

export const goals: Feature = {
  aggregates: [goal, organizationalGoal],
  views: [stateView('performance_goals', goal, (state) => [state])],
  entities: [goalEntity],
  routes: [
    goalEntity.list,
    goalEntity.own('List your own goals', 'employee_id'),
    command({
      method: 'POST',
      path: '/performance-goals',
      summary: "Set an employee a goal, which may serve one of the organization's",
      permission: 'hr.performance.update',
      body: Shape({ title: Line(200), ...details }),
      status: 201,
      writes: goalEntity,
      response: goalEntity.Record,
      async handle({ body: { title, ...facts } }, work) {
        await current(work, facts.employee_id);
        if (facts.organizational_goal_id) await work.load(organizationalGoal, facts.organizational_goal_id);
        await checkNear(work, 'due_date', facts.due_date, 1, 5);
        return recordOf(work, await work.append(goal, work.newId(), set(facts, about(facts.employee_id, { title }))));
      },
    }),

    command({
      method: 'POST',
      path: '/performance-goals/:id/close',
      summary: "Say whether someone else's goal was met",
      permission: 'hr.performance.update',
      params: ById,
      target: goal,
      body: Shape({ status: Choice(['completed', 'not_met']) }),
      response: goalEntity.Record,
      async handle({ params: { id }, body }, work) {
        judgeOf(work, (await work.load(goal, id)).employee_id);
        return recordOf(work, await work.execute(goal, id, close, body.status));
      },
    }),
  ],
};
