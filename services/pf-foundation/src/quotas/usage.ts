import { isDeepStrictEqual } from 'node:util';
import { type MeteredResource, pfUsageReported, type QuotaResource } from '@hearth/contracts';
import { configured, derivedId, known, type MemberContext, Refusal, type Work } from '@hearth/platform';
import { share } from '../configuration/announce.ts';
import { type Db, react } from '../toolkit.ts';
import { count, type Quota, quota, report, usageAt, type Violation } from './quota.ts';

export const quotaIdOf = ({ organizationId }: Work, resource: QuotaResource) =>
  derivedId(organizationId, 'quota', resource);

class OverQuota extends Refusal {
  readonly violation: Violation;

  constructor(violation: Violation, quota_value: number) {
    super('QUOTA_EXCEEDED', { resource_type: violation.resource, quota_value });
    this.violation = violation;
  }
}

/** For what pf-foundation itself holds. It commits with the thing that it counts, so a hard limit is never passed. */
export async function consume(
  work: Work,
  resource: Exclude<QuotaResource, MeteredResource>,
  amount: number,
): Promise<void> {
  if (amount === 0) return;
  const { used, hard_limit } = (await work.start(quota, quotaIdOf(work, resource), count, { resource, amount })).state;
  if (amount > 0 && hard_limit !== undefined && used > hard_limit)
    throw new OverQuota({ resource, type: 'hard', usage: used }, hard_limit);
}

/** Runs a unit that may `consume`. A refusal undoes the unit, so the violation is recorded in another. */
export async function withinQuota<Result>(
  { transact, elsewhere, member }: MemberContext<Db>,
  body: (work: Work<Db>) => Promise<Result>,
) {
  try {
    return await transact(body);
  } catch (error) {
    if (!(error instanceof OverQuota)) throw error;
    const { violation } = error;
    await elsewhere(member.organizationId).transact(async (work) => {
      await work.start(quota, quotaIdOf(work, violation.resource), report, violation);
    });
    throw error;
  }
}

/** Tells the services whether to count a resource, and whether to refuse it. */
export async function shareMetering(work: Work, resource: MeteredResource, state: Quota): Promise<void> {
  const { used, resetAt } = usageAt(state, work.now);
  const { [resource]: old, ...others } = (await configured(work, 'metering')) ?? {};
  const isLimited = state.soft_limit !== undefined || state.hard_limit !== undefined;
  const next = !isLimited
    ? undefined
    : used >= (state.hard_limit ?? Number.POSITIVE_INFINITY)
      ? { exhausted_until: resetAt }
      : {};
  if (!isDeepStrictEqual(old, next))
    await share(work, 'metering', 'all', { ...others, ...(next && { [resource]: next }) });
}

export const countReport = react(pfUsageReported, async ({ payload }, work) => {
  const resource = known(payload.resource_type);
  const { state } = await work.start(quota, quotaIdOf(work, resource), count, { resource, amount: payload.amount });
  await shareMetering(work, resource, state);
});
