import {
  about,
  addMinutes,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  outOfRange,
  type Row,
  refuse,
} from '@hearth/platform';
import type { passesModel } from '../../prisma/generated/models.ts';
import { keysOf, notInHouse, type Stay, siteOf } from '../episodes/stay-record.ts';

export const passStatuses = ['pending', 'approved', 'denied', 'used'] as const;

export interface Pass extends Row<passesModel> {
  readonly status: (typeof passStatuses)[number];
}

const DAY_MINUTES = 24 * 60;
export const MAX_PASS_DAYS = 14;
export const MAX_DAYS_AHEAD = 90;

export const requested = internal('rh_pass_requested')
  .of<Omit<Pass, 'pass_id' | 'status'>>()
  .withPersonal<Pick<Pass, 'destination'>>();
export const decided = internal('rh_pass_decided').of<{ status: 'approved' | 'denied' }>();
export const used = internal('rh_pass_used').of<object>();

export const pass = aggregate<Pass>('pass', { notFound: 'PASS_NOT_FOUND', siteOf })
  .startsWith(requested, ({ streamId, data, personal }) => ({
    pass_id: streamId,
    ...data,
    ...personal,
    status: 'pending',
  }))
  .on(decided, (state, { data, userId }) => ({ ...state, ...data, decided_by: userId }))
  .on(used, (state) => ({ ...state, status: 'used' }));

type PassDecision = Decision<EventOf<typeof pass>>;

type Request = Pick<Pass, 'leaves_at' | 'returns_at' | 'destination'> & { readonly stay: Stay };

export function request(_: Pass | undefined, command: Request, now: string): PassDecision {
  const { stay, leaves_at, returns_at, destination } = command;
  const earliestReturn = addMinutes(leaves_at > now ? leaves_at : now, 1);
  return (
    notInHouse(stay) ??
    outOfRange('leaves_at', leaves_at, addMinutes(now, -DAY_MINUTES), addMinutes(now, MAX_DAYS_AHEAD * DAY_MINUTES)) ??
    outOfRange('returns_at', returns_at, earliestReturn, addMinutes(leaves_at, MAX_PASS_DAYS * DAY_MINUTES)) ?? [
      requested({ ...keysOf(stay), leaves_at, returns_at }, about(stay.residentId, { destination })),
    ]
  );
}

/** An approval can be taken back until the pass is used. */
export const decide = (state: Pass, status: 'approved' | 'denied'): PassDecision =>
  state.status === 'pending' || (state.status === 'approved' && status === 'denied')
    ? [decided({ status })]
    : refuse('PASS_ALREADY_DECIDED');

export function use({ status, episode_id, leaves_at, returns_at }: Pass, episodeId: string, now: string): PassDecision {
  const isValid = status === 'approved' && episode_id === episodeId && leaves_at <= now && now < returns_at;
  return isValid ? [used({})] : refuse('PASS_NOT_VALID', { field: 'pass_id' });
}
