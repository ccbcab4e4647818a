import { ById, Id, Page, paging, Shape } from '@hearth/contracts';
import { actorOf, addDays, asDate, moduleSetting, pageOf, settingOf, type Tenant, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { type Db, route } from '../toolkit.ts';
import { adherence, procedure, reportGap } from './procedure.ts';

export const leastCompletion = moduleSetting({
  key: 'gr.procedure_completion_percent',
  description: 'A procedure has a gap if fewer of its runs than this are completed',
  default: 80,
  minimum: 1,
  maximum: 100,
});

const WINDOW_DAYS = 90;

/** Of the runs that are under way, or were due in the last 90 days or since. */
async function measure({ inspect, read }: Tenant<Db>, ids: string[]) {
  const [today, least] = await inspect((work) =>
    Promise.all([todayAt(work, undefined), settingOf(work, leastCompletion)]),
  );
  const OR = [
    { status: 'in_progress', due_date: { lt: asDate(today) } },
    { status: { not: 'in_progress' }, due_date: { gte: asDate(addDays(today, -WINDOW_DAYS)) } },
  ];
  const sums = await read((db) =>
    db.procedure_runs.groupBy({
      by: ['procedure_id', 'status'],
      where: { procedure_id: { in: ids }, OR },
      _count: true,
    }),
  );
  return (id: string) => {
    const count = (status: string) => sums.find((sum) => sum.procedure_id === id && sum.status === status)?._count ?? 0;
    const tally = {
      completed_count: count('completed'),
      abandoned_count: count('abandoned'),
      overdue_count: count('in_progress'),
    };
    return { procedure_id: id, ...adherence(tally, least) };
  };
}

const Count = Type.Integer();
const Adherence = Shape({
  procedure_id: Id,
  completed_count: Count,
  abandoned_count: Count,
  overdue_count: Count,
  completion_rate_pct: Type.Number(),
  has_gap: Type.Boolean(),
});

export const gapRoutes = [
  route({
    method: 'GET',
    path: '/reports/procedure-adherence',
    summary: 'How well each approved procedure has been followed in the last 90 days',
    permission: 'gr.procedures.view',
    query: Shape(paging),
    response: Page({ procedures: Type.Array(Adherence) }),
    async handle({ query }, context) {
      const [where, { window, counts }] = [{ status: 'approved' }, pageOf(query)];
      const [rows, total] = await context.read(
        async (db) =>
          [
            await db.procedures.findMany({ where, orderBy: [{ title: 'asc' }, { procedure_id: 'asc' }], ...window }),
            await db.procedures.count({ where }),
          ] as const,
      );
      const ids = rows.map((row) => row.procedure_id);
      return { procedures: ids.map(await measure(context, ids)), ...counts(total) };
    },
  }),

  route({
    method: 'POST',
    path: '/procedures/:id/report-gap',
    summary: 'Put a procedure that is not followed well enough up for a quality project',
    permission: 'gr.procedures.update',
    params: ById,
    response: Adherence,
    async handle({ params: { id } }, context) {
      const measured = (await measure(context, [id]))(id);
      return context.transact(async (work) => {
        await work.execute(procedure, id, reportGap, { ...measured, by: actorOf(work) });
        return measured;
      });
    },
  }),
];
