import { ApiError } from './api-error.ts';
import type { Input, Operation, Output } from './operations.ts';
import { rememberSchemas } from './schema.ts';
import { memberSession, operatorSession, renew } from './session.ts';
import { findSpec } from './specs.ts';
import { type Request, transmit } from './transport.ts';

export interface Guards {
  /** Of the record as it was read. The write is refused if it has changed since. */
  readonly version?: number;
  /** Repeat it to repeat a write safely. One is made if it is left out. */
  readonly idempotencyKey?: string;
}

/** `crypto.randomUUID` is missing where the page came over plain HTTP. */
export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** The other 401s are about a password or a code in the request's body. */
const isAboutToken = (error: unknown) =>
  error instanceof ApiError && ['UNAUTHORIZED', 'SESSION_ENDED'].includes(error.code);

/** Sends a request with the token that its operation asks for, renewing a member's once if it is refused. */
export async function respond(operation: string, request: Request & Guards = {}): Promise<Response> {
  const spec = await findSpec(operation);
  if (spec?.permission === 'public') return transmit(operation, request);
  const headers = {
    'idempotency-key': operation.startsWith('GET') ? undefined : (request.idempotencyKey ?? newKey()),
    'if-match': spec?.takesVersion && request.version ? `"${request.version}"` : undefined,
    ...request.headers,
  };
  const sendWith = (token = '') =>
    transmit(operation, { ...request, headers: { ...headers, authorization: `Bearer ${token}` } });

  if (spec?.permission === 'operator') {
    const token = operatorSession.get()?.access_token;
    return sendWith(token).catch((error: unknown) => {
      if (isAboutToken(error) && operatorSession.get()?.access_token === token) operatorSession.set(undefined);
      throw error;
    });
  }
  const session = memberSession.get();
  return sendWith(session?.access_token).catch(async (error: unknown) => {
    if (!session || !isAboutToken(error)) throw error;
    await renew(session.access_token);
    const renewed = memberSession.get();
    // What was meant for one organization must not be sent to the one that another tab has switched to.
    if (renewed?.user_id !== session.user_id) throw error;
    return sendWith(renewed.access_token);
  });
}

const etags = new WeakMap<object, string>();

export const etagOf = (answer: unknown) => (answer instanceof Object ? etags.get(answer) : undefined);

export async function readAnswer<Answer>(operation: string, response: Response): Promise<Answer> {
  const answer = JSON.parse((await response.text()) || '{}');
  rememberSchemas(answer, (await findSpec(operation))?.output);
  const etag = response.headers.get('etag');
  if (etag) etags.set(answer, etag);
  return answer;
}

/** For blocks, which are given an operation's name. Pages use `call`. */
export const send = async <Answer>(operation: string, request?: Request & Guards) =>
  readAnswer<Answer>(operation, await respond(operation, request));

export const call = <O extends Operation>(operation: O, input: Input<O> & Guards) => send<Output<O>>(operation, input);
