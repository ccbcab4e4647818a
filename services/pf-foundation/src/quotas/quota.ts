import { type MeteredResource, meteredResources, pfQuotaViolated, type QuotaResource } from '@hearth/contracts';
import { addDays, addMonths, aggregate, type Decision, type EventOf, internal, published } from '@hearth/platform';

export interface Limits {
  /** Passing it tells the administrators. */
  readonly soft_limit?: number;
  /** What would pass it is refused. */
  readonly hard_limit?: number;
  /** For a metered resource. Days and months are those of UTC. */
  readonly period?: 'day' | 'month';
}

export type LimitType = 'soft' | 'hard';

/** One resource of one organization: its limits, and how much is used. */
export interface Quota extends Limits {
  readonly used: number;
  /** For a metered resource: when `used` starts again from nothing. */
  readonly resetAt?: string;
  /** The day on which each limit was last reported as passed. */
  readonly toldOn: Partial<Record<LimitType, string>>;
}

export const UNUSED: Quota = { used: 0, toldOn: {} };

export const limited = internal('pf_quota_set').of<Limits>();
export const counted = internal('pf_usage_counted').of<Pick<Quota, 'used' | 'resetAt'>>();
export const violated = published(pfQuotaViolated);

export const quota = aggregate<Quota>('quota')
  .startsWith(limited, ({ data }, { used, resetAt, period } = UNUSED) => ({
    ...data,
    ...(period === data.period ? { used, resetAt } : { used: 0 }),
    toldOn: {},
  }))
  .startsWith(counted, ({ data }, state = UNUSED) => ({ ...state, ...data }))
  .on(violated, (state, { data }) => ({
    ...state,
    toldOn: { ...state.toldOn, [data.limit_type]: data.violated_at.slice(0, 10) },
  }));

type QuotaDecision = Decision<EventOf<typeof quota>>;

export const isMetered = (resource: QuotaResource): resource is MeteredResource =>
  meteredResources.some((each) => each === resource);

export function usageAt({ used, resetAt, period }: Quota, now: string): Pick<Quota, 'used' | 'resetAt'> {
  if (!period || (resetAt && resetAt > now)) return { used, resetAt };
  const today = now.slice(0, 10);
  return { used: 0, resetAt: `${period === 'day' ? addDays(today, 1) : addMonths(today, 1, 1)}T00:00:00.000Z` };
}

export interface Violation {
  readonly resource: QuotaResource;
  readonly type: LimitType;
  readonly usage: number;
}

/** At most once a day for each limit. */
export function report(state: Quota = UNUSED, { resource, type, usage }: Violation, now: string) {
  const quota_value = state[`${type}_limit`];
  if (quota_value === undefined || state.toldOn[type] === now.slice(0, 10)) return [];
  return [
    violated({
      occurred_at: now,
      violated_at: now,
      resource_type: resource,
      limit_type: type,
      quota_value,
      actual_usage: usage,
    }),
  ];
}

/** Counts what has been used or, below zero, given back. A metered resource is past its hard limit once nothing is left. */
export function count(
  state: Quota = UNUSED,
  { resource, amount }: { resource: QuotaResource; amount: number },
  now: string,
): QuotaDecision {
  const before = usageAt(state, now);
  const usage = before.used + amount;
  const { soft_limit = Number.POSITIVE_INFINITY, hard_limit = Number.POSITIVE_INFINITY } = state;
  const passed = { soft: usage > soft_limit, hard: isMetered(resource) && usage >= hard_limit };
  const reports = (['soft', 'hard'] as const).flatMap((type) =>
    amount > 0 && passed[type] ? report(state, { resource, type, usage }, now) : [],
  );
  return [counted({ ...before, used: usage }), ...reports];
}
