import { type MeteredResource, pfUsageReported } from '@hearth/contracts';
import { aggregate } from '../domain/aggregate.ts';
import { published } from '../domain/events.ts';
import { newId } from '../domain/ids.ts';
import { Refusal } from '../domain/refusal.ts';
import type { Work } from '../domain/work.ts';
import type { Running } from '../runtime/waiting.ts';
import type { Store } from '../store/store.ts';
import { type Configuration, configured } from './configuration.ts';

const reported = published(pfUsageReported);

export const usageReport = aggregate<object>('usage_report').startsWith(reported, () => ({}));

const report = (work: Work, resource_type: MeteredResource, amount: number) =>
  work.append(usageReport, work.newId(), reported({ resource_type, amount }));

function refusalOf(metering: Configuration['metering'] | undefined, resource: MeteredResource, now: string) {
  const reset_at = metering?.[resource]?.exhausted_until;
  return reset_at && reset_at > now ? new Refusal('QUOTA_EXCEEDED', { resource_type: resource, reset_at }) : undefined;
}

/** Counts one use, if there is a quota. Resolves to a refusal instead if the hard quota is known to be used up. */
export async function meter(work: Work, resource: MeteredResource): Promise<Refusal | undefined> {
  const metering = await configured(work, 'metering');
  const refusal = refusalOf(metering, resource, work.now);
  if (metering?.[resource] && !refusal) await report(work, resource, 1);
  return refusal;
}

const REPORT_EVERY_MS = 2000;

/** Requests are too many for an event each, so they are counted in memory. A replica that dies forgets its last few. */
export class CallMeter implements Running {
  readonly #store: Store;
  #counts = new Map<string, number>();
  #timer: NodeJS.Timeout | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  count(organizationId: string, metering: Configuration['metering'] | undefined): void {
    if (!metering?.api_calls) return;
    const refusal = refusalOf(metering, 'api_calls', this.#store.context.clock.now().toISOString());
    if (refusal) throw refusal;
    this.#counts.set(organizationId, (this.#counts.get(organizationId) ?? 0) + 1);
    this.#timer ??= setTimeout(() => void this.stop(), REPORT_EVERY_MS);
  }

  /** Reports what has been counted. */
  async stop(): Promise<void> {
    clearTimeout(this.#timer);
    const counts = this.#counts;
    [this.#counts, this.#timer] = [new Map(), undefined];
    await Promise.allSettled(
      [...counts].map(([id, amount]) =>
        this.#store.runInBackground(id, (unit) => report(unit.work({ correlationId: newId() }), 'api_calls', amount)),
      ),
    );
  }
}
