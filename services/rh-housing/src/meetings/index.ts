import { Choice, Id, IsoDate, Label, Line, Shape, TimeOfDay } from '@hearth/contracts';
import {
  about,
  aggregate,
  bySite,
  type Decision,
  type EventOf,
  type Feature,
  internal,
  plainRows,
  type Row,
  recordOf,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { meetingsModel } from '../../prisma/generated/models.ts';
import {
  keysOf,
  ofResident,
  outsideStay,
  type Stay,
  stayFields,
  stayFilters,
  stayOf,
} from '../episodes/stay-record.ts';
import { collection, command, stateView } from '../toolkit.ts';

type Meeting = Row<meetingsModel>;
type Attendance = Pick<Meeting, 'meeting_date' | 'start_time' | 'is_verified' | 'kind' | 'name'>;

const kinds = ['house', 'twelve_step', 'peer_support', 'counselling', 'other'] as const;

export const attended = internal('rh_meeting_attended')
  .of<Omit<Meeting, 'meeting_id'>>()
  .withPersonal<Pick<Meeting, 'kind' | 'name'>>();

export const meeting = aggregate<Meeting>('meeting').startsWith(attended, ({ streamId, data, personal }) => ({
  meeting_id: streamId,
  ...data,
  ...personal,
}));

export function attend(_: unknown, command: Attendance & { stay: Stay }): Decision<EventOf<typeof meeting>> {
  const { stay, kind, name, ...when } = command;
  return (
    outsideStay(stay, 'meeting_date', when.meeting_date) ?? [
      attended({ ...keysOf(stay), ...when }, about(stay.residentId, { kind, name })),
    ]
  );
}

const details = { meeting_date: IsoDate, start_time: TimeOfDay, name: Type.Optional(Line(200)) };

const meetingEntity = collection(
  Shape({ meeting_id: Id, ...stayFields, ...details, kind: Type.Optional(Label(kinds)), is_verified: Type.Boolean() }),
  {
    type: 'rh_meeting',
    label: 'Meeting attendance',
    path: '/meetings',
    idField: 'meeting_id',
    notFound: 'MEETING_NOT_FOUND',
    permissions: { view: 'rh.meetings.read', update: 'rh.meetings.update' },
    hideable: ['name', 'kind'],
    ...ofResident,
    table: (db) => db.meetings,
    present: plainRows,
    list: {
      summary: 'List meetings attended, latest first',
      filters: stayFilters,
      orderBy: [{ meeting_date: 'desc' }],
    },
  },
);

export const meetings: Feature = {
  aggregates: [meeting],
  views: [stateView('meetings', meeting, (state) => [state])],
  entities: [meetingEntity],
  uniqueIndexes: { meetings_by_time: 'MEETING_ALREADY_RECORDED' },
  routes: bySite(
    meetingEntity.list,
    command({
      method: 'POST',
      path: '/meetings',
      summary: 'Record that a resident attended a meeting',
      permission: 'rh.meetings.create',
      body: Shape({ episode_id: Id, kind: Choice(kinds), ...details, is_verified: Type.Optional(Type.Boolean()) }),
      status: 201,
      writes: meetingEntity,
      response: meetingEntity.Record,
      async handle({ body: { episode_id, is_verified = false, ...rest } }, work) {
        const stay = await stayOf(work, episode_id);
        return recordOf(work, await work.start(meeting, work.newId(), attend, { stay, is_verified, ...rest }));
      },
    }),
  ),
};
