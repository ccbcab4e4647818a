import { generateKeyPairSync, sign } from 'node:crypto';
import { startReceiver } from '../support/receiver.ts';

const encoded = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url');
const json = (value: object) => ({
  status: 200,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(value),
});

/** An OpenID provider on loopback, at which one person is already signed in. */
export async function startIdentityProvider(client_id: string, email: string) {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  let nonce: string | null = null;
  let issuer = '';

  function idToken(): string {
    const now = Math.floor(Date.now() / 1000);
    const claims = {
      iss: issuer,
      sub: 'someone',
      aud: client_id,
      iat: now,
      exp: now + 60,
      nonce,
      email,
      email_verified: true,
    };
    const signed = `${encoded({ alg: 'RS256' })}.${encoded(claims)}`;
    return `${signed}.${sign('sha256', Buffer.from(signed), privateKey).toString('base64url')}`;
  }

  const server = await startReceiver(({ path }) => {
    const { pathname, searchParams: given } = new URL(path, issuer);
    if (pathname === '/keys') return json({ keys: [publicKey.export({ format: 'jwk' })] });
    if (pathname === '/token') return json({ access_token: 'unused', token_type: 'Bearer', id_token: idToken() });
    if (pathname !== '/authorize')
      return json({
        issuer,
        authorization_endpoint: `${issuer}/authorize`,
        token_endpoint: `${issuer}/token`,
        jwks_uri: `${issuer}/keys`,
      });
    nonce = given.get('nonce');
    return {
      status: 302,
      headers: { location: `${given.get('redirect_uri')}?code=granted&state=${given.get('state')}` },
    };
  });
  issuer = server.url;
  return { issuer, [Symbol.asyncDispose]: server.stop };
}
