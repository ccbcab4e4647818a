import { Bell } from '../runtime/waiting.ts';

/** Of a replica's workers, one organization runs this many and may have as many again waiting. */
export const SHARE = 8;
/** A share in which nothing has ended for this long is waiting on something slow, and is not queued for. */
const PATIENCE_MS = 250;
const MAX_DELAY_MS = 300_000;

interface Share {
  running: number;
  readonly waiting: Bell[];
  movedAt: number;
  averageMs: number;
  /** The turn that the last job was put off to. */
  bookedUntil: number;
}

/** Keeps one organization's slow jobs, such as calls to an endpoint that hangs, from taking up every worker. */
export class Shares {
  readonly #shares = new Map<string, Share>();

  /** Runs `body` within the organization's share. If that stays full, it resolves instead to how long to put the job off. */
  async within(organizationId: string, body: () => Promise<void>): Promise<number | undefined> {
    const share = this.#shares.get(organizationId) ?? {
      running: 0,
      waiting: [],
      movedAt: 0,
      averageMs: 0,
      bookedUntil: 0,
    };
    this.#shares.set(organizationId, share);
    while (share.running >= SHARE) {
      const stillMs = Date.now() - share.movedAt;
      if (share.waiting.length >= SHARE || stillMs >= PATIENCE_MS) {
        // Each gets a turn of its own, or they would all come back together and be put off again.
        share.bookedUntil = Math.max(share.bookedUntil, Date.now()) + Math.max(share.averageMs, stillMs) / SHARE;
        return Math.min(MAX_DELAY_MS, share.bookedUntil - Date.now());
      }
      const bell = new Bell();
      share.waiting.push(bell);
      await bell.wait(PATIENCE_MS - stillMs);
      share.waiting.splice(share.waiting.indexOf(bell), 1);
    }
    const startedAt = (share.movedAt = Date.now());
    share.running++;
    try {
      await body();
      return undefined;
    } finally {
      share.running--;
      share.averageMs += (Date.now() - startedAt - share.averageMs) / 4;
      for (const bell of share.waiting) bell.ring();
      if (share.running + share.waiting.length === 0) this.#shares.delete(organizationId);
    }
  }
}
