import { ById, Choice, hrShiftFlagged, Id, Instant, IsoDate, Label, Shape, Version } from '@hearth/contracts';
import {
  actorOf,
  addMinutes,
  dayIn,
  type Feature,
  inUtc,
  notice,
  outOfRange,
  plainRows,
  recordOf,
  refuse,
  timeZoneOf,
} from '@hearth/platform';
import { Type } from 'typebox';
import { ofEmployee } from '../employees/employee.ts';
import { collection, command, route, stateView } from '../toolkit.ts';
import { conflictKinds, conflictsOf, reviewEmployee, reviewHolders, standingOf } from './eligibility.ts';
import { noteExceptions, watchPunches } from './exceptions.ts';
import { BOOKABLE_DAYS_BACK, release, roster, rosterId, takeSlot } from './roster.ts';
import { booked, cancel, clockIn, clockOut, missedAt, shift, shiftStatuses } from './shift.ts';

const { Optional } = Type;

const DAY_MINUTES = 1440;
const Conflicts = Type.Array(Label(conflictKinds));
const booking = { employee_id: Id, site_id: Id, starts_at: Instant, ends_at: Instant };

const shiftEntity = collection(
  Shape({
    shift_id: Id,
    organization_id: Id,
    ...booking,
    shift_date: IsoDate,
    status: Label(shiftStatuses),
    conflicts: Conflicts,
    clocked_in_at: Optional(Instant),
    clocked_out_at: Optional(Instant),
    version: Version,
  }),
  {
    type: 'hr_shift',
    label: 'Shift',
    path: '/shifts',
    idField: 'shift_id',
    notFound: 'SHIFT_NOT_FOUND',
    permissions: { view: 'hr.shifts.view', update: 'hr.shifts.update' },
    ...ofEmployee,
    table: (db) => db.shifts,
    present: plainRows,
    list: {
      summary: 'List shifts, latest first',
      filters: { employee_id: Id, site_id: Id, status: Choice(shiftStatuses) },
      orderBy: [{ starts_at: 'desc' }],
    },
  },
);

const acting = { method: 'POST', params: ById, target: shift, response: shiftEntity.Record } as const;

const punch = (direction: 'in' | 'out', decide: typeof clockIn) =>
  command({
    ...acting,
    path: `/shifts/:id/clock-${direction}`,
    summary: `Clock ${direction} for your own shift`,
    permission: 'hr.self.update',
    async handle({ params }, work) {
      const outcome = await work.execute(shift, params.id, decide, actorOf(work));
      await noteExceptions(work, outcome.state);
      return recordOf(work, outcome);
    },
  });

const routes = [
  shiftEntity.list,
  shiftEntity.own('List your own shifts, latest first', 'employee_id'),
  punch('in', clockIn),
  punch('out', clockOut),

  command({
    method: 'POST',
    path: '/shifts',
    summary: 'Book an employee for up to 24 hours at a site to which they are assigned',
    permission: 'hr.shifts.create',
    body: Shape(booking),
    status: 201,
    writes: shiftEntity,
    response: shiftEntity.Record,
    async handle({ body: { employee_id, site_id, ...times } }, work) {
      const [standing, timeZone] = await Promise.all([standingOf(work, employee_id), timeZoneOf(work, site_id)]);
      const [id, starts_at, ends_at] = [work.newId(), inUtc(times.starts_at), inUtc(times.ends_at)];
      const refusal =
        outOfRange(
          'starts_at',
          starts_at,
          addMinutes(work.now, -BOOKABLE_DAYS_BACK * DAY_MINUTES),
          addMinutes(work.now, 366 * DAY_MINUTES),
        ) ?? outOfRange('ends_at', ends_at, addMinutes(starts_at, 15), addMinutes(starts_at, DAY_MINUTES));
      if (refusal) throw refusal;
      const shift_date = dayIn(timeZone, starts_at);
      const conflicts = conflictsOf(standing, shift_date, site_id);
      if (conflicts.length > 0) throw refuse('EMPLOYEE_NOT_SCHEDULABLE', { conflicts });
      await work.start(roster, rosterId(employee_id), takeSlot, { shift_id: id, starts_at, ends_at });
      work.schedule(watchPunches, { id }, missedAt({ ends_at }));
      return recordOf(
        work,
        await work.append(shift, id, booked({ employee_id, site_id, shift_date, starts_at, ends_at })),
      );
    },
  }),

  command({
    ...acting,
    path: '/shifts/:id/cancel',
    summary: 'Cancel a shift that nobody has clocked in to',
    permission: 'hr.shifts.update',
    async handle({ params: { id } }, work) {
      const outcome = await work.execute(shift, id, cancel, undefined);
      await work.start(roster, rosterId(outcome.state.employee_id), release, id);
      return recordOf(work, outcome);
    },
  }),

  route({
    method: 'GET',
    path: '/employees/:id/scheduling',
    summary: 'Whether an employee may work today, and if not why',
    permission: 'hr.shifts.view',
    params: ById,
    response: Shape({ is_blocked: Type.Boolean(), conflicts: Conflicts }),
    async handle({ params }, { inspect }) {
      const standing = await inspect((work) => standingOf(work, params.id));
      const conflicts = conflictsOf(standing, standing.today);
      return { is_blocked: conflicts.length > 0, conflicts };
    },
  }),
];

export const shifts: Feature = {
  aggregates: [shift, roster],
  views: [stateView('shifts', shift, (state) => [state])],
  entities: [shiftEntity],
  routes,
  jobs: [reviewEmployee, reviewHolders],
  notices: [
    notice(hrShiftFlagged, {
      title: 'Booked shifts need someone else',
      link: '/hr/shifts',
      priority: 'high',
      to: { permission: 'hr.shifts.update' },
      once: { per: ['employee_id'], minutes: 60 },
    }),
  ],
};
