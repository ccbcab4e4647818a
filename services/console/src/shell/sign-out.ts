import { send } from '../api/client.ts';
import { memberSession, type Session } from '../api/session.ts';

/** Ends the session on the server, if that answers in time, and in this browser whatever happens. */
export async function endSession(next?: Session): Promise<void> {
  if (memberSession.get())
    await send('POST /pf/me/sign-out', { body: {}, signal: AbortSignal.timeout(3000) }).catch(() => {});
  memberSession.set(next);
}
