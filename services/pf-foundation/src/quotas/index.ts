import {
  Choice,
  Id,
  Instant,
  Label,
  pfQuotaViolated,
  type QuotaResource,
  quotaResources,
  Shape,
} from '@hearth/contracts';
import { type Feature, invalid, notice, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { announce } from '../configuration/announce.ts';
import { organization } from '../organizations/organization.ts';
import { openRoute, route } from '../toolkit.ts';
import { isMetered, limited, quota, UNUSED, usageAt } from './quota.ts';
import { quotaIdOf, shareMetering } from './usage.ts';

const { Optional } = Type;
const Count = Type.Integer({ minimum: 0, maximum: 1e15 });
const Limits = Shape({
  soft_limit: Optional(Count),
  hard_limit: Optional(Count),
  period: Optional(Choice(['day', 'month'])),
});

const QuotaResponse = Shape({
  quota_id: Id,
  resource_type: Label(quotaResources),
  ...Limits.properties,
  used: Type.Integer(),
  reset_at: Optional(Instant),
});

async function responseOf(work: Work, resource_type: QuotaResource) {
  const quota_id = quotaIdOf(work, resource_type);
  const state = (await work.find(quota, quota_id)) ?? UNUSED;
  const { used, resetAt } = usageAt(state, work.now);
  return { ...state, quota_id, resource_type, used, reset_at: resetAt };
}

export const quotas: Feature = {
  aggregates: [quota],
  notices: [
    notice(pfQuotaViolated, {
      title: 'The {limit_type} quota for {resource_type} is reached',
      link: '/pf/quotas',
      priority: 'high',
      to: { roles: ['org_admin'] },
    }),
  ],
  routes: [
    openRoute({
      method: 'PUT',
      path: '/organizations/:id/quotas/:resource_type',
      summary: "Replace an organization's limits for a resource. Storage is in bytes",
      permission: 'operator',
      audit: 'everything',
      params: Shape({ id: Id, resource_type: Choice(quotaResources) }),
      body: Limits,
      response: QuotaResponse,
      handle: ({ params: { id, resource_type: resource }, body }, { tenant }) =>
        tenant(id).transact(async (work) => {
          const { soft_limit = 0, hard_limit = soft_limit, period } = body;
          if (soft_limit > hard_limit)
            throw invalid([{ field: 'soft_limit', problem: 'must not be above hard_limit' }]);
          if (period && !isMetered(resource))
            throw invalid([{ field: 'period', problem: `does not apply to ${resource}` }]);
          await work.load(organization, id);
          const limits = isMetered(resource) ? { period: 'month' as const, ...body } : body;
          const { state } = await work.append(quota, quotaIdOf(work, resource), limited(limits));
          if (isMetered(resource)) await shareMetering(work, resource, state);
          await announce(work, 'quota', resource);
          return responseOf(work, resource);
        }),
    }),

    route({
      method: 'GET',
      path: '/quotas',
      summary: 'List your limits, and what is used',
      permission: 'pf.quotas.view',
      response: Shape({ quotas: Type.Array(QuotaResponse) }),
      handle: async (_, { inspect }) => ({
        quotas: await inspect((work) => Promise.all(quotaResources.map((each) => responseOf(work, each)))),
      }),
    }),

    route({
      method: 'POST',
      path: '/quota-checks',
      summary: 'Ask whether there is room for more of a resource. It uses none',
      permission: 'pf.self.view',
      body: Shape({
        resource_type: Choice(quotaResources),
        requested_amount: Optional(Type.Number({ minimum: 0, maximum: 1e15, default: 1 })),
      }),
      response: Shape({
        allowed: Type.Boolean(),
        remaining: Optional(Type.Integer()),
        reset_at: Optional(Instant),
        quota_id: Optional(Id),
        limit_type: Optional(Label(['soft', 'hard'])),
      }),
      async handle({ body: { resource_type, requested_amount = 1 } }, { inspect }) {
        const { quota_id, soft_limit, hard_limit, used, reset_at } = await inspect((work) =>
          responseOf(work, resource_type),
        );
        const limit = hard_limit ?? soft_limit;
        if (limit === undefined) return { allowed: true };
        const allowed = hard_limit === undefined || used + requested_amount <= hard_limit;
        return {
          allowed,
          remaining: Math.max(0, limit - used),
          reset_at,
          quota_id,
          limit_type: hard_limit === undefined ? 'soft' : 'hard',
        };
      },
    }),
  ],
};
