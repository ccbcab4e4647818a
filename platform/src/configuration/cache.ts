import { evaluateFlag, type Flag, type FlagResult, OFF } from '@hearth/contracts';
import { LRUCache } from 'lru-cache';
import { INSTALLATION } from '../operations/context.ts';
import type { Store } from '../store/store.ts';
import { type Area, type Configuration, configured } from './configuration.ts';

const CACHE_MS = 1000;

type Flags = Readonly<Record<string, Flag>>;

/** The installation's flags, under the organization's own. */
export async function flagsOf(
  read: (id: string) => Promise<Flags | undefined>,
  organizationId: string,
): Promise<Flags> {
  const [global, own] = await Promise.all([read(INSTALLATION), read(organizationId)]);
  return { ...global, ...own };
}

/** Configuration for the HTTP layer, which asks on every request. It is at most a second old. */
export class ConfigurationCache {
  readonly #store: Store;
  readonly #cache = new LRUCache<string, Promise<unknown>>({ max: 5000, ttl: CACHE_MS });

  constructor(store: Store) {
    this.#store = store;
  }

  get<A extends Area>(organizationId: string, area: A, key = 'all'): Promise<Configuration[A] | undefined> {
    const name = `${organizationId} ${area} ${key}`;
    let value = this.#cache.get(name);
    if (!value) {
      value = this.#store.run(organizationId, (unit) =>
        configured(unit.work({ correlationId: organizationId }), area, key),
      );
      this.#cache.set(name, value);
      value.catch(() => this.#cache.delete(name));
    }
    // The area is part of the name.
    return value as Promise<Configuration[A] | undefined>;
  }

  flags(organizationId: string): Promise<Flags> {
    return flagsOf((id) => this.get(id, 'flags'), organizationId);
  }

  /** Off if it is unknown, and on any error. */
  flag(organizationId: string, key: string, userId: string): Promise<FlagResult> {
    return this.flags(organizationId)
      .then((flags) => evaluateFlag(key, flags[key], userId))
      .catch(() => OFF);
  }
}
