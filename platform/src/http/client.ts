import { isRecord } from '@hearth/contracts';
import { Fault } from '../domain/refusal.ts';

export interface ApiResponse<Body = unknown> {
  readonly status: number;
  readonly headers: Headers;
  readonly body: Body;
}

export class ApiError extends Fault {
  override readonly name = 'ApiError';
  readonly status: number;
  readonly code: string;
  /** The answer's own message. */
  readonly reason: string;
  readonly details: Record<string, unknown>;
  constructor(request: string, { status, body }: ApiResponse) {
    const error = isRecord(body) && isRecord(body.error) ? body.error : {};
    super(`${request} answered ${status} ${String(error.code)}: ${String(error.message)}`);
    this.status = status;
    this.code = String(error.code);
    this.reason = String(error.message);
    this.details = isRecord(error.details) ? error.details : {};
  }
}

type HeaderValues = Readonly<Record<string, string>>;

/** Calls Hearth's API. Paths are below `/api/v1`. The caller states the type that the route's schema promises. */
export class ApiClient {
  readonly origin: string;
  readonly token: string | undefined;
  readonly #always: { readonly headers?: HeaderValues; readonly signal?: AbortSignal };

  constructor(origin: string, token?: string, always: { headers?: HeaderValues; signal?: AbortSignal } = {}) {
    this.#always = always;
    this.origin = origin;
    this.token = token;
  }

  /** Resolves whatever the status. Text and bytes are sent as they are, and anything else as JSON. A file comes as a Buffer. */
  async request<Body = unknown>(
    method: string,
    path: string,
    body?: unknown,
    headers?: HeaderValues,
  ): Promise<ApiResponse<Body>> {
    const response = await fetch(`${this.origin}/api/v1${path}`, {
      method,
      headers: {
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...this.#always.headers,
        ...headers,
      },
      body: body === undefined || typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body),
      signal: this.#always.signal ?? AbortSignal.timeout(60_000),
    }).catch((cause: unknown) => {
      throw new Fault(`${this.origin} does not answer`, {
        cause: cause instanceof Error ? (cause.cause ?? cause) : cause,
      });
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const isFile = response.headers.has('content-disposition');
    const text = isFile ? '' : bytes.toString();
    const isJson = response.headers.get('content-type')?.includes('json') && text !== '';
    return {
      status: response.status,
      headers: response.headers,
      body: isJson ? JSON.parse(text) : isFile ? bytes : text,
    };
  }

  /** Rejects with `ApiError` unless the request succeeds. */
  async call<Body = unknown>(method: string, path: string, body?: unknown, headers?: HeaderValues): Promise<Body> {
    const response = await this.request<Body>(method, path, body, headers);
    if (response.status >= 300) throw new ApiError(`${method} ${path.replace(/\?.*/, '')}`, response);
    return response.body;
  }

  get<Body = unknown>(path: string): Promise<Body> {
    return this.call('GET', path);
  }

  post<Body = unknown>(path: string, body: unknown, headers?: HeaderValues): Promise<Body> {
    return this.call('POST', path, body, headers);
  }
}

/** For a step that may have been done before: turns one error code into nothing. */
export const ignoring = (code: string) => (error: unknown) => {
  if (!(error instanceof ApiError && error.code === code)) throw error;
};
