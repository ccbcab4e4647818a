import { Workflow } from 'lucide-react';
import { type Area, type PageEntry, picker, view } from '../../area.ts';

const workflows = () => import('./workflows.tsx');
const creating = () => import('./create.tsx');
const editor = () => import('./workflow-editor.tsx');
const executions = () => import('./executions.tsx');
const approvals = () => import('./approvals.tsx');
const tables = () => import('./tables.tsx');
const forms = () => import('./forms.tsx');
const builder = () => import('./form-builder.tsx');
const submissions = () => import('./submissions.tsx');

const page = (
  path: string,
  label: string,
  permission: PageEntry['permission'],
  shown: PageEntry['view'],
  group?: string,
): PageEntry => ({
  path: `/fw/${path}`,
  label,
  permission,
  view: shown,
  group,
  isUnlisted: group === undefined,
});

export const area: Area = {
  label: 'Automation',
  icon: Workflow,
  order: 70,
  pages: [
    page('workflows', 'Automations', 'fw.workflows.view', view(workflows, 'Workflows'), 'Workflows'),
    page('workflows/create', 'Create Automation', 'fw.workflows.create', view(creating, 'Create')),
    page('workflows/new-rule', 'New Rule', 'fw.workflows.create', view(creating, 'NewRule')),
    page('workflows/new', 'New Workflow', 'fw.workflows.create', view(editor, 'NewWorkflow')),
    page('workflows/:id', 'Automation Details', 'fw.workflows.view', view(workflows, 'WorkflowDetails')),
    page('workflows/:id/edit', 'Edit Workflow', 'fw.workflows.update', view(editor, 'EditWorkflow')),
    page('executions', 'Executions', 'fw.executions.view', view(executions, 'Executions'), 'Workflows'),
    page('executions/:id', 'Execution Details', 'fw.executions.view', view(executions, 'Execution')),
    page('decision-tables', 'Decision Tables', 'fw.decision_tables.view', view(tables, 'Tables'), 'Workflows'),
    page('decision-tables/new', 'New Decision Table', 'fw.decision_tables.create', view(tables, 'NewTable')),
    page('decision-tables/:id', 'Decision Table Details', 'fw.decision_tables.view', view(tables, 'TableDetails')),
    page(
      'resources',
      'Resources',
      'fw.api_connections.view',
      view(() => import('./resources.tsx'), 'Resources'),
      'Workflows',
    ),
    page('my-approvals', 'My Approvals', 'fw.self.view', view(approvals, 'MyApprovals'), 'Approvals'),
    page('approval-requests', 'Requests', 'fw.approval_requests.read', view(approvals, 'Requests'), 'Approvals'),
    page('approval-requests/:id', 'Request Details', 'fw.approval_requests.read', view(approvals, 'Request')),
    page(
      'approval-chains',
      'Chains',
      'fw.approval_chains.view',
      view(() => import('./chains.tsx'), 'Chains'),
      'Approvals',
    ),
    page('my-forms', 'My Forms', 'fw.self.view', view(submissions, 'MyForms'), 'Forms'),
    page('my-forms/:id', 'Fill in a Form', 'fw.self.submit', view(submissions, 'FillIn')),
    page('forms', 'Forms', 'fw.forms.view', view(forms, 'Forms'), 'Forms'),
    page('forms/new', 'New Form', 'fw.forms.create', view(builder, 'NewForm')),
    page('forms/:id', 'Form Details', 'fw.forms.view', view(forms, 'FormDetails')),
    page('forms/:id/edit', 'Edit Form', 'fw.forms.update', view(builder, 'EditForm')),
    page('submissions', 'Submissions', 'fw.submissions.read', view(submissions, 'Submissions'), 'Forms'),
    page('submissions/:id', 'Submission Details', 'fw.self.view', view(submissions, 'Submission')),
    page(
      'public-forms/:token',
      'Public Form',
      'public',
      view(() => import('./public-form.tsx'), 'PublicForm'),
    ),
  ],
  pickers: {
    workflow_id: picker('GET /fw/workflows', 'workflow_id', (each) => each.name),
    chain_id: picker('GET /fw/approval-chains', 'chain_id', (each) => each.name),
    table_id: picker('GET /fw/decision-tables', 'table_id', (each) => each.name),
    form_id: picker('GET /fw/forms', 'form_id', (each) => each.name),
    my_form_id: picker('GET /fw/my-forms', 'form_id', (each) => each.name),
    dataset_id: picker('GET /fw/test-datasets', 'dataset_id', (each) => each.name),
    api_connection_id: picker('GET /fw/api-connections', 'api_connection_id', (each) => each.name),
  },
  headerItems: [{ permission: 'fw.self.view', view: view(() => import('./approvals-badge.tsx'), 'ApprovalsBadge') }],
};
