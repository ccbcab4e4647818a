import { Choice, Shape, valueAt } from '@hearth/contracts';
import { checkStorable, type Outside, parseJson, refuse } from '@hearth/platform';
import { type Static, type TProperties, Type } from 'typebox';
import { Tagged } from '../shapes.ts';
import { HeaderName } from './request.ts';

const Secret = Type.String({ pattern: '^[ -~]+$', maxLength: 4000 });
const TOKEN_TIMEOUT_MS = 4000;

const kind = <const Kind extends string, P extends TProperties>(type: Kind, config: P) =>
  Shape({ type: Choice([type]), config: Shape(config) });

export const Auth = Tagged([
  Shape({ type: Choice(['none']), config: Type.Optional(Shape({})) }),
  kind('api_key', { header: HeaderName, key: Secret }),
  kind('bearer', { token: Secret }),
  kind('basic', { username: Secret, password: Secret }),
  kind('oauth2', { token_url: Secret, client_id: Secret, client_secret: Secret, scope: Type.Optional(Secret) }),
]);
export type Auth = Static<typeof Auth>;

const basic = (name: string, password: string) => Buffer.from(`${name}:${password}`).toString('base64');

async function tokenFor(outside: Outside, { config }: Extract<Auth, { type: 'oauth2' }>): Promise<string> {
  const { token_url, client_id, client_secret, scope } = config;
  const { status, text } = await outside.call(token_url, {
    method: 'POST',
    headers: {
      authorization: `Basic ${basic(encodeURIComponent(client_id), encodeURIComponent(client_secret))}`,
      'content-type': 'application/x-www-form-urlencoded',
    },
    body: new URLSearchParams({ grant_type: 'client_credentials', ...(scope && { scope }) }).toString(),
    timeoutMs: TOKEN_TIMEOUT_MS,
  });
  if (status >= 500) throw refuse('CONNECTION_FAILED', { status_code: status });
  const token = status === 200 ? valueAt(dataOf(text), 'access_token') : undefined;
  if (typeof token !== 'string' || token === '') throw refuse('AUTH_FAILED', { status_code: status });
  return token;
}

/** The header that proves who calls, and the secret in it. */
export async function proofOf(
  outside: Outside,
  auth: Auth,
): Promise<{ headers?: Record<string, string>; secret?: string }> {
  if (auth.type === 'none') return {};
  if (auth.type === 'api_key')
    return { headers: { [auth.config.header.toLowerCase()]: auth.config.key }, secret: auth.config.key };
  const secret =
    auth.type === 'basic'
      ? basic(auth.config.username, auth.config.password)
      : auth.type === 'bearer'
        ? auth.config.token
        : await tokenFor(outside, auth);
  return { headers: { authorization: `${auth.type === 'basic' ? 'Basic' : 'Bearer'} ${secret}` }, secret };
}

/** JSON that we would take from a caller, or else the text. */
export function dataOf(text: string): unknown {
  try {
    const data = parseJson(Buffer.from(text));
    checkStorable(data, 'body');
    return data ?? null;
  } catch {
    return text;
  }
}
