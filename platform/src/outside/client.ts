import { lookup } from 'node:dns';
import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { connect, isIP, type LookupFunction, type Socket } from 'node:net';
import { Fault, Refusal } from '../domain/refusal.ts';
import { mayCall, type Range } from './addresses.ts';

export interface OutsideRequest {
  readonly method?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string;
  readonly timeoutMs?: number;
  /** Of the answer. By default, 1 MiB. */
  readonly maxBytes?: number;
  readonly signal?: AbortSignal;
  /** Up to three, each checked like the first. Otherwise a redirect is the answer. */
  readonly followsRedirects?: boolean;
}

export interface OutsideResponse {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly text: string;
}

/** No answer came. The code is safe to show and to store. */
export class CallFailed extends Fault {
  override readonly name = 'CallFailed';
  readonly code: 'TARGET_NOT_ALLOWED' | 'CONNECTION_FAILED' | 'TIMEOUT' | 'RESPONSE_TOO_LARGE' | 'TOO_MANY_REDIRECTS';

  constructor(code: CallFailed['code']) {
    super(`A call to the outside failed: ${code}`);
    this.code = code;
  }
}

const MAX_RESPONSE_BYTES = 1024 * 1024;
const MAX_REDIRECTS = 3;
const TIMEOUT_MS = 15_000;

/** The one way to call an address that a user gave. */
export class Outside {
  readonly #allowed: readonly Range[];

  constructor(allowed: readonly Range[]) {
    this.#allowed = allowed;
  }

  /** For saving an address. It refuses what can be told without DNS; `call` checks the rest every time. */
  check(field: string, url: string): void {
    if (!this.#parse(url))
      throw new Refusal(
        'TARGET_NOT_ALLOWED',
        { field },
        `${field} must be a public http or https URL, with no password in it.`,
      );
  }

  /** Resolves whatever the status, and rejects only with `CallFailed`. */
  async call(url: string, request: OutsideRequest = {}): Promise<OutsideResponse> {
    const timeout = AbortSignal.timeout(request.timeoutMs ?? TIMEOUT_MS);
    const signal = request.signal ? AbortSignal.any([request.signal, timeout]) : timeout;
    try {
      return await this.#follow(url, { ...request, signal }, MAX_REDIRECTS);
    } catch (error) {
      throw error instanceof CallFailed ? error : new CallFailed(signal.aborted ? 'TIMEOUT' : 'CONNECTION_FAILED');
    }
  }

  /** As `check`, for a host that `connect` is to reach. */
  checkHost(field: string, host: string): void {
    if (this.#isBarred(host)) throw new Refusal('TARGET_NOT_ALLOWED', { field }, `${field} must be a public address.`);
  }

  /** A socket for a protocol other than HTTP, which the signal destroys. Rejects only with `CallFailed`. */
  async connect(host: string, port: number, signal: AbortSignal): Promise<Socket> {
    if (this.#isBarred(host)) throw new CallFailed('TARGET_NOT_ALLOWED');
    const socket = connect({ host, port, signal, lookup: this.#lookup });
    try {
      await once(socket, 'connect');
      return socket;
    } catch (error) {
      throw error instanceof CallFailed ? error : new CallFailed(signal.aborted ? 'TIMEOUT' : 'CONNECTION_FAILED');
    }
  }

  #isBarred(host: string): boolean {
    return isIP(host) !== 0 && !mayCall(host, this.#allowed);
  }

  async #follow(text: string, request: OutsideRequest, redirectsLeft: number): Promise<OutsideResponse> {
    const url = this.#parse(text);
    if (!url) throw new CallFailed('TARGET_NOT_ALLOWED');
    const response = await this.#send(url, request);
    const { location } = response.headers;
    if (!request.followsRedirects || !location || ![301, 302, 303, 307, 308].includes(response.status)) return response;
    if (redirectsLeft === 0) throw new CallFailed('TOO_MANY_REDIRECTS');
    const next = new URL(location, url);
    // Any header may be a credential, and the body too.
    const isKept = next.origin === url.origin;
    const again = {
      ...request,
      ...(!isKept && { headers: {} }),
      ...((!isKept || response.status < 307) && { method: 'GET', body: undefined }),
    };
    return this.#follow(next.href, again, redirectsLeft - 1);
  }

  #parse(text: string): URL | undefined {
    const url = URL.parse(text);
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) return undefined;
    const host = url.hostname.replace(/^\[|\]$/g, '');
    return this.#isBarred(host) ? undefined : url;
  }

  /** The socket connects to the very addresses that were checked, so a name cannot change its answer in between. */
  readonly #lookup: LookupFunction = (host, options, done) =>
    lookup(host, { ...options, all: true }, (error, found) => {
      const usable = (error ? [] : found).filter(({ address }) => mayCall(address, this.#allowed));
      const [first] = usable;
      if (error || !first) done(error ?? new CallFailed('TARGET_NOT_ALLOWED'), '');
      else if (options.all) done(null, usable);
      else done(null, first.address, first.family);
    });

  async #send(
    url: URL,
    { method = 'GET', headers, body, signal, maxBytes = MAX_RESPONSE_BYTES }: OutsideRequest,
  ): Promise<OutsideResponse> {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const own = { ...(body !== undefined && { 'content-length': Buffer.byteLength(body) }), host: url.host };
      // Without an agent, no socket that some other client opened is reused.
      const options = {
        method,
        signal,
        agent: false,
        lookup: this.#lookup,
        headers: { 'user-agent': 'Hearth', ...headers, ...own },
      };
      (url.protocol === 'https:' ? https : http).request(url, options, resolve).on('error', reject).end(body);
    });
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response) {
      if ((size += chunk.length) > maxBytes) throw new CallFailed('RESPONSE_TOO_LARGE');
      chunks.push(chunk);
    }
    return {
      status: response.statusCode ?? 0,
      headers: Object.fromEntries(Object.entries(response.headers).map(([name, value]) => [name, String(value)])),
      // Postgres cannot store a NUL.
      text: Buffer.concat(chunks).toString().replaceAll('\0', ''),
    };
  }
}
