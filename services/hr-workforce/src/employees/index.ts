import {
  ById,
  Choice,
  Email,
  hrEmployeeCreated,
  hrEmployeeTerminated,
  Id,
  IsoDate,
  Line,
  OrNull,
  Shape,
  Text,
} from '@hearth/contracts';
import { counter, type Feature, knownMember, nextNumber, notice, refuse, todayAt, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { startOnboarding } from '../checklists/starting.ts';
import { checkNear } from '../dates.ts';
import { openPosition, position } from '../positions/position.ts';
import { reviewShifts } from '../shifts/eligibility.ts';
import { command, stateView } from '../toolkit.ts';
import { answer, directoryRoutes, employeeEntity, rowOf } from './directory.ts';
import {
  assign,
  change,
  current,
  Details,
  employee,
  hire,
  rehire,
  siteRoles,
  terminationTypes,
  unassign,
} from './employee.ts';
import { endAfterLastDay, endEmployment } from './leaving.ts';

const { Optional } = Type;

const MAX_LEVELS = 50;

async function checkManager(work: Work, employeeId: string, managerId: string): Promise<void> {
  let above: string | undefined = (await current(work, managerId)).employee_id;
  for (let level = 0; above; level++) {
    if (above === employeeId || level === MAX_LEVELS) throw refuse('MANAGER_LOOP', { field: 'manager_id' });
    above = (await work.load(employee, above)).manager_id;
  }
}

async function assignTo(work: Work, id: string, site_id: string, role: (typeof siteRoles)[number]) {
  const { department_id } = await work.load(position, (await work.load(employee, id)).position_id);
  return work.execute(employee, id, assign, {
    site_id,
    role,
    department_id,
    assignment_date: await todayAt(work, site_id),
  });
}

const acting = { method: 'POST', params: ById, target: employee, response: employeeEntity.Record } as const;

const routes = [
  command({
    method: 'POST',
    path: '/employees',
    summary: 'Hire someone, and start their onboarding. If they can sign in already, give their user_id',
    permission: 'hr.employees.create',
    body: Shape({
      ...Details.properties,
      position_id: Id,
      hire_date: IsoDate,
      manager_id: Optional(Id),
      site_id: Optional(Id),
      user_id: Optional(Id),
    }),
    status: 201,
    writes: employeeEntity,
    response: employeeEntity.Record,
    async handle({ body: { position_id, hire_date, manager_id, site_id, user_id, ...details } }, work) {
      const post = await openPosition(work, position_id);
      if (user_id && (await work.load(knownMember, user_id)).key) throw refuse('USER_NOT_FOUND');
      const id = user_id ?? work.newId();
      if (manager_id) await checkManager(work, id, manager_id);
      await checkNear(work, 'hire_date', hire_date, 60, 1);
      const employee_number = await nextNumber(work, 'EMP');
      const outcome = await work.start(employee, id, hire, {
        employee_id: id,
        employee_number,
        post,
        hire_date,
        manager_id,
        user_id,
        details,
      });
      await startOnboarding(work, outcome.state, post);
      return answer(work, site_id ? await assignTo(work, id, site_id, 'staff') : outcome);
    },
  }),

  command({
    ...acting,
    method: 'PATCH',
    path: '/employees/:id',
    summary: "Change an employee's details, position or manager. Someone who is inactive cannot be scheduled",
    permission: 'hr.employees.update',
    body: Shape({
      ...Type.Partial(Details).properties,
      contact_email: Optional(OrNull(Email)),
      contact_phone: Optional(OrNull(Line(30))),
      position_id: Optional(Id),
      manager_id: Optional(OrNull(Id)),
      employment_status: Optional(Choice(['active', 'inactive'])),
    }),
    writes: employeeEntity,
    async handle({ params: { id }, body: { position_id, ...rest } }, work) {
      if (rest.manager_id) await checkManager(work, id, rest.manager_id);
      const post = position_id ? await openPosition(work, position_id) : undefined;
      const outcome = await work.execute(employee, id, change, { ...rest, post });
      if (post || rest.employment_status) await reviewShifts(work, id);
      return answer(work, outcome);
    },
  }),

  command({
    ...acting,
    path: '/employees/:id/assign-to-site',
    summary: 'Assign an employee to a site from today, or change their role there',
    permission: 'hr.employees.update',
    body: Shape({ site_id: Id, role: Choice(siteRoles) }),
    async handle({ params: { id }, body }, work) {
      const outcome = await assignTo(work, id, body.site_id, body.role);
      await reviewShifts(work, id);
      return answer(work, outcome);
    },
  }),

  command({
    ...acting,
    path: '/employees/:id/remove-from-site',
    summary: "End an employee's assignment to a site",
    permission: 'hr.employees.update',
    body: Shape({ site_id: Id }),
    async handle({ params: { id }, body }, work) {
      const outcome = await work.execute(employee, id, unassign, body.site_id);
      await reviewShifts(work, id);
      return answer(work, outcome);
    },
  }),

  command({
    ...acting,
    path: '/employees/:id/terminate',
    summary: 'End an employment, at once or after a later last day. Offboarding starts now',
    permission: 'hr.employees.terminate',
    body: Shape({
      termination_date: IsoDate,
      termination_type: Choice(terminationTypes),
      termination_reason: Optional(Text(2000)),
    }),
    handle: async ({ params, body: { termination_reason, ...leaving } }, work) =>
      answer(work, await endEmployment(work, params.id, leaving, termination_reason)),
  }),

  command({
    ...acting,
    path: '/employees/:id/rehire',
    summary: 'Take a former employee back. An administrator must let their user in again',
    permission: 'hr.employees.create',
    body: Shape({ position_id: Id, hire_date: IsoDate }),
    async handle({ params, body: { position_id, hire_date } }, work) {
      const post = await openPosition(work, position_id);
      await checkNear(work, 'hire_date', hire_date, 60, 1);
      const outcome = await work.execute(employee, params.id, rehire, { post, hire_date });
      await startOnboarding(work, outcome.state, post);
      return answer(work, outcome);
    },
  }),
];

const link = '/hr/employees/{employee_id}';

export const employees: Feature = {
  aggregates: [employee, counter],
  views: [stateView('employees', employee, (state) => [rowOf(state)])],
  entities: [employeeEntity],
  routes: [...directoryRoutes, ...routes],
  jobs: [endAfterLastDay],
  notices: [
    notice(hrEmployeeCreated, { title: 'A new employee starts on {hire_date}', link, to: { roles: ['hr_manager'] } }),
    notice(hrEmployeeTerminated, {
      title: 'An employment ended on {termination_date}',
      link,
      to: { permission: 'hr.employees.terminate' },
    }),
  ],
};
