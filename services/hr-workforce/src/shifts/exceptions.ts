import {
  ById,
  Choice,
  can,
  hrTimesheetExceptionCreated,
  Id,
  IsoDate,
  Label,
  Line,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  about,
  aggregate,
  derivedId,
  type Feature,
  internal,
  moduleSetting,
  notice,
  plainRows,
  published,
  type Row,
  recordOf,
  refuse,
  settingOf,
  type Work,
  wrongStatus,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { time_exceptionsModel } from '../../prisma/generated/models.ts';
import { employee, judgeOf, ofEmployee } from '../employees/employee.ts';
import { collection, route, stateView, timer } from '../toolkit.ts';
import { exceptionsOf, exceptionTypes, type Shift, shift } from './shift.ts';

const { Optional } = Type;

const graceMinutes = moduleSetting({
  key: 'hr.clock_grace_minutes',
  description: 'Minutes by which a punch may differ from the shift',
  default: 10,
  minimum: 0,
  maximum: 60,
});
const flagsMissedPunches = moduleSetting({
  key: 'hr.flag_missed_punches',
  description: 'A shift that nobody clocked in to, or out of, is an exception',
  default: true,
});

const noted = internal('hr_time_exception_noted').of<Omit<Row<time_exceptionsModel>, 'status' | 'resolution'>>();
const created = published(hrTimesheetExceptionCreated);
const resolved = internal('hr_time_exception_resolved').of<object>().withPersonal<{ resolution: string }>();

const exception = aggregate<Row<time_exceptionsModel>>('time_exception', { notFound: 'TIME_EXCEPTION_NOT_FOUND' })
  .startsWith(noted, ({ data }) => ({ ...data, status: 'open' }))
  .on(created)
  .on(resolved, (state, { personal }) => ({ ...state, ...personal, status: 'resolved' }));

/** A shift has at most one of each type. */
export async function noteExceptions(work: Work, state: Shift): Promise<void> {
  const { shift_id, employee_id, shift_date: exception_date } = state;
  const { manager_id } = await work.load(employee, employee_id);
  for (const exception_type of exceptionsOf(state, await settingOf(work, graceMinutes), work.now)) {
    const facts = {
      exception_id: derivedId(shift_id, exception_type),
      employee_id,
      manager_id,
      exception_type,
      exception_date,
    };
    await work.start(
      exception,
      facts.exception_id,
      (existing) => (existing ? [] : [noted({ ...facts, shift_id }), created(facts)]),
      undefined,
    );
  }
}

export const watchPunches = timer<{ id: string }>('watch_punches', async ({ id }, work) => {
  if (await settingOf(work, flagsMissedPunches)) await noteExceptions(work, await work.load(shift, id));
});

const statuses = ['open', 'resolved'] as const;

const exceptionEntity = collection(
  Shape({
    exception_id: Id,
    organization_id: Id,
    employee_id: Id,
    manager_id: Optional(Id),
    shift_id: Id,
    exception_type: Label(exceptionTypes),
    exception_date: IsoDate,
    status: Label(statuses),
    resolution: Optional(Line(500)),
    version: Version,
  }),
  {
    type: 'hr_time_exception',
    label: 'Time exception',
    path: '/time-exceptions',
    idField: 'exception_id',
    notFound: 'TIME_EXCEPTION_NOT_FOUND',
    permissions: { view: 'hr.time.view', update: 'hr.time.update' },
    ...ofEmployee,
    table: (db) => db.time_exceptions,
    present: plainRows,
    list: {
      summary: 'List where punches differ from the schedule, latest first',
      filters: { employee_id: Id, status: Choice(statuses), exception_type: Choice(exceptionTypes) },
      orderBy: [{ exception_date: 'desc' }],
    },
  },
);

export const timeExceptions: Feature = {
  aggregates: [exception],
  views: [stateView('time_exceptions', exception, (state) => [state])],
  entities: [exceptionEntity],
  jobs: [watchPunches],
  moduleSettings: [graceMinutes, flagsMissedPunches],
  notices: [
    notice(hrTimesheetExceptionCreated, {
      title: 'Someone who reports to you has a time exception',
      link: '/hr/my-work',
      to: { users: ['manager_id'] },
    }),
  ],
  routes: [
    exceptionEntity.list,
    exceptionEntity.own(
      'List your time exceptions, and those of people who report to you',
      'employee_id',
      'manager_id',
    ),
    route({
      method: 'POST',
      path: '/time-exceptions/:id/resolve',
      summary: "Say what happened, as the employee's manager or with hr.time.update",
      permission: 'hr.self.update',
      params: ById,
      target: exception,
      body: Shape({ resolution: Line(500) }),
      response: exceptionEntity.Record,
      handle: ({ params: { id }, body }, { transact, member }) =>
        transact(async (work) => {
          const state = await work.load(exception, id);
          if (judgeOf(work, state.employee_id) !== state.manager_id && !can(member, 'hr.time.update'))
            throw refuse('TIME_EXCEPTION_NOT_FOUND');
          if (state.status !== 'open') throw wrongStatus(state);
          return recordOf(work, await work.append(exception, id, resolved({}, about(state.employee_id, body))));
        }),
    }),
  ],
};
