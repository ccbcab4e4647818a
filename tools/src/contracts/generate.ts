import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { avroSchema, isRecord } from '@hearth/contracts';
import { Fault, type Service } from '@hearth/platform';
import { errorReference } from './error-reference.ts';
import { eventReference } from './event-reference.ts';
import { declarationsOf, openApiOf, storedNamesOf, usageOf } from './from-services.ts';
import { type Files, type Frozen, frozenIn, paths, schemaPath } from './recorded.ts';

export const ROOT = fileURLToPath(new URL('../../../', import.meta.url));

/** The checkout as it is now. Git may have given its files Windows line ends. */
export const workingTree: Files = (path) =>
  existsSync(join(ROOT, path)) ? readFileSync(join(ROOT, path), 'utf8').replaceAll('\r\n', '\n') : undefined;

const asFile = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;

/** One line for each entry at this depth, which keeps a large file short and its diffs mergeable. */
function lineByLine(value: unknown, depth: number, indent = ''): string {
  if (depth === 0 || !isRecord(value)) return JSON.stringify(value);
  const lines = Object.entries(value).map(
    ([key, each]) => `\n${indent}  ${JSON.stringify(key)}: ${lineByLine(each, depth - 1, `${indent}  `)}`,
  );
  return `{${lines.join(',')}\n${indent}}${indent ? '' : '\n'}`;
}

/** Every generated file, as the code says it should be. A published version that is not yet frozen gets the next id. */
export async function generatedFiles(
  services: readonly Service[],
  frozen: readonly Frozen[],
): Promise<Map<string, string>> {
  const usage = usageOf(services);
  const files = new Map([
    [paths.usage, lineByLine(usage, 2)],
    [paths.declarations, asFile(declarationsOf(services))],
    [paths.stored, asFile(storedNamesOf(services))],
    [paths.openApi, lineByLine(await openApiOf(services), 3)],
    ['docs/reference/errors.md', errorReference()],
    ['docs/reference/events.md', eventReference(usage)],
  ]);
  const index = frozen.map(({ id, event, version }) => ({ id, event, version }));
  for (const contract of services.flatMap(({ publishes }) => publishes)) {
    const { name: event, version } = contract;
    if (index.some((entry) => entry.event === event && entry.version === version)) continue;
    index.push({ id: Math.max(0, ...index.map(({ id }) => id)) + 1, event, version });
    files.set(schemaPath({ event, version }), asFile(avroSchema(contract)));
  }
  return files.set(paths.index, asFile(index));
}

/** The files that are not as the code says, with what they should hold. */
export async function staleFiles(services: readonly Service[], files = workingTree): Promise<[string, string][]> {
  return [...(await generatedFiles(services, frozenIn(files)))].filter(([path, text]) => files(path) !== text);
}

/** Resolves to the files that it changed. It never rewrites a frozen schema. */
export async function generate(services: readonly Service[]): Promise<string[]> {
  const frozen = frozenIn(workingTree);
  for (const contract of services.flatMap(({ publishes }) => publishes)) {
    const same = frozen.find(({ event, version }) => event === contract.name && version === contract.version);
    if (same && !isDeepStrictEqual(same.schema, avroSchema(contract))) {
      const remedy = '"hearth contracts check" says what differs, and how to make the change safely.';
      throw new Fault(`${same.event} v${same.version} is frozen, and its definition differs from its file. ${remedy}`);
    }
  }
  const stale = await staleFiles(services);
  for (const [path, text] of stale) writeFileSync(join(ROOT, path), text);
  return stale.map(([path]) => path);
}
