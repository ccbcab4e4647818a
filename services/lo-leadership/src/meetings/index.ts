import { ById, Choice, Id, Instant, Label, Line, meetingScheduled, Shape, Text, Version } from '@hearth/contracts';
import { type Feature, idsIn, mention, notice, plainRows, recordOf, type Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { checkDay, checkUsers } from '../guards.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { book, cancel, complete, meeting, meetingStatuses, meetingTypes } from './meeting.ts';

const { Optional } = Type;

const Booking = Shape({
  title: Line(200),
  meeting_type: Choice(meetingTypes),
  scheduled_at: Instant,
  attendee_user_ids: Type.Array(Id, { minItems: 1, maxItems: 50, uniqueItems: true }),
});
const minutes = { rating: Optional(Type.Integer({ minimum: 1, maximum: 10 })), notes: Optional(Text(20_000)) };

const meetingEntity = collection(
  Shape({
    meeting_id: Id,
    organization_id: Id,
    ...Booking.properties,
    meeting_type: Label(meetingTypes),
    status: Label(meetingStatuses),
    completed_at: Optional(Instant),
    ...minutes,
    version: Version,
  }),
  {
    type: 'lo_meeting',
    label: 'Leadership meeting',
    path: '/meetings',
    idField: 'meeting_id',
    notFound: 'LEADERSHIP_MEETING_NOT_FOUND',
    permissions: { view: 'lo.meetings.view', update: 'lo.meetings.update' },
    hideable: ['notes'],
    table: (db) => db.meetings,
    present: plainRows,
    list: {
      summary: 'List leadership meetings, latest first',
      filters: { status: Choice(meetingStatuses), meeting_type: Choice(meetingTypes) },
      orderBy: [{ scheduled_at: 'desc' }],
    },
  },
);

const answer = <State extends { attendee_user_ids: readonly string[] }>(record: State) => ({
  ...record,
  attendee_user_ids: [...record.attendee_user_ids],
});

async function check(work: Work, { attendee_user_ids, scheduled_at }: Partial<Static<typeof Booking>>) {
  await checkUsers(work, { attendee_user_ids });
  await checkDay(work, 'scheduled_at', scheduled_at?.slice(0, 10));
}

const onMeeting = {
  method: 'POST',
  permission: 'lo.meetings.update',
  params: ById,
  target: meeting,
  response: meetingEntity.Record,
} as const;

export const meetings: Feature = {
  aggregates: [meeting],
  views: [stateView('meetings', meeting, (state) => [state])],
  entities: [meetingEntity],
  notices: [
    notice(meetingScheduled, {
      title: 'You are expected at a leadership meeting',
      link: '/lo/meetings/{meeting_id}',
      to: { users: ['attendee_ids'] },
    }),
  ],
  routes: [
    meetingEntity.list,

    command({
      method: 'POST',
      path: '/meetings',
      summary: 'Book a meeting, and tell those who are to attend',
      permission: 'lo.meetings.create',
      body: Booking,
      status: 201,
      writes: meetingEntity,
      response: meetingEntity.Record,
      async handle({ body }, work) {
        await check(work, body);
        const id = work.newId();
        return answer(recordOf(work, await work.start(meeting, id, book, { ...body, meeting_id: id })));
      },
    }),

    command({
      ...onMeeting,
      method: 'PATCH',
      path: '/meetings/:id',
      summary: 'Move a meeting, or change who attends',
      body: Shape(Type.Partial(Booking).properties),
      writes: meetingEntity,
      async handle({ params: { id }, body }, work) {
        await check(work, body);
        return answer(
          recordOf(work, await work.execute(meeting, id, book, { ...(await work.load(meeting, id)), ...body })),
        );
      },
    }),

    command({
      ...onMeeting,
      path: '/meetings/:id/complete',
      summary: 'End a meeting, with its notes and a rating out of ten',
      body: Shape(minutes),
      async handle({ params: { id }, body }, work) {
        const outcome = await work.execute(meeting, id, complete, body);
        await mention(work, id, idsIn(body.notes));
        return answer(recordOf(work, outcome));
      },
    }),

    command({
      ...onMeeting,
      path: '/meetings/:id/cancel',
      summary: 'Call off a meeting',
      handle: async ({ params }, work) =>
        answer(recordOf(work, await work.execute(meeting, params.id, cancel, undefined))),
    }),
  ],
};
