import { ActionIcon, Indicator } from '@mantine/core';
import { ClipboardCheck } from 'lucide-react';
import { Link } from 'react-router';
import { useApi } from '../../api/queries.ts';

export function ApprovalsBadge() {
  const waiting = useApi('GET /fw/my-approvals', { query: { page_size: 1 } }).data?.total_count ?? 0;
  return (
    <Indicator label={waiting > 99 ? '99+' : waiting} disabled={waiting === 0} size={16} offset={6} display="flex">
      <ActionIcon
        component={Link}
        to="/fw/my-approvals"
        variant="subtle"
        color="gray"
        size="lg"
        aria-label={`My approvals, ${waiting} waiting`}
      >
        <ClipboardCheck size={18} />
      </ActionIcon>
    </Indicator>
  );
}
