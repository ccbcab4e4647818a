import { setting } from '@hearth/platform';

/** Each service's origin, by the core whose routes it serves. */
export type Upstreams = ReadonlyMap<string, string>;

export const upstreams = setting<Upstreams>(
  'HEARTH_UPSTREAMS',
  'core=URL pairs separated by commas, such as pf=http://pf-foundation:8080,rh=http://rh-housing:8080',
  (text) => {
    const pairs = text.split(',').map((pair) => /^([a-z]+)=(https?:\/\/\S+)$/.exec(pair.trim()));
    return pairs.every((pair) => pair !== null)
      ? new Map(pairs.map(([, core = '', url = '']) => [core, new URL(url).origin]))
      : undefined;
  },
);

/** Asks every service for the same JSON document. One that does not answer gives nothing. */
export async function askAll(services: Upstreams, path: string, timeoutMs = 5000): Promise<Map<string, unknown>> {
  const ask = async (origin: string): Promise<unknown> =>
    (await fetch(origin + path, { signal: AbortSignal.timeout(timeoutMs) })).json();
  return new Map(
    await Promise.all(
      [...services].map(async ([core, origin]) => [core, await ask(origin).catch(() => undefined)] as const),
    ),
  );
}
