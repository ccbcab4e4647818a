import createClient from 'openapi-fetch';
import { ApiError } from './api-error.ts';

export interface Request {
  readonly path?: object;
  readonly query?: object;
  readonly body?: unknown;
  readonly headers?: Readonly<Record<string, string | undefined>>;
  readonly signal?: AbortSignal;
}

interface AnyOperation {
  parameters: { path?: object; query?: object };
  requestBody?: { content: { 'application/json': unknown } };
  responses: Record<200 | 400, { content: { 'application/json': unknown } }>;
}

const methods = ['get', 'post', 'put', 'patch', 'delete'] as const;

// Blocks are generic over operations, so the types are applied one layer up, by name.
const client = createClient<Record<string, Record<(typeof methods)[number], AnyOperation>>>({ baseUrl: '/api/v1' });

/** One request, with the body still unread. Throws an ApiError unless the answer is a success or a 304. */
export async function transmit(operation: string, { path, query, body, headers, signal }: Request): Promise<Response> {
  const [verb = '', url = ''] = operation.split(' ');
  const method = methods.find((each) => each === verb.toLowerCase()) ?? 'get';
  const file = body instanceof Blob ? body : undefined;
  const { response, error } = await client
    .request(method, url, {
      params: { path, query },
      body,
      signal,
      parseAs: 'stream',
      headers: { ...(file && { 'content-type': file.type || 'application/octet-stream' }), ...headers },
      ...(file && { bodySerializer: () => file }),
    })
    .catch((cause: unknown) => Promise.reject(signal?.aborted ? cause : new ApiError(0, undefined)));
  if (response.ok || response.status === 304) return response;
  throw new ApiError(response.status, error);
}
