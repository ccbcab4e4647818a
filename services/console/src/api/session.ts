import { ApiError } from './api-error.ts';
import { stored } from './stored.ts';
import { transmit } from './transport.ts';

export interface Session {
  readonly access_token: string;
  readonly refresh_token: string;
  readonly user_id: string;
}

/** Shared by the browser's tabs. */
export const memberSession = stored<Session>(localStorage, 'hearth.session');

/** The operator can do far more, so their token ends with the tab, and their key is never stored. */
export const operatorSession = stored<{ readonly access_token: string }>(sessionStorage, 'hearth.operator');

/** What to offer at the next sign-in. */
export const lastOrganization = stored<string>(localStorage, 'hearth.organization');

async function trade(refused: string): Promise<void> {
  const session = memberSession.get();
  // Another request or tab has done it meanwhile.
  if (session?.access_token !== refused) return;
  let next: Session | undefined;
  try {
    next = await (
      await transmit('POST /pf/session-refreshes', { body: { refresh_token: session.refresh_token } })
    ).json();
  } catch (error) {
    // An outage is no reason to sign anyone out.
    if (!(error instanceof ApiError) || ![400, 401].includes(error.status)) throw error;
  }
  if (memberSession.get()?.access_token === refused) memberSession.set(next);
}

/**
 * Replaces a token that was refused, or ends the session. A refresh token works once, so tabs take turns. Over plain
 * HTTP there are no locks, and the server's few seconds of grace must do.
 */
export const renew = (refused: string) =>
  isSecureContext ? navigator.locks.request('hearth.session', () => trade(refused)) : trade(refused);
