import { useState } from 'react';
import { useSearchParams } from 'react-router';

export type Settings = Readonly<Record<string, string | undefined>>;

/** Filters and the like. In the address they survive a reload and the back button, and can be shared. */
export function useSettings(isInAddress = true): [Settings, (changes: Settings) => void] {
  const [parameters, setParameters] = useSearchParams();
  const [local, setLocal] = useState<Settings>({});
  if (!isInAddress) return [local, (changes) => setLocal((old) => ({ ...old, ...changes }))];
  function change(changes: Settings) {
    const next = new URLSearchParams(location.search);
    for (const [key, value] of Object.entries(changes)) {
      if (value === undefined) next.delete(key);
      else next.set(key, value);
    }
    setParameters(next, { replace: true, preventScrollReset: true, flushSync: true });
  }
  return [Object.fromEntries(parameters), change];
}
