import { aggregate, type Decision, type EventOf, internal, refuse, type SignIn } from '@hearth/platform';

interface Opening extends Omit<SignIn, 'id'> {
  readonly userId: string;
  readonly accessVersion: number;
  readonly expiresAt: string;
}

export interface Session extends Opening {
  readonly id: string;
  /** Every refresh token of the session derives from it, so an old one can be told from a forged one. */
  readonly seed?: string;
  readonly generation: number;
  readonly rotatedAt: string;
  readonly isEnded?: boolean;
}

export const opened = internal('pf_session_opened').of<Opening>().withPersonal<{ seed: string }>();
export const rotated = internal('pf_session_rotated').of<object>();
export const ended = internal('pf_session_ended').of<{ reason: 'signed_out' | 'token_reused' }>();

export const session = aggregate<Session>('session', { notFound: 'SESSION_ENDED' })
  .startsWith(opened, ({ streamId, data, personal, recordedAt }) => ({
    id: streamId,
    ...data,
    ...personal,
    generation: 1,
    rotatedAt: recordedAt,
  }))
  .on(rotated, (state, { recordedAt }) => ({ ...state, generation: state.generation + 1, rotatedAt: recordedAt }))
  .on(ended, (state) => ({ ...state, isEnded: true }));

/** Two tabs may refresh at once, or an answer be lost. Within this time the token just replaced gets its successor again. */
const GRACE_MS = 10_000;

/** A token that was replaced earlier has been copied, and nobody can tell which holder is the user. So the session ends. */
export function refresh(state: Session, generation: number, now: string): Decision<EventOf<typeof session>> {
  if (state.isEnded || state.expiresAt <= now) return refuse('SESSION_ENDED');
  if (generation === state.generation) return [rotated({})];
  const isRepeat = generation === state.generation - 1 && Date.parse(now) - Date.parse(state.rotatedAt) <= GRACE_MS;
  return isRepeat ? [] : [ended({ reason: 'token_reused' })];
}
