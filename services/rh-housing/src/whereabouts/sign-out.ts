import { rhResidentOverdue } from '@hearth/contracts';
import {
  about,
  addDays,
  addMinutes,
  aggregate,
  type Decision,
  type EventOf,
  instantAt,
  internal,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { sign_outsModel } from '../../prisma/generated/models.ts';
import { hasLeft, keysOf, notInHouse, type Stay } from '../episodes/stay-record.ts';
import type { Curfew } from '../residences/residence.ts';
import type { Pass } from './pass.ts';

export const signOutStatuses = ['out', 'overdue', 'returned', 'returned_late', 'discharged'] as const;

export interface SignOut extends Row<sign_outsModel> {
  readonly status: (typeof signOutStatuses)[number];
}

export const left = internal('rh_signed_out')
  .of<Omit<SignOut, 'sign_out_id' | 'status'>>()
  .withPersonal<Pick<SignOut, 'destination'>>();
export const rehoused = internal('rh_sign_out_rehoused').of<Pick<SignOut, 'residence_id' | 'site_id'>>();
export const overdue = published(rhResidentOverdue);
export const ended = internal('rh_sign_out_ended').of<Pick<SignOut, 'status'>>();

export const signOut = aggregate<SignOut>('sign_out', {
  notFound: 'SIGN_OUT_NOT_FOUND',
  siteOf: ({ site_id }) => site_id,
})
  .startsWith(left, ({ streamId, data, personal }) => ({ sign_out_id: streamId, ...data, ...personal, status: 'out' }))
  .on(rehoused, (state, { data: { residence_id, site_id } }) => ({ ...state, residence_id, site_id }))
  .on(overdue, (state) => ({ ...state, status: 'overdue' }))
  .on(ended, (state, { data, recordedAt }) => ({ ...state, ...data, returned_at: recordedAt }));

type SignOutDecision = Decision<EventOf<typeof signOut>>;

/** When the next curfew begins, or now if one is in force. Without a curfew, a day from now. */
export function latestReturn({ timeZone, today }: Stay, curfew: Curfew | undefined, now: string): string {
  if (!curfew) return addMinutes(now, 24 * 60);
  const nights = [-1, 0, 1].map((offset) => ({
    from: instantAt(timeZone, addDays(today, offset), curfew.starts),
    until: instantAt(timeZone, addDays(today, offset + (curfew.ends > curfew.starts ? 0 : 1)), curfew.ends),
  }));
  const { from = now } = nights.find(({ until }) => until > now) ?? {};
  return from > now ? from : now;
}

export interface Leave {
  readonly stay: Stay;
  readonly curfew?: Curfew;
  readonly pass?: Pass;
  readonly dueBackAt?: string;
  readonly destination?: string;
}

/** Someone who walks out during the curfew is recorded all the same, and is due back at once: staff must know who is in. */
export function leave(_: SignOut | undefined, command: Leave, now: string): SignOutDecision {
  const { stay, curfew, pass, destination = pass?.destination } = command;
  const latest = pass?.returns_at ?? latestReturn(stay, curfew, now);
  const { dueBackAt: due_back_at = latest } = command;
  if (due_back_at > latest) return refuse('RETURN_TOO_LATE', { field: 'due_back_at', latest });
  if (due_back_at < now) return refuse('DATE_OUT_OF_RANGE', { field: 'due_back_at', earliest: now, latest });
  const facts = { ...keysOf(stay), pass_id: pass?.pass_id, left_at: now, due_back_at };
  return notInHouse(stay) ?? [left(facts, about(stay.residentId, { destination }))];
}

export function comeBack({ returned_at, due_back_at }: SignOut, _: undefined, now: string): SignOutDecision {
  return returned_at
    ? refuse('ALREADY_SIGNED_IN')
    : [ended({ status: now > due_back_at ? 'returned_late' : 'returned' })];
}

export const follow = (state: SignOut, { residenceId, siteId }: Stay): SignOutDecision =>
  state.returned_at || state.residence_id === residenceId
    ? []
    : [rehoused({ residence_id: residenceId, site_id: siteId })];

/** Raises the alarm once. Someone whose stay has ended is not expected back. */
export function check(state: SignOut, stay: Stay): SignOutDecision {
  const { sign_out_id, episode_id, residence_id, due_back_at, returned_at, status } = state;
  if (returned_at) return [];
  if (hasLeft(stay)) return [ended({ status: 'discharged' })];
  return status === 'out' ? [overdue({ sign_out_id, episode_id, residence_id, due_back_at })] : [];
}
