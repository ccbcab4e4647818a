import { formatNumber, Panel, ReportPage, type RowOf, Status, Table } from '../../../blocks/index.ts';
import { formatSize } from '../../documents/size.ts';

type Quota = RowOf<'GET /pf/quotas'>;

const names: Readonly<Record<Quota['resource_type'], string>> = {
  users: 'Active users',
  custom_objects: 'Custom fields',
  storage: 'Document storage',
  api_calls: 'API calls',
  workflow_executions: 'Workflow runs',
};

const amount = (field: 'used' | 'soft_limit' | 'hard_limit') => (quota: Quota) => {
  const count = quota[field];
  return count === undefined ? undefined : (quota.resource_type === 'storage' ? formatSize : formatNumber)(count);
};

function Standing({ used, soft_limit, hard_limit }: Quota) {
  if (hard_limit !== undefined && used >= hard_limit) return <Status value="at_the_limit" tone="bad" />;
  if (soft_limit !== undefined && used > soft_limit) return <Status value="past_the_warning" tone="warn" />;
  return (hard_limit ?? soft_limit) === undefined ? (
    <Status value="no_limit" />
  ) : (
    <Status value="within_limits" tone="good" />
  );
}

export const Quotas = () => (
  <ReportPage
    of="GET /pf/quotas"
    description="Whoever runs Hearth for you sets these limits. Calls and runs are counted only once they have one."
  >
    {({ quotas }) => (
      <Panel isFlush>
        <Table
          rows={quotas}
          columns={[
            {
              label: 'Resource',
              value: ({ resource_type, period }) => names[resource_type] + (period ? ` a ${period}` : ''),
            },
            { label: 'Status', render: (quota) => <Standing {...quota} /> },
            { label: 'Used', value: amount('used') },
            { label: 'Warning at', value: amount('soft_limit') },
            { label: 'Limit', value: amount('hard_limit') },
            { field: 'reset_at', label: 'Resets' },
          ]}
        />
      </Panel>
    )}
  </ReportPage>
);
