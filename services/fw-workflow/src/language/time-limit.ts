import { createContext, Script } from 'node:vm';
import { isRecord } from '@hearth/contracts';
import { refuse } from '@hearth/platform';

export const TIME_LIMIT_MS = 500;
const MAX_TRIES = 3;

// The script is this one call and no user's text. It is here because only V8 can stop a function that does not return.
const script = new Script('body()');
const context = createContext({});

/** Runs a pure function, and stops it if it takes too long. */
export function withinTime<Result>(body: () => Result): Result {
  context.body = body;
  for (let tries = 1; ; tries++) {
    const before = process.threadCpuUsage();
    try {
      return script.runInContext(context, { timeout: TIME_LIMIT_MS });
    } catch (error) {
      if (!isRecord(error) || error.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      // Time that a busy machine gave to others is not the expression's fault.
      const usedMs = process.threadCpuUsage(before).user / 1000;
      if (usedMs > TIME_LIMIT_MS / 2 || tries === MAX_TRIES)
        throw refuse('EXPRESSION_TOO_SLOW', { max_ms: TIME_LIMIT_MS });
    }
  }
}
