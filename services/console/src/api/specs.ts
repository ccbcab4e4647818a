import { use } from 'react';
import { HEADER_OPERATIONS } from './header-operations.ts';
import type { Schema } from './schema.ts';

/** What the OpenAPI document says about one operation. */
export interface Spec {
  readonly summary: string;
  readonly permission: string;
  readonly isLive: boolean;
  readonly takesVersion: boolean;
  readonly query: Schema;
  readonly body?: Schema;
  /** Its body is a file. */
  readonly isUpload: boolean;
  readonly isCreation: boolean;
  /** The type of entity that it writes. */
  readonly writes?: string;
  readonly output?: Schema;
}

type Specs = Readonly<Record<string, Spec>>;

const files = import.meta.glob<Specs>('../../generated/specs/*.json', { import: 'default' });
const loading = new Map<string, Promise<Specs>>();

/** Of an operation or of a page's path. */
export const coreOf = (name: string) => /\/\{?(\w+)/.exec(name)?.[1] ?? '';

/** Each core's schemas are a chunk, fetched when first needed. */
export function loadSpecs(core: string): Promise<Specs> {
  const known = loading.get(core);
  if (known) return known;
  const promise = files[`../../generated/specs/${core}.json`]?.() ?? Promise.resolve({});
  loading.set(core, promise);
  promise.then(
    // React reads a promise that is marked so at once, instead of suspending on it.
    (value) => void Object.assign(promise, { status: 'fulfilled', value }),
    () => {},
  );
  return promise;
}

export const findSpec = async (operation: string) =>
  (await loadSpecs(HEADER_OPERATIONS.has(operation) ? 'header' : coreOf(operation)))[operation];

/** Every operation of this one's core. Suspends until they have loaded. */
export const useSpecs = (operation: string) => use(loadSpecs(coreOf(operation)));

export function useSpec(operation: string): Spec {
  const spec = useSpecs(operation)[operation];
  if (!spec) throw new Error(`The API has no ${operation}`);
  return spec;
}
