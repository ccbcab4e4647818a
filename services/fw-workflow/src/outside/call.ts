import { CallFailed, type Outside, Refusal, refuse } from '@hearth/platform';
import { type Auth, dataOf, proofOf } from './auth.ts';
import type { HttpRequest } from './request.ts';

const DEFAULT_RETRY = { max_attempts: 3, backoff: 'exponential' } as const;
const FIRST_DELAY_SECONDS = 10;
const TIMEOUT_MS = 15_000;

export type Call =
  | { readonly answer: { status: number; data: unknown; headers: Record<string, string> } }
  | { readonly answer?: undefined; readonly refusal: Refusal; readonly isPassing: boolean };

/** How long to wait after this many attempts. Nothing, if that was the last. */
export function delaySecondsOf(retry: HttpRequest['retry'], attempts: number): number | undefined {
  const { max_attempts, backoff } = retry ?? DEFAULT_RETRY;
  if (attempts >= max_attempts) return undefined;
  return FIRST_DELAY_SECONDS * (backoff === 'linear' ? attempts : 2 ** (attempts - 1));
}

function callOf(error: unknown): Call {
  if (error instanceof Refusal) return { refusal: error, isPassing: error.code === 'CONNECTION_FAILED' };
  if (!(error instanceof CallFailed)) throw error;
  const { code } = error;
  if (code === 'TIMEOUT' || code === 'CONNECTION_FAILED') return { refusal: refuse(code), isPassing: true };
  return { refusal: refuse(code === 'TARGET_NOT_ALLOWED' ? code : 'STEP_DATA_TOO_LARGE'), isPassing: false };
}

/** One attempt. It follows no redirect, as that could take a credential elsewhere. */
export async function attemptCall(outside: Outside, request: HttpRequest, auth: Auth): Promise<Call> {
  const { url, method, body, timeout_ms = TIMEOUT_MS } = request;
  try {
    const { headers: proof, secret } = await proofOf(outside, auth);
    const isJson = body !== undefined && typeof body !== 'string';
    const { status, text, headers } = await outside.call(url, {
      method,
      headers: { ...(isJson && { 'content-type': 'application/json' }), ...request.headers, ...proof },
      body: typeof body === 'string' ? body : JSON.stringify(body),
      timeoutMs: timeout_ms,
    });
    if (status >= 300) {
      const code = status === 401 || status === 403 ? 'AUTH_FAILED' : 'CALL_REFUSED';
      const refusal = new Refusal(code, { status_code: status }, `The other side answered ${status}.`);
      return { refusal, isPassing: status >= 500 || status === 408 || status === 429 };
    }
    // Some endpoints repeat the request, and whoever may use a credential may not always read it.
    const hidden = (each: string) => (secret ? each.replaceAll(secret, '[credential]') : each);
    const kept = Object.entries(headers).flatMap(([name, value]) =>
      name === 'set-cookie' ? [] : [[name, hidden(value)]],
    );
    return { answer: { status, data: dataOf(hidden(text)), headers: Object.fromEntries(kept) } };
  } catch (error) {
    return callOf(error);
  }
}
