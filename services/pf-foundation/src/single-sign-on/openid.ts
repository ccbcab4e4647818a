import { isIP } from 'node:net';
import { digestOf, type Outside, refuse } from '@hearth/platform';
import type { Configuration, CustomFetch } from 'openid-client';
import type { Provider } from './provider.ts';

export interface Identity {
  readonly issuer: string;
  readonly subject: string;
  readonly email: string | undefined;
}

/** The browser keeps the verifier, so only the browser that began a sign-in can finish it, and we need keep nothing. */
const stateOf = (verifier: string) => digestOf(`state ${verifier}`);
const nonceOf = (verifier: string) => digestOf(`nonce ${verifier}`);

/** Plain HTTP is for a provider on this machine, which the operator must also allow. */
export const isSecure = ({ protocol, hostname }: URL) =>
  protocol === 'https:' || (isIP(hostname) === 4 && hostname.startsWith('127.'));

async function withProvider<Result>(
  outside: Outside,
  { issuer, client_id, clientSecret }: Provider,
  body: (openid: typeof import('openid-client'), configuration: Configuration) => Promise<Result>,
): Promise<Result> {
  const openid = await import('openid-client');
  const guarded: CustomFetch = async (url, { method, headers, body: sent }) => {
    const form = typeof sent === 'string' || sent instanceof URLSearchParams ? sent.toString() : undefined;
    const answer = await outside.call(url, { method, headers, body: form, timeoutMs: 8000 });
    return new Response(answer.text || null, answer);
  };
  const execute = [
    openid.enableNonRepudiationChecks,
    ...(issuer.startsWith('http:') ? [openid.allowInsecureRequests] : []),
  ];
  try {
    const options = { [openid.customFetch]: guarded, execute };
    return await body(
      openid,
      await openid.discovery(new URL(issuer), client_id, undefined, openid.ClientSecretBasic(clientSecret), options),
    );
  } catch (error) {
    const code = error instanceof Error && 'code' in error ? String(error.code) : 'UNEXPECTED';
    throw refuse('SSO_FAILED', { reason: code.slice(0, 64) });
  }
}

export const checkProvider = (outside: Outside, provider: Provider) => withProvider(outside, provider, async () => {});

export const begin = (outside: Outside, provider: Provider, redirect_uri: string) =>
  withProvider(outside, provider, async (openid, configuration) => {
    const verifier = openid.randomPKCECodeVerifier();
    const url = openid.buildAuthorizationUrl(configuration, {
      redirect_uri,
      scope: 'openid email',
      state: stateOf(verifier),
      nonce: nonceOf(verifier),
      code_challenge: await openid.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
    });
    return { verifier, authorization_url: url.href };
  });

export const finish = (outside: Outside, provider: Provider, callback: URL, verifier: string): Promise<Identity> =>
  withProvider(outside, provider, async (openid, configuration) => {
    const checks = { pkceCodeVerifier: verifier, expectedState: stateOf(verifier), expectedNonce: nonceOf(verifier) };
    const granted = await openid.authorizationCodeGrant(configuration, callback, checks);
    const claims = granted.claims();
    if (!claims) throw refuse('SSO_FAILED');
    const { email, email_verified } = claims.email
      ? claims
      : await openid.fetchUserInfo(configuration, granted.access_token, claims.sub);
    const isTrusted = email_verified === true || (email_verified === undefined && provider.trusts_unverified_email);
    return {
      issuer: claims.iss,
      subject: claims.sub,
      email: isTrusted && typeof email === 'string' ? email.toLowerCase() : undefined,
    };
  });
