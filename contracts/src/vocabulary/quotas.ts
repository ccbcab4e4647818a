/** Counted by the day or the month, where they happen, and reported to pf-foundation. */
export const meteredResources = ['api_calls', 'workflow_executions'] as const;

export const quotaResources = ['storage', 'api_calls', 'users', 'custom_objects', 'workflow_executions'] as const;

export type MeteredResource = (typeof meteredResources)[number];
export type QuotaResource = (typeof quotaResources)[number];
