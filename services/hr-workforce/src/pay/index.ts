import {
  Amount,
  ById,
  Choice,
  Id,
  IsoDate,
  Label,
  MeritIncreaseCost,
  meritIncreaseApproved,
  PositiveAmount,
  Shape,
  toAmount,
  toCents,
  Version,
} from '@hearth/contracts';
import {
  about,
  actorOf,
  addDays,
  addMonths,
  type Feature,
  inAmounts,
  invalid,
  notice,
  outOfRange,
  plainRows,
  recordOf,
  refuse,
  todayAt,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { checkNear } from '../dates.ts';
import { current, employee, judgeOf, ofEmployee } from '../employees/employee.ts';
import { review } from '../performance/reviews.ts';
import { position } from '../positions/position.ts';
import { collection, command, route, serviceRoute, stateView } from '../toolkit.ts';
import { decide, increase, increaseStatuses, proposed, salary, salaryId, salarySet } from './increase.ts';

const { Optional } = Type;

const terms = { employee_id: Id, effective_date: IsoDate, review_id: Optional(Id) };

const increaseEntity = collection(
  Shape({
    merit_increase_id: Id,
    organization_id: Id,
    ...terms,
    current_salary: Optional(Amount),
    new_salary: Optional(Amount),
    status: Label(increaseStatuses),
    proposed_by: Id,
    decided_by: Optional(Id),
    version: Version,
  }),
  {
    type: 'hr_merit_increase',
    label: 'Merit increase',
    path: '/merit-increases',
    idField: 'merit_increase_id',
    notFound: 'MERIT_INCREASE_NOT_FOUND',
    permissions: { view: 'hr.pay.read', update: 'hr.pay.update' },
    ...ofEmployee,
    auditsReads: true,
    table: (db) => db.merit_increases,
    present: (rows) => inAmounts(plainRows(rows)),
    list: {
      summary: 'List merit increases, latest first',
      filters: { employee_id: Id, status: Choice(increaseStatuses) },
      orderBy: [{ effective_date: 'desc' }],
    },
  },
);

const Salaries = Shape({ salaries: Type.Array(Shape({ effective_date: IsoDate, annual_salary: Optional(Amount) })) });

const stepsOf = async ({ find }: Work, employeeId: string) => (await find(salary, salaryId(employeeId))) ?? [];

const setSalary = ({ append }: Work, employeeId: string, effective_date: string, annual_salary_cents?: number) =>
  append(salary, salaryId(employeeId), salarySet({ effective_date }, about(employeeId, { annual_salary_cents })));

const routes = [
  increaseEntity.list,

  route({
    method: 'GET',
    path: '/employees/:id/salaries',
    summary: "List an employee's salaries, latest first",
    permission: 'hr.pay.read',
    auditsReads: true,
    params: ById,
    response: Salaries,
    handle: ({ params }, { inspect }) =>
      inspect(async (work) => ({
        salaries: inAmounts(await stepsOf(work, (await work.load(employee, params.id)).employee_id)),
      })),
  }),

  command({
    method: 'POST',
    path: '/employees/:id/salaries',
    summary: "Record someone else's yearly salary from a date, in place of any from then on",
    permission: 'hr.pay.update',
    params: ById,
    body: Shape({ annual_salary: PositiveAmount, effective_date: IsoDate }),
    response: Salaries,
    async handle({ params: { id }, body }, work) {
      await current(work, id);
      judgeOf(work, id);
      await checkNear(work, 'effective_date', body.effective_date, 60, 1);
      return {
        salaries: inAmounts((await setSalary(work, id, body.effective_date, toCents(body.annual_salary))).state),
      };
    },
  }),

  command({
    method: 'POST',
    path: '/merit-increases',
    summary: 'Propose a higher salary, for someone else to approve',
    permission: 'hr.pay.update',
    body: Shape({ ...terms, new_salary: PositiveAmount }),
    status: 201,
    writes: increaseEntity,
    response: increaseEntity.Record,
    async handle({ body: { new_salary, ...facts } }, work) {
      const { employee_id, effective_date, review_id } = facts;
      await current(work, employee_id);
      const basis = review_id ? await work.load(review, review_id) : undefined;
      if (basis && (basis.employee_id !== employee_id || basis.overall_rating === 'below_expectations'))
        throw refuse('REVIEW_BARS_INCREASE');
      const [latest] = await stepsOf(work, employee_id);
      if (!latest?.annual_salary_cents) throw refuse('SALARY_NOT_CURRENT');
      const amounts = { current_salary_cents: latest.annual_salary_cents, new_salary_cents: toCents(new_salary) };
      if (amounts.new_salary_cents <= amounts.current_salary_cents)
        throw invalid([{ field: 'new_salary', problem: 'must be more than the salary is now' }]);
      const refusal = outOfRange(
        'effective_date',
        effective_date,
        addDays(latest.effective_date, 1),
        addMonths(await todayAt(work, undefined), 12),
      );
      if (refusal) throw refusal;
      const event = proposed({ ...facts, proposed_by: judgeOf(work, employee_id) }, about(employee_id, amounts));
      return inAmounts(recordOf(work, await work.append(increase, work.newId(), event)));
    },
  }),

  command({
    method: 'POST',
    path: '/merit-increases/:id/decide',
    summary: 'Approve an increase that someone else proposed, which sets the salary from its date, or reject it',
    permission: 'hr.pay.approve',
    params: ById,
    target: increase,
    body: Shape({ decision: Choice(['approved', 'rejected']) }),
    response: increaseEntity.Record,
    async handle({ params: { id }, body }, work) {
      const { employee_id, effective_date, new_salary_cents } = await work.load(increase, id);
      const isApproved = body.decision === 'approved';
      const person = isApproved ? await current(work, employee_id) : await work.load(employee, employee_id);
      const [{ department_id }, [latest]] = await Promise.all([
        work.load(position, person.position_id),
        stepsOf(work, employee_id),
      ]);
      const outcome = await work.execute(increase, id, decide, {
        isApproved,
        by: actorOf(work),
        salaryCents: latest?.annual_salary_cents,
        department_id,
      });
      if (isApproved) await setSalary(work, employee_id, effective_date, new_salary_cents);
      return inAmounts(recordOf(work, outcome));
    },
  }),

  serviceRoute({
    method: 'GET',
    path: '/service/merit-increases/:id',
    summary: 'What an increase costs in a year',
    callers: ['fa'],
    params: ById,
    response: MeritIncreaseCost,
    async handle({ params }, { inspect }) {
      const { current_salary_cents: before, new_salary_cents: after } = await inspect(({ load }) =>
        load(increase, params.id),
      );
      return { annual_cost_impact: before && after && toAmount(after - before) };
    },
  }),
];

export const pay: Feature = {
  aggregates: [increase, salary],
  views: [stateView('merit_increases', increase, (state) => [state])],
  entities: [increaseEntity],
  routes,
  notices: [
    notice(meritIncreaseApproved, { title: 'Your salary rises on {effective_date}', to: { users: ['employee_id'] } }),
  ],
};
