import { ById, Choice, hrFinalPaycheckStatusChanged, Id, IsoDate, Label, Shape, Version } from '@hearth/contracts';
import {
  addDays,
  aggregate,
  derivedId,
  type Feature,
  internal,
  jurisdictionOf,
  notice,
  plainRows,
  recordOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { checklist, checklistId, tick } from '../checklists/checklist.ts';
import { onDays } from '../dates.ts';
import { type Employee, ofEmployee } from '../employees/employee.ts';
import { collection, command, react, route, stateView, timer } from '../toolkit.ts';
import { bases, finalPayDue, PayCalendar, USUAL_CALENDAR } from './deadline.ts';
import { owe, pay, paycheck, paycheckStatuses, watch } from './paycheck.ts';

const { Optional } = Type;

const calendarSet = internal('hr_pay_calendar_set').of<PayCalendar>();
const payCalendar = aggregate<PayCalendar>('pay_calendar').startsWith(calendarSet, ({ data }) => data);
const calendarOf = async (work: Work) => (await work.find(payCalendar, work.organizationId)) ?? USUAL_CALENDAR;

const watchDeadline = timer<{ id: string }>('watch_final_paycheck', async ({ id }, work) =>
  work.execute(paycheck, id, watch, await todayAt(work, undefined)),
);

/** In the commit that ends the employment, so that no leaver is ever without one. */
export async function oweFinalPay(work: Work, person: Employee): Promise<void> {
  const { employee_id, leaving, employment_status } = person;
  if (!leaving || employment_status !== 'terminated') return;
  const offboarding_id = checklistId(person, 'offboarding');
  const id = derivedId(offboarding_id, 'final pay');
  const due = finalPayDue(leaving, await calendarOf(work), (await jurisdictionOf(work, leaving.site_id)).compliance);
  await work.start(paycheck, id, owe, {
    request_id: id,
    employee_id,
    offboarding_id,
    termination_date: leaving.termination_date,
    ...due,
  });
  await work.execute(paycheck, id, watch, await todayAt(work, undefined));
  await onDays(work, watchDeadline, { id }, [addDays(due.due_date, 1)]);
}

export const tickFinalPay = react(hrFinalPaycheckStatusChanged, async ({ payload }, { load, execute }) => {
  if (payload.new_status !== 'paid') return;
  await execute(checklist, (await load(paycheck, payload.request_id)).offboarding_id, tick, 'final_pay');
});

const paycheckEntity = collection(
  Shape({
    request_id: Id,
    organization_id: Id,
    employee_id: Id,
    offboarding_id: Id,
    termination_date: IsoDate,
    due_date: IsoDate,
    basis: Label(bases),
    status: Label(paycheckStatuses),
    paid_on: Optional(IsoDate),
    version: Version,
  }),
  {
    type: 'hr_final_paycheck',
    label: 'Final paycheck',
    path: '/final-paychecks',
    idField: 'request_id',
    notFound: 'FINAL_PAYCHECK_NOT_FOUND',
    permissions: { view: 'hr.pay.read', update: 'hr.pay.update' },
    ...ofEmployee,
    table: (db) => db.final_paychecks,
    present: plainRows,
    list: {
      summary: "List leavers' last paychecks, latest deadline first",
      filters: { employee_id: Id, status: Choice(paycheckStatuses) },
      orderBy: [{ due_date: 'desc' }],
    },
  },
);

const when = (value: string) =>
  ({
    when: { field: 'new_status', operator: 'equals', value },
    link: '/hr/final-paychecks',
    priority: 'high',
    to: { permission: 'hr.pay.update' },
  }) as const;

export const finalPay: Feature = {
  aggregates: [paycheck, payCalendar],
  views: [stateView('final_paychecks', paycheck, (state) => [state])],
  entities: [paycheckEntity],
  jobs: [watchDeadline],
  notices: [
    notice(hrFinalPaycheckStatusChanged, { title: 'A final paycheck is due', ...when('due') }),
    notice(hrFinalPaycheckStatusChanged, {
      topic: 'hr_final_paycheck_overdue',
      title: 'A final paycheck is overdue',
      ...when('overdue'),
    }),
  ],
  routes: [
    paycheckEntity.list,
    command({
      method: 'POST',
      path: '/final-paychecks/:id/pay',
      summary: 'Record that payroll has paid it',
      permission: 'hr.pay.update',
      params: ById,
      target: paycheck,
      body: Shape({ paid_on: IsoDate }),
      response: paycheckEntity.Record,
      handle: async ({ params, body }, work) =>
        recordOf(
          work,
          await work.execute(paycheck, params.id, pay, { ...body, today: await todayAt(work, undefined) }),
        ),
    }),

    route({
      method: 'GET',
      path: '/pay-calendar',
      summary: 'Read the pay periods, from which final paychecks get their deadlines',
      permission: 'hr.pay.read',
      response: PayCalendar,
      handle: (_, { inspect }) => inspect(calendarOf),
    }),

    command({
      method: 'PUT',
      path: '/pay-calendar',
      summary: 'Set the pay periods. Deadlines that were set before stay',
      permission: 'hr.pay.update',
      body: PayCalendar,
      response: PayCalendar,
      handle: async ({ body }, work) => (await work.append(payCalendar, work.organizationId, calendarSet(body))).state,
    }),
  ],
};
