import { useSyncExternalStore } from 'react';

/** A value in the browser's storage that components can follow, also when another tab changes it. */
export function stored<Value>(storage: Storage, key: string) {
  const listeners = new Set<() => void>();
  let last: { text: string | null; value?: Value } = { text: null };
  const announce = () => {
    for (const listener of listeners) listener();
  };
  addEventListener('storage', announce);

  function get(): Value | undefined {
    const text = storage.getItem(key);
    if (text === last.text) return last.value;
    try {
      last = { text, value: text === null ? undefined : JSON.parse(text) };
    } catch {
      last = { text };
    }
    return last.value;
  }

  function set(value: Value | undefined): void {
    if (value === undefined) storage.removeItem(key);
    else storage.setItem(key, JSON.stringify(value));
    announce();
  }

  function subscribe(listener: () => void) {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }

  return { get, set, subscribe, use: () => useSyncExternalStore(subscribe, get) };
}
