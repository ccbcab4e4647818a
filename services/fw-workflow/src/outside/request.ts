import { Choice, Id, Shape } from '@hearth/contracts';
import type { Problem } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { fillJson, fillText, fillUrl, hasMarkup, Template } from '../language/templates.ts';
import { Json, type Values, Whole } from '../shapes.ts';

const { Optional } = Type;

export const HeaderName = Type.String({ pattern: '^[A-Za-z][A-Za-z0-9-]*$', maxLength: 64 });

export const HttpRequest = Shape({
  connection_id: Optional(Id),
  method: Choice(['GET', 'POST', 'PUT', 'PATCH', 'DELETE']),
  url: Template(2000),
  headers: Optional(
    Type.Unsafe<Record<string, string>>({
      type: 'object',
      maxProperties: 20,
      propertyNames: HeaderName,
      additionalProperties: Template(2000),
    }),
  ),
  body: Optional(Json),
  retry: Optional(Shape({ max_attempts: Whole(1, 5), backoff: Choice(['linear', 'exponential']) })),
  /** With the wait for a token, it must fit in a job's time. */
  timeout_ms: Optional(Whole(100, 20_000)),
});
export type HttpRequest = Static<typeof HttpRequest>;

const FRAMING = /^(host|content-length|transfer-encoding|connection|upgrade|expect)$/i;

export function problemsWithRequest({ url, headers = {}, method, body }: HttpRequest, origin?: string): Problem[] {
  const problems = Object.keys(headers).flatMap((name) =>
    FRAMING.test(name) ? [{ field: `headers.${name}`, problem: 'is set by Hearth' }] : [],
  );
  // If data could choose the host, whoever causes an event could choose where it is sent.
  const start = /^https?:\/\/[^/?#]+/i.exec(url)?.[0];
  if (!start || hasMarkup(start))
    problems.push({ field: 'url', problem: 'must begin with a scheme and a host, written out' });
  else if (origin && URL.parse(start)?.origin !== origin)
    problems.push({ field: 'url', problem: `must be at its connection's origin, ${origin}` });
  if (method === 'GET' && body !== undefined) problems.push({ field: 'body', problem: 'cannot go with GET' });
  return problems;
}

export const fillRequest = <Request extends HttpRequest>(request: Request, scope: Values): Request => ({
  ...request,
  url: fillUrl(request.url, scope),
  headers: Object.fromEntries(
    Object.entries(request.headers ?? {}).map(([name, text]) => [
      name.toLowerCase(),
      fillText(text, scope).replace(/[^ -~]/g, ' '),
    ]),
  ),
  body: fillJson(request.body, scope),
});
