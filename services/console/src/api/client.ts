import { ApiError } from './api-error.ts';
import type { Input, Operation, Output } from './operations.ts';
import { rememberSchemas } from './schema.ts';
import { memberSession, operatorSession } from './session.ts';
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

/** Sends a request with the token that its operation asks for. A token that is refused is forgotten. */
export async function respond(operation: string, request: Request & Guards = {}): Promise<Response> {
  const spec = await findSpec(operation);
  if (spec?.permission === 'public') return transmit(operation, request);
  const session = spec?.permission === 'operator' ? operatorSession : memberSession;
  const token = session.get()?.access_token;
  const headers = {
    authorization: `Bearer ${token}`,
    'idempotency-key': operation.startsWith('GET') ? undefined : (request.idempotencyKey ?? newKey()),
    'if-match': spec?.takesVersion && request.version ? `"${request.version}"` : undefined,
    ...request.headers,
  };
  try {
    return await transmit(operation, { ...request, headers });
  } catch (error) {
    const isRefused = error instanceof ApiError && error.status === 401 && error.code !== 'INVALID_CREDENTIALS';
    if (isRefused && session.get()?.access_token === token) session.set(undefined);
    throw error;
  }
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
