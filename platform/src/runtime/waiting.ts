import { setTimeout as sleep } from 'node:timers/promises';

/** Something that runs in the background until it is stopped. */
export interface Running {
  stop(): Promise<void>;
}

export async function stopAll(parts: readonly Running[]): Promise<void> {
  await Promise.all(parts.map((part) => part.stop()));
}

/** Waits for all, even after one has failed, so that nothing is still running when the failure is handled. */
export async function allOf<const Steps extends readonly Promise<unknown>[]>(steps: Steps) {
  await Promise.allSettled(steps);
  return Promise.all(steps);
}

/** Waits, but no longer than until the signal. */
export const pause = (ms: number, signal?: AbortSignal): Promise<void> =>
  sleep(ms, undefined, { signal }).catch(() => {});

/** 100 ms, doubling to `maxMs`, with jitter so that replicas do not return in step. */
export const backoffMs = (failures: number, maxMs = 2000) =>
  Math.min(maxMs, 50 * 2 ** failures) * (0.75 + Math.random() / 4);

/** Wakes a loop. A ring that comes while the loop is busy is kept for its next wait. */
export class Bell {
  #hasRung = false;
  #wake: (() => void) | undefined;

  readonly ring = (): void => {
    this.#hasRung = true;
    this.#wake?.();
  };

  async wait(maxMs: number): Promise<void> {
    if (!this.#hasRung) {
      const { promise, resolve } = Promise.withResolvers<void>();
      const timer = setTimeout(resolve, maxMs);
      this.#wake = resolve;
      await promise;
      clearTimeout(timer);
    }
    this.#hasRung = false;
  }
}

/** Runs `body` again and again until stopped. A failure is reported and followed by a pause; it never ends the loop. */
export function keepRunning(body: (signal: AbortSignal) => Promise<void>, onError: (error: unknown) => void): Running {
  const stopping = new AbortController();
  const { signal } = stopping;
  const done = (async () => {
    for (let failures = 0; !signal.aborted; ) {
      const startedAt = performance.now();
      try {
        await body(signal);
        failures = 0;
      } catch (error) {
        if (signal.aborted) return;
        onError(error);
        failures = performance.now() - startedAt > 30_000 ? 1 : failures + 1;
        await pause(backoffMs(failures), signal);
      }
    }
  })();
  return {
    stop() {
      stopping.abort();
      return done;
    },
  };
}
