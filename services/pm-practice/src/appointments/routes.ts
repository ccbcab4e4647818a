import {
  appointmentStatuses,
  ById,
  Choice,
  Id,
  Instant,
  IsoDate,
  Label,
  Page,
  paging,
  Shape,
  Text,
  telehealthModalities,
  Version,
  visitTypes,
} from '@hearth/contracts';
import {
  addMonths,
  asDate,
  customFilter,
  outOfRange,
  pageOf,
  plainIfAny,
  plainRows,
  recordOf,
  todayAt,
} from '@hearth/platform';
import { Type } from 'typebox';
import { ofPatient } from '../patients/patient.ts';
import { provider } from '../providers/provider.ts';
import { command, entity, query, route } from '../toolkit.ts';
import { offerTime, seat } from '../waitlist/offers.ts';
import { appointment, cancel, markNoShow, reschedule } from './appointment.ts';
import { bookVisit, DEFAULT_MINUTES, freeTimes, holdTime, releaseTime, timingOf } from './booking.ts';

const { Optional } = Type;

export const appointmentEntity = entity(
  Shape({
    appointment_id: Id,
    organization_id: Id,
    patient_id: Id,
    provider_id: Id,
    site_id: Optional(Id),
    visit_type: Label(visitTypes),
    telehealth_modality: Optional(Label(telehealthModalities)),
    appointment_date: IsoDate,
    starts_at: Instant,
    ends_at: Instant,
    status: Label(appointmentStatuses),
    encounter_id: Optional(Id),
    note: Optional(Text(2000)),
    version: Version,
  }),
  {
    type: 'pm_appointment',
    label: 'Appointment',
    path: '/appointments',
    idField: 'appointment_id',
    notFound: 'APPOINTMENT_NOT_FOUND',
    permissions: { view: 'pm.appointments.read', update: 'pm.appointments.update' },
    hideable: ['note'],
    ...ofPatient,
    find: (appointment_id, { read }) =>
      read((db) => db.appointments.findFirst({ where: { appointment_id } })).then(plainIfAny),
  },
);

const Minutes = Optional(Type.Integer({ minimum: 5, maximum: 480, description: `${DEFAULT_MINUTES} unless given` }));
const time = { starts_at: Instant, duration_minutes: Minutes, allow_outside_hours: Optional(Type.Boolean()) };

const changing = {
  method: 'POST',
  permission: 'pm.appointments.update',
  params: ById,
  target: appointment,
  response: appointmentEntity.Record,
} as const;

export const routes = [
  query({
    path: '/appointments',
    summary: 'List appointments, in the order of their times',
    permission: 'pm.appointments.read',
    query: Shape({
      from: Optional(IsoDate),
      to: Optional(IsoDate),
      provider_id: Optional(Id),
      patient_id: Optional(Id),
      status: Optional(Choice(appointmentStatuses)),
      ...appointmentEntity.filter,
      ...paging,
    }),
    response: Page({ appointments: Type.Array(appointmentEntity.Record) }),
    async handle({ query }, db) {
      const { provider_id, patient_id, status, from, to } = query;
      const appointment_date = { gte: asDate(from), lte: asDate(to) };
      const where = { provider_id, patient_id, status, appointment_date, ...customFilter(query) };
      const { window, counts } = pageOf(query);
      const rows = await db.appointments.findMany({
        where,
        orderBy: [{ starts_at: 'asc' }, { appointment_id: 'asc' }],
        ...window,
      });
      return { appointments: plainRows(rows), ...counts(await db.appointments.count({ where })) };
    },
  }),

  route({
    method: 'GET',
    path: '/providers/:id/availability',
    summary: 'List the times at which a provider is free on a day, by default today',
    permission: 'pm.appointments.read',
    params: ById,
    query: Shape({ date: Optional(IsoDate), duration_minutes: Minutes }),
    response: Shape({ date: IsoDate, slots: Type.Array(Shape({ starts_at: Instant, ends_at: Instant })) }),
    handle: ({ params, query }, { inspect }) =>
      inspect(async (work) => {
        const today = await todayAt(work, (await work.load(provider, params.id)).site_id);
        const { date = today, duration_minutes: minutes = DEFAULT_MINUTES } = query;
        const farOff = outOfRange('date', date, addMonths(today, -12), addMonths(today, 12));
        if (farOff) throw farOff;
        return { date, slots: await freeTimes(work, { providerId: params.id, day: date, minutes }) };
      }),
  }),

  command({
    method: 'POST',
    path: '/appointments',
    summary: 'Book an appointment. With a telehealth modality, it is a remote one',
    permission: 'pm.appointments.create',
    body: Shape({
      patient_id: Id,
      provider_id: Id,
      visit_type: Choice(visitTypes),
      ...time,
      telehealth_modality: Optional(Choice(telehealthModalities)),
      note: Optional(Text(2000)),
      waitlist_entry_id: Optional(Id),
    }),
    status: 201,
    writes: appointmentEntity,
    response: appointmentEntity.Record,
    async handle({ body }, work) {
      const { patient_id, visit_type, telehealth_modality, note, waitlist_entry_id } = body;
      const outcome = await bookVisit(work, body, { patient_id, visit_type, telehealth_modality, note });
      if (waitlist_entry_id) await seat(work, waitlist_entry_id, outcome.state);
      return recordOf(work, outcome);
    },
  }),

  command({
    ...changing,
    path: '/appointments/:id/reschedule',
    summary: 'Move an appointment to another time or provider. It keeps its length unless one is given',
    body: Shape({ ...time, provider_id: Optional(Id) }),
    async handle({ params, body }, work) {
      const before = await work.load(appointment, params.id);
      const duration_minutes = (Date.parse(before.ends_at) - Date.parse(before.starts_at)) / 60_000;
      const timing = await timingOf(work, { provider_id: before.provider_id, duration_minutes, ...body });
      const outcome = await work.execute(appointment, params.id, reschedule, timing);
      await releaseTime(work, before);
      await holdTime(work, outcome.state);
      await offerTime(work, before);
      return recordOf(work, outcome);
    },
  }),

  command({
    ...changing,
    path: '/appointments/:id/cancel',
    summary: 'Cancel an appointment. Its time is offered to the waitlist',
    body: Shape({}),
    async handle({ params }, work) {
      const outcome = await work.execute(appointment, params.id, cancel, undefined);
      await releaseTime(work, outcome.state);
      await offerTime(work, outcome.state);
      return recordOf(work, outcome);
    },
  }),

  command({
    ...changing,
    path: '/appointments/:id/no-show',
    summary: 'Record that the patient did not come',
    body: Shape({}),
    async handle({ params }, work) {
      const outcome = await work.execute(appointment, params.id, markNoShow, undefined);
      await releaseTime(work, outcome.state);
      return recordOf(work, outcome);
    },
  }),
];
