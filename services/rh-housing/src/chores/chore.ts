import {
  about,
  addDays,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  outOfRange,
  type Row,
  refuse,
} from '@hearth/platform';
import type { choresModel } from '../../prisma/generated/models.ts';
import { hasLeft, keysOf, type Stay, siteOf } from '../episodes/stay-record.ts';

export const choreStatuses = ['assigned', 'done', 'missed', 'cancelled'] as const;

export interface Chore extends Row<choresModel> {
  readonly status: (typeof choreStatuses)[number];
}

export const assigned = internal('rh_chore_assigned')
  .of<Omit<Chore, 'chore_id' | 'status'>>()
  .withPersonal<Pick<Chore, 'title'>>();
export const done = internal('rh_chore_done').of<{ done_on: string }>();
export const missed = internal('rh_chore_missed').of<object>();
export const cancelled = internal('rh_chore_cancelled').of<object>();

export const chore = aggregate<Chore>('chore', { notFound: 'CHORE_NOT_FOUND', siteOf })
  .startsWith(assigned, ({ streamId, data, personal }) => ({
    chore_id: streamId,
    ...data,
    ...personal,
    status: 'assigned',
  }))
  .on(done, (state, { data }) => ({ ...state, ...data, status: 'done' }))
  .on(missed, (state) => ({ ...state, status: 'missed' }))
  .on(cancelled, (state) => ({
    ...state,
    repeats_weekly: false,
    status: state.status === 'assigned' ? 'cancelled' : state.status,
  }));

type ChoreDecision = Decision<EventOf<typeof chore>>;

export type Assign = Pick<Chore, 'title' | 'due_date' | 'repeats_weekly'> & { readonly stay: Stay };

export function assign(_: Chore | undefined, { stay, title, ...when }: Assign): ChoreDecision {
  if (hasLeft(stay)) return refuse('RESIDENT_NOT_IN_HOUSE', { field: 'episode_id' });
  return (
    outOfRange('due_date', when.due_date, stay.today, addDays(stay.today, 90)) ?? [
      assigned({ ...keysOf(stay), ...when }, about(stay.residentId, { title })),
    ]
  );
}

/** A missed chore can still be done late. */
export const finish = ({ status }: Chore, today: string): ChoreDecision =>
  status === 'done' || status === 'cancelled' ? refuse('CHORE_ALREADY_DONE') : [done({ done_on: today })];

/** Also stops one that is done from coming round again. */
export const cancel = ({ status, repeats_weekly }: Chore): ChoreDecision =>
  status === 'assigned' || repeats_weekly ? [cancelled({})] : [];

const isStillTheirs = ({ residence_id }: Chore, stay: Stay, day: string) =>
  stay.residenceId === residence_id && !(stay.discharge && stay.discharge.on <= day);

/** Nobody misses a chore in a house that they have left. */
export function lapse(state: Chore, stay: Stay): ChoreDecision {
  if (state.status !== 'assigned') return [];
  return [isStillTheirs(state, stay, state.due_date) ? missed({}) : cancelled({})];
}

/** The same weekday, from today on. */
export function nextDueDate(state: Chore, stay: Stay): string | undefined {
  let day = addDays(state.due_date, 7);
  while (day < stay.today) day = addDays(day, 7);
  // Without a title, the resident has been erased.
  return state.repeats_weekly && state.title && isStillTheirs(state, stay, day) ? day : undefined;
}
