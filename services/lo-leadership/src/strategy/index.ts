import { ById, Choice, Id, IsoDate, Label, Line, Shape, Text, Version } from '@hearth/contracts';
import { type Feature, plain, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { contributionFields, contributionsTo } from '../alignment/contributions.ts';
import { checkDay, checkUsers } from '../guards.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { created, framed, revised, strategicGoal, strategicStatuses } from './strategic-goal.ts';

const { Optional } = Type;

const Details = Shape({ title: Line(200), description: Optional(Text(4000)), target_date: IsoDate, owner_user_id: Id });

const strategicEntity = collection(
  Shape({
    strategic_goal_id: Id,
    organization_id: Id,
    ...Details.properties,
    status: Label(strategicStatuses),
    rock_count: Optional(Type.Integer()),
    rocks_achieved: Optional(Type.Integer()),
    ...contributionFields,
    version: Version,
  }),
  {
    type: 'lo_strategic_goal',
    label: 'Strategic goal',
    path: '/strategic-goals',
    idField: 'strategic_goal_id',
    notFound: 'STRATEGIC_GOAL_NOT_FOUND',
    permissions: { view: 'lo.goals.view', update: 'lo.goals.update' },
    table: (db) => db.strategic_goals,
    async present(rows, db) {
      const ids = rows.map(({ strategic_goal_id }) => strategic_goal_id);
      const contributions = await contributionsTo(db, ids);
      const rocks = await db.goals.findMany({
        where: { strategic_goal_id: { in: ids } },
        select: { strategic_goal_id: true, status: true },
      });
      return rows.map((row) => {
        const own = rocks.filter(({ strategic_goal_id }) => strategic_goal_id === row.strategic_goal_id);
        const rocks_achieved = own.filter(({ status }) => status === 'achieved').length;
        return { ...plain(row), rock_count: own.length, rocks_achieved, ...contributions(row.strategic_goal_id) };
      });
    },
    list: {
      summary: 'List long-range goals',
      filters: { status: Choice(strategicStatuses) },
      orderBy: [{ target_date: 'asc' }],
    },
  },
);

export const strategy: Feature = {
  aggregates: [strategicGoal],
  views: [stateView('strategic_goals', strategicGoal, (state) => [state])],
  entities: [strategicEntity],
  routes: [
    strategicEntity.list,

    command({
      method: 'POST',
      path: '/strategic-goals',
      summary: "Set a long-range goal, for quarters' goals to serve",
      permission: 'lo.goals.create',
      body: Details,
      status: 201,
      writes: strategicEntity,
      response: strategicEntity.Record,
      async handle({ body }, work) {
        await checkUsers(work, { owner_user_id: body.owner_user_id });
        await checkDay(work, 'target_date', body.target_date);
        const id = work.newId();
        const events = [framed({ ...body, status: 'active' }), created({ strategic_goal_id: id })];
        return recordOf(work, await work.append(strategicGoal, id, ...events));
      },
    }),

    command({
      method: 'PATCH',
      path: '/strategic-goals/:id',
      summary: 'Change a long-range goal, or end it',
      permission: 'lo.goals.update',
      params: ById,
      target: strategicGoal,
      body: Shape({ ...Type.Partial(Details).properties, status: Optional(Choice(strategicStatuses)) }),
      writes: strategicEntity,
      response: strategicEntity.Record,
      async handle({ params, body }, work) {
        await checkUsers(work, { owner_user_id: body.owner_user_id });
        await checkDay(work, 'target_date', body.target_date);
        return recordOf(work, await work.execute(strategicGoal, params.id, () => [revised(body)], undefined));
      },
    }),
  ],
};
