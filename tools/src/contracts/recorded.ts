import { type FrozenSchema, isRecord, schemaFileName } from '@hearth/contracts';
import { BadInput, parseJson } from './json-file.ts';

/** A file's text by its path in the repository, in the working tree or in some commit. */
export type Files = (path: string) => string | undefined;

export const paths = {
  index: 'contracts/schemas/index.json',
  usage: 'contracts/generated/usage.json',
  stored: 'contracts/generated/stored.json',
  declarations: 'contracts/generated/declarations.json',
  openApi: 'contracts/generated/openapi.json',
};

export const schemaPath = ({ event, version }: Omit<FrozenSchema, 'id'>) =>
  `contracts/schemas/${schemaFileName(event, version)}`;

export interface Frozen extends FrozenSchema {
  /** Missing if its file is. */
  readonly schema: unknown;
}

export function jsonIn(files: Files, path: string): unknown {
  const text = files(path);
  return text === undefined ? undefined : parseJson(text, path);
}

/** An object's entries, and none for anything else: an older commit may lack a file, or a part of one. */
export const entriesOf = (value: unknown) => (isRecord(value) ? Object.entries(value) : []);

export const dig = (value: unknown, ...keys: string[]): unknown =>
  keys.reduce((each, key) => (isRecord(each) && Object.hasOwn(each, key) ? each[key] : undefined), value);

const isEntry = (entry: unknown): entry is FrozenSchema =>
  isRecord(entry) && Number.isInteger(entry.id) && Number.isInteger(entry.version) && typeof entry.event === 'string';

export function frozenIn(files: Files): Frozen[] {
  const index = jsonIn(files, paths.index) ?? [];
  if (!Array.isArray(index) || !index.every(isEntry))
    throw new BadInput('BAD_JSON', `${paths.index} must list an id, event and version for each schema. Restore it.`);
  return index.map((entry) => ({ ...entry, schema: jsonIn(files, schemaPath(entry)) }));
}
