import { executionFailed, fwExecutionDeadlineApproaching, workflowExecutionTimedOut } from '@hearth/contracts';
import { consumer, type Feature, notice } from '@hearth/platform';
import { correlation } from './correlation.ts';
import { deadlineTimer } from './deadlines.ts';
import { performStep } from './effects.ts';
import { execution } from './execution.ts';
import { gate } from './gate.ts';
import { executionRoutes, executionView } from './routes.ts';
import { carryOn, endWait, openGate, resumeAfterApproval } from './wakers.ts';

const link = '/fw/executions/{execution_id}';

export const executions: Feature = {
  aggregates: [execution, gate, correlation],
  views: [executionView],
  routes: executionRoutes,
  consumers: [consumer('approval_steps', [resumeAfterApproval])],
  jobs: [carryOn, performStep, endWait, openGate, deadlineTimer],
  notices: [
    notice(executionFailed, {
      title: 'A workflow failed',
      link,
      to: { users: ['author_id'], roles: ['org_admin'] },
      once: { per: ['workflow_id'], minutes: 60 },
    }),
    notice(fwExecutionDeadlineApproaching, {
      title: 'A workflow is close to its deadline',
      link,
      to: { users: ['author_id'] },
    }),
    notice(workflowExecutionTimedOut, {
      topic: 'fw_execution_timed_out',
      when: { field: 'on_timeout', operator: 'not_equals', value: 'escalate' },
      title: 'A workflow passed its deadline',
      link,
      to: { users: ['author_id'] },
    }),
    notice(workflowExecutionTimedOut, {
      topic: 'fw_execution_escalated',
      when: { field: 'on_timeout', operator: 'equals', value: 'escalate' },
      title: 'A workflow passed its deadline and needs attention',
      link,
      priority: 'high',
      to: { users: ['author_id'], permission: 'fw.workflows.admin' },
    }),
  ],
};
