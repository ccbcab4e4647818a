import {
  ById,
  Choice,
  can,
  hrLeaveApproved,
  hrLeaveRequested,
  Id,
  IsoDate,
  Label,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import { about, actorOf, type Feature, notice, plainRows, recordOf, refuse, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { checkNear, checkOrder } from '../dates.ts';
import { current, ofEmployee, selfOr } from '../employees/employee.ts';
import { reviewShifts } from '../shifts/eligibility.ts';
import { noteAbsence, release, roster, rosterId } from '../shifts/roster.ts';
import { collection, command, route, stateView } from '../toolkit.ts';
import { cancel, decide, leaveRequest, leaveStatuses, requested } from './request.ts';

const { Optional } = Type;

const leaveTypes = ['vacation', 'sick', 'family', 'bereavement', 'jury_duty', 'unpaid', 'other'] as const;
const days = { start_date: IsoDate, end_date: IsoDate, note: Optional(Text(2000)) };

const leaveEntity = collection(
  Shape({
    leave_request_id: Id,
    organization_id: Id,
    employee_id: Id,
    ...days,
    leave_type: Optional(Label(leaveTypes)),
    status: Label(leaveStatuses),
    decided_by: Optional(Id),
    version: Version,
  }),
  {
    type: 'hr_leave_request',
    label: 'Leave request',
    path: '/leave-requests',
    idField: 'leave_request_id',
    notFound: 'LEAVE_REQUEST_NOT_FOUND',
    permissions: { view: 'hr.leave.read', update: 'hr.leave.update' },
    ...ofEmployee,
    table: (db) => db.leave_requests,
    present: plainRows,
    list: {
      summary: 'List requests for leave, latest first',
      filters: { employee_id: Id, status: Choice(leaveStatuses) },
      orderBy: [{ start_date: 'desc' }],
    },
  },
);

const acting = { method: 'POST', params: ById, target: leaveRequest, response: leaveEntity.Record } as const;

const routes = [
  leaveEntity.list,
  leaveEntity.own('List your own requests for leave', 'employee_id'),

  route({
    method: 'POST',
    path: '/leave-requests',
    summary: 'Ask for up to a year of leave, for yourself or with hr.leave.update for another',
    permission: 'hr.self.create',
    body: Shape({ employee_id: Optional(Id), leave_type: Choice(leaveTypes), ...days }),
    status: 201,
    writes: leaveEntity,
    response: leaveEntity.Record,
    handle: ({ body: { leave_type, note, start_date, end_date, ...who } }, { transact, member }) =>
      transact(async (work) => {
        const { employee_id } = await current(work, selfOr(member, who.employee_id, 'hr.leave.update'));
        await checkNear(work, 'start_date', start_date, 1, 2);
        checkOrder(start_date, 'end_date', end_date, 365);
        const absence = { leave_request_id: work.newId(), start_date, end_date };
        await work.start(roster, rosterId(employee_id), noteAbsence, absence);
        const event = requested({ ...absence, employee_id }, about(employee_id, { leave_type, note }));
        return recordOf(work, await work.append(leaveRequest, absence.leave_request_id, event));
      }),
  }),

  command({
    ...acting,
    path: '/leave-requests/:id/decide',
    summary: "Approve someone else's leave, which flags their shifts on those days, or deny it",
    permission: 'hr.leave.approve',
    body: Shape({ decision: Choice(['approved', 'denied']) }),
    async handle({ params: { id }, body: { decision } }, work) {
      const outcome = await work.execute(leaveRequest, id, decide, { by: actorOf(work), decision });
      if (decision === 'approved') await reviewShifts(work, outcome.state.employee_id);
      else await work.start(roster, rosterId(outcome.state.employee_id), release, id);
      return recordOf(work, outcome);
    },
  }),

  route({
    ...acting,
    path: '/leave-requests/:id/cancel',
    summary: "Cancel leave that has not begun: your own, or with hr.leave.update another's",
    permission: 'hr.self.update',
    handle: ({ params: { id } }, { transact, member }) =>
      transact(async (work) => {
        const { employee_id } = await work.load(leaveRequest, id);
        if (employee_id !== member.userId && !can(member, 'hr.leave.update')) throw refuse('LEAVE_REQUEST_NOT_FOUND');
        const outcome = await work.execute(leaveRequest, id, cancel, await todayAt(work, undefined));
        await work.start(roster, rosterId(employee_id), release, id);
        await reviewShifts(work, employee_id);
        return recordOf(work, outcome);
      }),
  }),
];

export const leave: Feature = {
  aggregates: [leaveRequest],
  views: [stateView('leave_requests', leaveRequest, (state) => [state])],
  entities: [leaveEntity],
  routes,
  notices: [
    notice(hrLeaveRequested, {
      title: 'Leave from {start_date} awaits a decision',
      link: '/hr/leave-requests',
      to: { permission: 'hr.leave.approve' },
    }),
    notice(hrLeaveApproved, {
      title: 'Your leave from {start_date} was approved',
      link: '/hr/my-work',
      to: { users: ['employee_id'] },
    }),
  ],
};
