import { meetingCompleted, meetingScheduled } from '@hearth/contracts';
import {
  about,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  inUtc,
  published,
  type Row,
  refuse,
  type Work,
  wrongStatus,
} from '@hearth/platform';
import type { meetingsModel } from '../../prisma/generated/models.ts';

export const meetingTypes = ['weekly', 'quarterly', 'annual', 'other'] as const;
export const meetingStatuses = ['scheduled', 'completed', 'cancelled'] as const;

type Meeting = Row<meetingsModel>;
type Booking = Pick<Meeting, 'meeting_id' | 'title' | 'meeting_type' | 'scheduled_at' | 'attendee_user_ids'>;
type Minutes = Pick<Meeting, 'rating' | 'notes'>;

export const booked = internal('lo_meeting_booked').of<Booking>();
export const scheduled = published(meetingScheduled);
const minuted = internal('lo_meeting_minuted').of<Pick<Minutes, 'rating'>>().withPersonal<Pick<Minutes, 'notes'>>();
const completed = published(meetingCompleted);
const cancelled = internal('lo_meeting_cancelled').of<object>();

export const meeting = aggregate<Meeting>('meeting', { notFound: 'LEADERSHIP_MEETING_NOT_FOUND' })
  .startsWith(booked, ({ data }) => ({ ...data, status: 'scheduled' }))
  .on(scheduled)
  .on(minuted, (state, { data, personal }) => ({ ...state, ...data, ...personal }))
  .on(completed, (state, { data }) => ({ ...state, ...data, status: 'completed' }))
  .on(cancelled, (state) => ({ ...state, status: 'cancelled' }));

type MeetingDecision = Decision<EventOf<typeof meeting>>;

/** Attendees are told again only if the time or the company has changed. */
export function book(state: Meeting | undefined, booking: Booking): MeetingDecision {
  if (state && state.status !== 'scheduled') return wrongStatus(state);
  const { meeting_id, title, meeting_type, attendee_user_ids } = booking;
  const scheduled_at = inUtc(booking.scheduled_at);
  const isNews =
    state?.scheduled_at !== scheduled_at || attendee_user_ids.some((id) => !state.attendee_user_ids.includes(id));
  return [
    booked({ meeting_id, title, meeting_type, scheduled_at, attendee_user_ids }),
    ...(isNews ? [scheduled({ meeting_id, scheduled_at, attendee_ids: attendee_user_ids })] : []),
  ];
}

export function complete(state: Meeting, { rating, notes }: Minutes, now: string): MeetingDecision {
  if (state.status !== 'scheduled') return wrongStatus(state);
  if (now < state.scheduled_at) return refuse('MEETING_NOT_BEGUN');
  const { meeting_id } = state;
  return [minuted({ rating }, about(meeting_id, { notes })), completed({ meeting_id, completed_at: now })];
}

export const cancel = (state: Meeting): MeetingDecision =>
  state.status === 'scheduled' ? [cancelled({})] : wrongStatus(state);

/** Nothing is agreed at a meeting that was called off. */
export async function checkMeeting({ load }: Work, id: string | undefined): Promise<void> {
  if (id && (await load(meeting, id)).status === 'cancelled') throw refuse('RECORD_INACTIVE', { field: 'meeting_id' });
}
