import { useQuery } from '@tanstack/react-query';
import { queries } from '../../api/queries.ts';
import { ApiError, call, type Output } from '../../blocks/index.ts';

/** One of the gateway's own documents, which are outside the API. /readyz has its body when it is a 503 too. */
export async function gatewayDocument<Document>(path: string): Promise<Document> {
  const response = await fetch(path).catch(() => Promise.reject(new ApiError(0, undefined)));
  const body = await response.json();
  if (body.error) throw new ApiError(response.status, body);
  return body;
}

const cores = () =>
  queries.fetchQuery({
    queryKey: ['cores'],
    queryFn: async () => Object.keys((await gatewayDocument<{ services: object }>('/readyz')).services),
    staleTime: 60_000,
  });

export interface Gathered<Item> {
  readonly items: (Item & { readonly core: string })[];
  /** The cores that did not answer. */
  readonly silent: string[];
}

/** Asks every service at once. These pages matter most when one is down, so that fails nothing. */
export async function gather<Item>(ask: (core: string) => Promise<readonly Item[]>): Promise<Gathered<Item>> {
  const silent: string[] = [];
  const answers = await Promise.all(
    (await cores()).map(async (core) => {
      try {
        return (await ask(core)).map((item) => ({ ...item, core }));
      } catch (error) {
        if (!(error instanceof ApiError) || error.status === 400 || error.status === 401) throw error;
        silent.push(core);
        return [];
      }
    }),
  );
  return { items: answers.flat(), silent: silent.sort() };
}

export type Service = Output<'GET /{core}/ops/status'> & { readonly core: string };

export const useServices = (everyMs?: number) =>
  useQuery({
    queryKey: ['services'],
    queryFn: () => gather(async (core) => [await call('GET /{core}/ops/status', { path: { core } })]),
    refetchInterval: everyMs,
  });
