import { fwApprovalAssigned, fwApprovalCompleted, fwApprovalEscalated } from '@hearth/contracts';
import { type Feature, notice } from '@hearth/platform';
import { roleHolders } from '../people.ts';
import { chain, chainStart } from './chain.ts';
import { chainRoutes, chainView } from './chain-routes.ts';
import { request } from './request.ts';
import { requestRoutes } from './request-routes.ts';
import { approvalSource, escalateOverdue } from './start.ts';
import { requestEntity, requestView } from './views.ts';

export const approvals: Feature = {
  aggregates: [chain, chainStart, request, approvalSource],
  views: [roleHolders, chainView, requestView],
  entities: [requestEntity],
  routes: [...chainRoutes, ...requestRoutes],
  jobs: [escalateOverdue],
  notices: [
    notice(fwApprovalAssigned, {
      title: 'A request waits for your approval',
      link: '/fw/my-approvals',
      to: { users: ['assignee_ids'] },
    }),
    notice(fwApprovalAssigned, {
      topic: 'fw_approval_short_of_approvers',
      when: { field: 'shortfall', operator: 'greater_than', value: 0 },
      title: 'A request has too few approvers',
      link: '/fw/approval-requests/{request_id}',
      priority: 'high',
      to: { permission: 'fw.approval_requests.escalate' },
    }),
    notice(fwApprovalEscalated, {
      title: 'A request that waits for you was escalated',
      link: '/fw/my-approvals',
      to: { users: ['original_assignee_id'] },
    }),
    notice(fwApprovalCompleted, { title: 'Your request was {decision}', to: { users: ['submitted_by'] } }),
  ],
};
