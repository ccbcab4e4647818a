import { call } from '../api/client.ts';
import { memberSession } from '../api/session.ts';
import { stored } from '../api/stored.ts';

/** Kept in the tab, so that only the tab that began a sign-in can finish it. */
const attempt = stored<{ organization: string; verifier: string; returnTo: string }>(sessionStorage, 'hearth.sso');

export async function beginSingleSignOn(organization: string): Promise<void> {
  const { authorization_url, verifier } = await call('POST /pf/sso-attempts', { body: { organization } });
  if (!/^https?:/.test(authorization_url)) throw new Error('The identity provider gave no web address.');
  attempt.set({ organization, verifier, returnTo: location.pathname + location.search });
  location.assign(authorization_url);
}

/** Resolves to the page that the user was on their way to. */
export async function finishSingleSignOn(callback_query: string): Promise<string> {
  const begun = attempt.get();
  if (!begun) throw new Error('No sign-in was begun in this tab.');
  attempt.set(undefined);
  const { returnTo, ...proof } = begun;
  memberSession.set(await call('POST /pf/sso-sessions', { body: { ...proof, callback_query } }));
  return returnTo;
}
