import { useEffect, useSyncExternalStore } from 'react';
import { memberSession } from '../api/session.ts';

let labels: ReadonlyMap<string, string> = new Map();
const listeners = new Set<() => void>();

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

memberSession.subscribe(() => {
  if (!memberSession.get()) labels = new Map();
});

/** What pages have called their addresses. They are kept, so that a record's name stays in the trail of its subpages. */
export const useCrumbLabels = () => useSyncExternalStore(subscribe, () => labels);

export function useCrumbLabel(address: string, label: string | undefined): void {
  useEffect(() => {
    if (!label || labels.get(address) === label) return;
    labels = new Map(labels).set(address, label);
    for (const listener of listeners) listener();
  }, [address, label]);
}
