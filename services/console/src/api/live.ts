import { etagOf, readAnswer, respond } from './client.ts';
import { findSpec } from './specs.ts';
import type { Request } from './transport.ts';

/** A busy organization must not spend its rate limit on one screen. */
const SHORTEST_ROUND_MS = 1000;
const AFTER_FAILURE_MS = 5000;

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** If the operation is live, keeps asking it for the next answer that differs from the cached one. */
export async function follow(
  operation: string,
  request: Request,
  cache: { get(): unknown; set(answer: unknown): void },
  stopped: AbortSignal,
): Promise<void> {
  if (!(await findSpec(operation))?.isLive) return;
  while (!stopped.aborted) {
    const round = pause(SHORTEST_ROUND_MS);
    // A browser opens six connections to an origin, so hidden tabs hold none.
    if (!document.hidden) {
      try {
        const headers = { 'if-none-match': etagOf(cache.get()), prefer: 'wait=25' };
        const response = await respond(operation, { ...request, headers, signal: stopped });
        if (response.status !== 304) cache.set(await readAnswer(operation, response));
      } catch {
        await pause(AFTER_FAILURE_MS);
      }
    }
    await round;
  }
}
