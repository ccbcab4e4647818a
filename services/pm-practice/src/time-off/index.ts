import {
  ById,
  Choice,
  Id,
  IsoDate,
  Label,
  pmTimeOffApproved,
  pmTimeOffDenied,
  pmTimeOffRequested,
  Shape,
  Version,
} from '@hearth/contracts';
import { actorOf, type Feature, found, notice, plainRows, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { appointmentEntity } from '../appointments/routes.ts';
import { excused, provider } from '../providers/provider.ts';
import { collection, command, query, stateView } from '../toolkit.ts';
import { approve, deny, request, timeOff, timeOffStatuses, timeOffTypes } from './time-off.ts';

const { Optional } = Type;

const MAX_CONFLICTS = 1000;

const span = { provider_id: Id, start_date: IsoDate, end_date: IsoDate };

const timeOffEntity = collection(
  Shape({
    time_off_id: Id,
    organization_id: Id,
    ...span,
    time_off_type: Label(timeOffTypes),
    status: Label(timeOffStatuses),
    decided_by: Optional(Id),
    coverage_provider_id: Optional(Id),
    version: Version,
  }),
  {
    type: 'pm_time_off',
    label: 'Provider time off',
    path: '/time-off',
    idField: 'time_off_id',
    notFound: 'TIME_OFF_NOT_FOUND',
    permissions: { view: 'pm.time_off.read', update: 'pm.time_off.update' },
    subjectOf: ({ provider_id }) => provider_id,
    table: (db) => db.time_off,
    present: plainRows,
    list: {
      summary: "List providers' time off, latest first",
      filters: { provider_id: Id, status: Choice(timeOffStatuses) },
      orderBy: [{ start_date: 'desc' }],
    },
  },
);

const deciding = {
  method: 'POST',
  permission: 'pm.time_off.approve',
  params: ById,
  target: timeOff,
  response: timeOffEntity.Record,
} as const;

const link = '/pm/time-off/{time_off_id}';

export const absences: Feature = {
  aggregates: [timeOff],
  views: [stateView('time_off', timeOff, (state) => [state])],
  entities: [timeOffEntity],
  notices: [
    notice(pmTimeOffRequested, {
      title: 'A provider asks for time off from {start_date}',
      link,
      to: { permission: 'pm.time_off.approve' },
    }),
    notice(pmTimeOffApproved, {
      title: 'Time off was approved',
      link,
      to: { users: ['provider_id', 'coverage_provider_id'] },
    }),
    notice(pmTimeOffDenied, { title: 'Your time off was denied', link, to: { users: ['provider_id'] } }),
  ],
  routes: [
    timeOffEntity.list,
    command({
      method: 'POST',
      path: '/time-off',
      summary: 'Ask for time off, in whole days',
      permission: 'pm.time_off.create',
      body: Shape({ ...span, time_off_type: Choice(timeOffTypes) }),
      status: 201,
      writes: timeOffEntity,
      response: timeOffEntity.Record,
      async handle({ body }, work) {
        await work.load(provider, body.provider_id);
        const time_off_id = work.newId();
        return recordOf(work, await work.start(timeOff, time_off_id, request, { time_off_id, ...body }));
      },
    }),

    command({
      ...deciding,
      path: '/time-off/:id/approve',
      summary: 'Approve time off. Nothing more can be booked on those days',
      body: Shape({ coverage_provider_id: Optional(Id) }),
      async handle({ params, body }, work) {
        if (body.coverage_provider_id) await work.load(provider, body.coverage_provider_id);
        const outcome = await work.execute(timeOff, params.id, approve, { ...body, approved_by: actorOf(work) });
        const { provider_id, start_date, end_date } = outcome.state;
        await work.append(provider, provider_id, excused({ start_date, end_date }));
        return recordOf(work, outcome);
      },
    }),

    command({
      ...deciding,
      path: '/time-off/:id/deny',
      summary: 'Deny time off',
      body: Shape({}),
      handle: async ({ params }, work) => recordOf(work, await work.execute(timeOff, params.id, deny, actorOf(work))),
    }),

    query({
      path: '/time-off/:id/conflicts',
      summary: 'List the appointments that are still booked on those days',
      permission: 'pm.appointments.read',
      params: ById,
      response: Shape({ appointments: Type.Array(appointmentEntity.Record) }),
      async handle({ params }, db) {
        const away = found(await db.time_off.findFirst({ where: { time_off_id: params.id } }), 'TIME_OFF_NOT_FOUND');
        const appointment_date = { gte: away.start_date, lte: away.end_date };
        const rows = await db.appointments.findMany({
          where: { provider_id: away.provider_id, appointment_date, status: 'scheduled' },
          orderBy: { starts_at: 'asc' },
          take: MAX_CONFLICTS,
        });
        return { appointments: plainRows(rows) };
      },
    }),
  ],
};
