import { keepPreviousData, QueryClient, useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { ApiError } from './api-error.ts';
import { send } from './client.ts';
import { follow } from './live.ts';
import type { Input, Operation, Output } from './operations.ts';
import { memberSession } from './session.ts';
import type { Request } from './transport.ts';

export const queries = new QueryClient({
  defaultOptions: {
    queries: {
      staleTime: 5000,
      // Sharing would copy the objects of an answer, and their schemas are remembered by identity.
      structuralSharing: false,
      retry: (failures, error) => failures < 2 && error instanceof ApiError && error.isPassing,
    },
  },
});

// Nothing that one user read may be shown to the next.
let reader = memberSession.get()?.user_id;
memberSession.subscribe(() => {
  const next = memberSession.get()?.user_id;
  if (next !== reader) queries.clear();
  reader = next;
});

const OTHER_SERVICES_FOLLOW_MS = 1200;

/** Reads again all that is on screen: now, and once more when other services have heard of the write. */
export function refreshAll(): Promise<void> {
  setTimeout(() => void queries.invalidateQueries(undefined, { cancelRefetch: false }), OTHER_SERVICES_FOLLOW_MS);
  return queries.invalidateQueries();
}

export interface ReadOptions {
  readonly enabled?: boolean;
  /** Polls. A live route needs none: it is followed by itself. */
  readonly everyMs?: number;
  /** Keeps the last answer on screen while one for a new input loads. */
  readonly keepPrevious?: boolean;
}

export function useAnswer<Answer>(operation: string, { path, query, body }: Request, options: ReadOptions = {}) {
  const input = JSON.stringify({ path, query, body });
  const result = useQuery({
    queryKey: [operation, input],
    queryFn: () => send<Answer>(operation, { path, query, body }),
    enabled: options.enabled,
    refetchInterval: options.everyMs,
    placeholderData: options.keepPrevious ? keepPreviousData : undefined,
  });
  const hasAnswer = result.data !== undefined && !result.isPlaceholderData;
  useEffect(() => {
    if (!hasAnswer) return undefined;
    const stop = new AbortController();
    const key = [operation, input];
    const cache = { get: () => queries.getQueryData(key), set: (answer: unknown) => queries.setQueryData(key, answer) };
    void follow(operation, JSON.parse(input), cache, stop.signal);
    return () => stop.abort();
  }, [operation, input, hasAnswer]);
  return result;
}

/** Reads from the API, and keeps the answer fresh. */
export const useApi = <O extends Operation>(operation: O, input: Input<O>, options?: ReadOptions) =>
  useAnswer<Output<O>>(operation, input, options);
