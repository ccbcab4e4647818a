import { ById, Choice, hrPipTerminated, Id, IsoDate, Label, Shape, Version } from '@hearth/contracts';
import {
  about,
  aggregate,
  type Feature,
  internal,
  notice,
  plainRows,
  published,
  type Row,
  recordOf,
  wrongStatus,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { improvement_plansModel } from '../../prisma/generated/models.ts';
import { checkNear, checkOrder } from '../dates.ts';
import { current, judgeOf, ofEmployee } from '../employees/employee.ts';
import { action, proposed } from '../relations/discipline.ts';
import { collection, command, stateView } from '../toolkit.ts';

const { Optional } = Type;

type Plan = Row<improvement_plansModel>;

const begun = internal('hr_pip_begun')
  .of<Pick<Plan, 'employee_id' | 'start_date' | 'end_date'>>()
  .withPersonal<{ expectations: string }>();
const concluded = internal('hr_pip_concluded').of<{ status: string }>().withPersonal<{ final_assessment: string }>();
const failed = published(hrPipTerminated);

const plan = aggregate<Plan>('improvement_plan', { notFound: 'IMPROVEMENT_PLAN_NOT_FOUND' })
  .startsWith(begun, ({ streamId, data, personal }) => ({ pip_id: streamId, ...data, ...personal, status: 'open' }))
  .on(concluded, (state, { data, personal }) => ({ ...state, ...data, ...personal }))
  .on(failed, (state, { data }) => ({ ...state, disciplinary_action_id: data.disciplinary_action_id }));

const outcomes = ['successful', 'unsuccessful', 'cancelled'] as const;
const statuses = ['open', ...outcomes] as const;
const Prose = Type.String({ minLength: 1, maxLength: 4000 });
const period = { employee_id: Id, start_date: IsoDate, end_date: IsoDate };

const planEntity = collection(
  Shape({
    pip_id: Id,
    organization_id: Id,
    ...period,
    expectations: Optional(Prose),
    status: Label(statuses),
    final_assessment: Optional(Prose),
    disciplinary_action_id: Optional(Id),
    version: Version,
  }),
  {
    type: 'hr_improvement_plan',
    label: 'Improvement plan',
    path: '/improvement-plans',
    idField: 'pip_id',
    notFound: 'IMPROVEMENT_PLAN_NOT_FOUND',
    permissions: { view: 'hr.performance.read', update: 'hr.performance.update' },
    ...ofEmployee,
    table: (db) => db.improvement_plans,
    present: plainRows,
    list: {
      summary: 'List improvement plans, latest first',
      filters: { employee_id: Id, status: Choice(statuses) },
      orderBy: [{ end_date: 'desc' }],
    },
  },
);

export const improvementPlans: Feature = {
  aggregates: [plan],
  views: [stateView('improvement_plans', plan, (state) => [state])],
  entities: [planEntity],
  notices: [
    notice(hrPipTerminated, {
      title: 'A dismissal awaits a decision',
      link: '/hr/disciplinary-actions',
      to: { permission: 'hr.employees.terminate' },
    }),
  ],
  routes: [
    planEntity.list,
    planEntity.own('List your own improvement plans', 'employee_id'),
    command({
      method: 'POST',
      path: '/improvement-plans',
      summary: 'Say what an employee must improve, and by when',
      permission: 'hr.performance.update',
      body: Shape({ ...period, expectations: Prose }),
      status: 201,
      writes: planEntity,
      response: planEntity.Record,
      async handle({ body: { expectations, ...facts } }, work) {
        await current(work, facts.employee_id);
        await checkNear(work, 'start_date', facts.start_date, 1, 1);
        checkOrder(facts.start_date, 'end_date', facts.end_date, 365);
        return recordOf(
          work,
          await work.append(plan, work.newId(), begun(facts, about(facts.employee_id, { expectations }))),
        );
      },
    }),

    command({
      method: 'POST',
      path: '/improvement-plans/:id/conclude',
      summary: 'End a plan. If it was unsuccessful, a dismissal is proposed for someone to issue or withdraw',
      permission: 'hr.performance.update',
      params: ById,
      target: plan,
      body: Shape({ outcome: Choice(outcomes), final_assessment: Prose }),
      response: planEntity.Record,
      async handle({ params: { id: pip_id }, body: { outcome: status, final_assessment } }, work) {
        const state = await work.load(plan, pip_id);
        const { employee_id } = state;
        judgeOf(work, employee_id);
        if (state.status !== 'open') throw wrongStatus(state);
        const outcome = await work.append(
          plan,
          pip_id,
          concluded({ status }, about(employee_id, { final_assessment })),
        );
        if (status !== 'unsuccessful') return recordOf(work, outcome);
        const disciplinary_action_id = work.newId();
        await work.append(
          action,
          disciplinary_action_id,
          proposed(
            { employee_id, action_type: 'termination', pip_id },
            about(employee_id, { reason: final_assessment }),
          ),
        );
        return recordOf(
          work,
          await work.append(
            plan,
            pip_id,
            failed({ pip_id, employee_id, disciplinary_action_id, terminated_at: work.now }),
          ),
        );
      },
    }),
  ],
};
