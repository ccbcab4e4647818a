import fastJson from 'fast-json-stringify';
import type { FastifyInstance } from 'fastify';
import { compileValidator } from './validation.ts';

/**
 * Compiles each route's schemas when it is first called. Compiling some hundred routes at the start holds the event
 * loop for seconds, in which connections time out, and keeps code in memory for routes that are never used.
 */
export function compileOnFirstUse(app: FastifyInstance): void {
  app.setValidatorCompiler(({ schema, httpPart }) => {
    let validate: ReturnType<typeof compileValidator> | undefined;
    return (data) => {
      validate ??= compileValidator(schema, httpPart);
      return validate(data) ? true : { error: validate.errors ?? [] };
    };
  });
  app.setSerializerCompiler<fastJson.AnySchema>(({ schema }) => {
    let serialize: ((data: unknown) => string) | undefined;
    return (data) => (serialize ??= fastJson(schema))(data);
  });
}
