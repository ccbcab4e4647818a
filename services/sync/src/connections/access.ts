import { addMinutes, CallFailed, type JobContext, type OutsideResponse, parseJson, type Work } from '@hearth/platform';
import { adapters } from '../adapters/index.ts';
import { at, textAt } from '../adapters/json.ts';
import { job } from '../toolkit.ts';
import { beginRefresh, type Connection, connection, endRefresh, keepQuiet, lockOut } from './connection.ts';

const MAX_PAGE_BYTES = 8 * 1024 * 1024;
const MAX_REST_SECONDS = 3600;
/** A token that is about to expire might do so on its way. */
const EXPIRY_MARGIN_SECONDS = 30;

const later = (now: string, seconds: number) => addMinutes(now, seconds / 60);

function jsonIn({ text }: OutsideResponse): unknown {
  try {
    return parseJson(Buffer.from(text));
  } catch {
    return undefined;
  }
}

const failureOf = (error: unknown) => (error instanceof CallFailed ? error : Promise.reject(error));

/** A refresh token works once, so this is a job of its own, which `beginRefresh` lets only one caller schedule. */
export const refreshToken = job<{ connectionId: string; generation: number }>(
  'refresh_token',
  async ({ connectionId, generation }, context) => {
    const {
      credentials,
      base_url,
      adapter,
      generation: present,
    } = await context.inspect(({ load }) => load(connection, connectionId));
    if (present !== generation || credentials?.type !== 'oauth') return;
    const { type: _type, ...grant } = credentials;
    const answer = await context.outside
      .call(`${base_url}${adapters[adapter].remote?.tokenPath}`, {
        method: 'POST',
        headers: { 'content-type': 'application/x-www-form-urlencoded', accept: 'application/json' },
        body: String(new URLSearchParams({ grant_type: 'refresh_token', ...grant })),
      })
      .catch(failureOf);
    const status = answer instanceof CallFailed ? 0 : answer.status;
    const body = answer instanceof CallFailed || status !== 200 ? undefined : jsonIn(answer);
    const value = textAt(body, 'access_token');

    await context.finish(({ execute, now }) => {
      if (status === 400 || status === 401) return execute(connection, connectionId, lockOut, generation);
      const seconds = Math.min(Number(at(body, 'expires_in')) || 7200, 86_400);
      const access = value
        ? {
            credentials: { ...credentials, refresh_token: textAt(body, 'refresh_token') ?? credentials.refresh_token },
            token: { value, expiresAt: later(now, Math.max(seconds / 2, seconds - EXPIRY_MARGIN_SECONDS)) },
          }
        : undefined;
      return execute(connection, connectionId, endRefresh, { generation, access });
    });
  },
);

export type Reply =
  /** There is no body for a record that does not exist. */
  | { readonly is: 'answer'; readonly isFound: boolean; readonly body: unknown; readonly restSeconds: number }
  | { readonly is: 'rest'; readonly restSeconds: number }
  | { readonly is: 'stale_token' | 'wrong_credentials' }
  | { readonly is: 'trouble' | 'failure'; readonly reason: string };

function authorizationOf({ credentials, token }: Connection, now: string): string | undefined {
  if (credentials?.type === 'personal_access_token')
    return `Basic ${btoa(`${credentials.application_id}:${credentials.secret}`)}`;
  return token && token.expiresAt > now ? `Bearer ${token.value}` : undefined;
}

/** One request to a connection's system. */
export async function ask(state: Connection, address: string, now: string, { outside }: JobContext): Promise<Reply> {
  const { base_url = '', quietUntil = now, credentials, status, adapter } = state;
  if (status !== 'active' || !credentials) return { is: 'wrong_credentials' };
  const url = URL.parse(address, base_url);
  // The credentials go with it.
  if (url?.origin !== base_url)
    return { is: 'failure', reason: 'The source named a next page on another origin, which was not followed.' };
  if (quietUntil > now) return { is: 'rest', restSeconds: 0 };
  const authorization = authorizationOf(state, now);
  if (!authorization) return { is: 'stale_token' };

  const answer = await outside
    .call(url.href, { headers: { authorization, accept: 'application/json' }, maxBytes: MAX_PAGE_BYTES })
    .catch(failureOf);
  if (answer instanceof CallFailed)
    return {
      is: answer.code === 'TIMEOUT' || answer.code === 'CONNECTION_FAILED' ? 'trouble' : 'failure',
      reason: `The source could not be read: ${answer.code}.`,
    };
  const restSeconds = adapters[adapter].remote?.restSeconds(answer.headers) ?? 0;
  if (answer.status === 429)
    return { is: 'rest', restSeconds: Math.max(1, Number(answer.headers['retry-after']) || restSeconds || 20) };
  if (answer.status === 401) return { is: credentials.type === 'oauth' ? 'stale_token' : 'wrong_credentials' };
  if (answer.status === 200 || answer.status === 404)
    return { is: 'answer', isFound: answer.status === 200, body: jsonIn(answer), restSeconds };
  return {
    is: answer.status >= 500 || answer.status === 408 ? 'trouble' : 'failure',
    reason: `The source answered ${answer.status}.`,
  };
}

/** Records what a reply means for all who use the connection. Resolves to the connection as it then is. */
export async function heed(
  work: Work,
  { connection_id: id, generation }: Connection,
  reply: Reply,
): Promise<Connection> {
  if ('restSeconds' in reply && reply.restSeconds > 0)
    await work.execute(connection, id, keepQuiet, later(work.now, Math.min(reply.restSeconds, MAX_REST_SECONDS)));
  if (reply.is === 'wrong_credentials') await work.execute(connection, id, lockOut, generation);
  if (reply.is === 'stale_token' && (await work.execute(connection, id, beginRefresh, generation)).events.length > 0)
    work.schedule(refreshToken, { connectionId: id, generation });
  return work.load(connection, id);
}
