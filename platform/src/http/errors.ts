import { STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { type ErrorCode, errorBody, errors } from '@hearth/contracts';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { isConflict, isOutage, isTimeout, TooSlow } from '../database/failures.ts';
import { ForeignRefusal, Refusal } from '../domain/refusal.ts';
import { refusalFor } from './validation.ts';

function asRefusal(error: FastifyError | Error, request: FastifyRequest): Refusal {
  if (error instanceof Refusal) return error;
  if (isOutage(error) || isTimeout(error) || isConflict(error) || error instanceof TooSlow)
    return new Refusal('SERVICE_UNAVAILABLE');
  if (!('statusCode' in error) || !error.statusCode || error.statusCode >= 500)
    return new Refusal(request.routeOptions.config.failedAs ?? 'SERVER_ERROR');
  if (error.validation)
    return refusalFor(error.validation, error.validationContext ?? 'request', request.routeOptions.config.fieldErrors);
  if (error.statusCode === 413)
    return new Refusal('BODY_TOO_LARGE', { field: 'body', max_bytes: request.routeOptions.bodyLimit });
  if (error.statusCode === 415) return new Refusal('UNSUPPORTED_MEDIA_TYPE', { field: 'content-type' });
  return new Refusal('MALFORMED_REQUEST');
}

/** The one place where an error becomes a response. What we did not expect is logged, and the client learns nothing of it. */
export function answerError(error: FastifyError | Error, request: FastifyRequest, reply: FastifyReply): void {
  const { code, details, message } = asRefusal(error, request);
  const [status] = errors[code];
  request.errorCode = code;
  if (status >= 500 && !(error instanceof Refusal))
    request.log.error({ err: error, trace_id: request.span?.traceId }, 'A request failed');
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  // Closing while the client is still sending would cost it this answer. The request timeout bounds what we discard.
  if (status === 413) reply.removeHeader('connection');
  if (status === 503) reply.header('retry-after', 1);
  const dialect = request.routeOptions.config?.dialect;
  const body = { ...errorBody(code, details, message), ...(error instanceof ForeignRefusal && error.fields) };
  void reply
    .code(status)
    .type(dialect?.contentType ?? 'application/json')
    .send(JSON.stringify(dialect ? dialect.errorOf(status, body) : body));
}

const CLIENT_ERRORS: Record<string, ErrorCode> = {
  HPE_HEADER_OVERFLOW: 'HEADERS_TOO_LARGE',
  ERR_HTTP_REQUEST_TIMEOUT: 'REQUEST_TIMEOUT',
};

/** For bytes that Node could not read as HTTP, and so never became a request. */
export function answerClientError(error: Error & { code?: string }, socket: Duplex): void {
  if (!socket.writable || error.code === 'ECONNRESET') return void socket.destroy();
  const code = CLIENT_ERRORS[error.code ?? ''] ?? 'MALFORMED_REQUEST';
  const [status] = errors[code];
  const body = JSON.stringify(errorBody(code));
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nconnection: close\r\ncontent-type: application/json`;
  socket.end(`${head}\r\ncontent-length: ${Buffer.byteLength(body)}\r\n\r\n${body}`, () => socket.destroy());
}
