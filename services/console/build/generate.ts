// Makes generated/ from the OpenAPI document: the type of every operation, and each core's schemas for the browser.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HEADER_OPERATIONS } from '../src/api/header-operations.ts';

type Content = Record<string, { schema?: object }>;

interface Described {
  readonly operationId: string;
  readonly summary: string;
  readonly parameters?: { name: string; in: string; required?: boolean; schema: object; description?: string }[];
  readonly requestBody?: { content: Content };
  readonly responses: Record<string, { content?: Content }>;
  readonly 'x-permission': string;
  readonly 'x-live'?: boolean;
  readonly 'x-writes'?: string;
}

const JSON_TYPE = 'application/json';
const folder = join(import.meta.dirname, '../generated');
const source = readFileSync(join(import.meta.dirname, '../../../contracts/generated/openapi.json'), 'utf8');

const successOf = ({ responses }: Described) => Object.entries(responses).find(([status]) => status.startsWith('2'));
const parametersIn = (place: string, { parameters = [] }: Described) => parameters.filter((each) => each.in === place);

function typeOf(name: string, operation: Described): string {
  const own = `operations['${operation.operationId}']`;
  const [status, success] = successOf(operation) ?? [];
  const names = [...name.matchAll(/\{(\w+)\}/g)].map(([, parameter]) => `${parameter}: string | number`);
  const query = parametersIn('query', operation);
  const content = operation.requestBody?.content;
  const body = content?.[JSON_TYPE] ? `NonNullable<${own}['requestBody']>['content']['${JSON_TYPE}']` : 'Blob';
  const input = [
    names.length > 0 ? `path: { ${names.join('; ')} }` : 'path?: never',
    query.length > 0
      ? `query${query.some((each) => each.required) ? '' : '?'}: ${own}['parameters']['query']`
      : 'query?: never',
    content ? `body: ${body}` : 'body?: never',
  ];
  const output = success?.content?.[JSON_TYPE]
    ? `${own}['responses'][${status}]['content']['${JSON_TYPE}']`
    : 'unknown';
  return `  '${name}': { input: { ${input.join('; ')} }; output: ${output} };`;
}

function specOf(operation: Described) {
  const content = operation.requestBody?.content;
  const query = parametersIn('query', operation);
  return {
    summary: operation.summary,
    permission: operation['x-permission'],
    isLive: Boolean(operation['x-live']),
    takesVersion: parametersIn('header', operation).some(({ name }) => name === 'If-Match'),
    query: {
      properties: Object.fromEntries(query.map(({ name, schema, description }) => [name, { description, ...schema }])),
      required: query.filter((each) => each.required).map(({ name }) => name),
    },
    body: content?.[JSON_TYPE]?.schema,
    isUpload: content !== undefined && !content[JSON_TYPE],
    isCreation: '201' in operation.responses,
    writes: operation['x-writes'],
    output: successOf(operation)?.[1].content?.[JSON_TYPE]?.schema,
  };
}

async function generate(): Promise<void> {
  const { default: openapiTypescript, astToString } = await import('openapi-typescript');
  const document = JSON.parse(source);
  const paths: Record<string, Record<string, Described>> = document.paths;
  // Every service has the same operator's routes, so one copy stands for all.
  for (const path of Object.keys(paths)) if (/^\/api\/v1\/(?!pf\/)\w+\/ops\//.test(path)) delete paths[path];
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => {
      const short = path.replace('/api/v1', '').replace('/pf/ops/', '/{core}/ops/');
      return { name: `${method.toUpperCase()} ${short}`, core: /\w+/.exec(short)?.[0], operation };
    }),
  );
  const types = await openapiTypescript(document, { defaultNonNullable: false, emptyObjectsUnknown: true });
  const index = operations.map(({ name, operation }) => typeOf(name, operation));

  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, 'specs'), { recursive: true });
  writeFileSync(
    join(folder, 'api.ts'),
    `${astToString(types)}\nexport interface Operations {\n${index.join('\n')}\n}\n`,
  );
  const inHeader = operations.filter(({ name }) => HEADER_OPERATIONS.has(name));
  for (const [core, own] of [...Map.groupBy(operations, (each) => each.core), ['header', inHeader] as const]) {
    const specs = Object.fromEntries(own.map(({ name, operation }) => [name, specOf(operation)]));
    writeFileSync(join(folder, `specs/${core}.json`), JSON.stringify(specs));
  }
}

const stamp = join(folder, 'stamp');
const hash = createHash('sha256')
  .update(source)
  .update(readFileSync(import.meta.filename))
  .update([...HEADER_OPERATIONS].join())
  .digest('hex');
if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== hash) {
  await generate();
  writeFileSync(stamp, hash);
}
