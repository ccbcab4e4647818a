import type { DemoApi } from './api.ts';
import { loadForms, loadSubmissions } from './forms.ts';

const loadRules = (api: DemoApi) =>
  Promise.all([
    api.create('rule ama', '/fw/rules', {
      name: 'Left against advice',
      event: 'rh_resident_discharged',
      condition: { all: [{ field: 'discharge_type', operator: 'equals', value: 'ama' }] },
      action: {
        type: 'notify',
        roles: ['org_admin', 'house_manager'],
        message: 'A resident left against advice. Follow up within a day.',
      },
    }),
    api.create('rule cash', '/fw/rules', {
      name: 'Large cash payment',
      event: 'payment_received',
      condition: {
        all: [
          { field: 'payment_method', operator: 'equals', value: 'cash' },
          { field: 'payment_amount', operator: 'at_least', value: 500 },
        ],
      },
      action: {
        type: 'notify',
        roles: ['finance'],
        message: '${{ trigger.payment_amount }} was taken in cash. Bank it today.',
      },
    }),
  ]);

const triage = {
  name: 'Repair triage',
  hit_policy: 'first',
  inputs: [
    { name: 'is_unsafe', type: 'boolean' },
    { name: 'estimate', type: 'number' },
  ],
  outputs: [{ name: 'route' }, { name: 'within_days' }],
  rules: [
    { tests: ['true', '-'], results: ['"go ahead"', '0'], note: 'Safety does not wait for a signature' },
    { tests: ['false', '< 250'], results: ['"go ahead"', '5'] },
    { tests: ['-', '-'], results: ['"ask"', '10'] },
  ],
};

const spending = {
  name: 'Repair spending',
  steps: [
    { name: 'Management', approvers: { roles: ['org_admin', 'house_manager'] }, mode: 'any', timeout_hours: 48 },
    { name: 'Finance', approvers: { roles: ['finance'] }, mode: 'any', min_amount: 1000 },
  ],
};

const repairs = (form_id: string, table_id: string, chain_id: string) => ({
  name: 'Repairs',
  description: 'Small and urgent repairs go ahead. Others are approved first.',
  trigger: { type: 'form_submitted', form_id },
  steps: [
    {
      type: 'decision',
      id: 'triage',
      name: 'Triage',
      table_id,
      facts: { is_unsafe: '{{ trigger.answers.is_unsafe }}', estimate: '{{ trigger.answers.estimate }}' },
    },
    { type: 'condition', id: 'is_costly', name: 'Needs approval?', expression: 'steps.triage.outputs.route = "ask"' },
    {
      type: 'approval',
      id: 'ask',
      name: 'Ask for the money',
      chain_id,
      title: '{{ trigger.answers.details }}',
      amount: '{{ trigger.answers.estimate }}',
    },
    {
      type: 'notify',
      id: 'book',
      name: 'Book the repair',
      after: [{ step: 'is_costly', on: 'false' }, { step: 'ask' }],
      roles: ['house_manager'],
      message: 'Book within {{ steps.triage.outputs.within_days }} days: {{ trigger.answers.details }}',
    },
    {
      type: 'notify',
      id: 'decline',
      name: 'Tell the requester',
      after: [{ step: 'ask', on: 'rejected' }],
      to_user: '{{ trigger.submitted_by }}',
      message: 'Your repair request was declined.',
    },
  ],
  deadline: { minutes: 14 * 24 * 60, on_timeout: 'escalate' },
  activate: true,
});

export async function loadWorkflows(api: DemoApi): Promise<void> {
  const [form_id, { table_id }, { chain_id }] = await Promise.all([
    loadForms(api),
    api.create<{ table_id: string }>('table triage', '/fw/decision-tables', triage),
    api.create<{ chain_id: string }>('chain repairs', '/fw/approval-chains', spending),
    loadRules(api),
    api.create('query beds', '/fw/query-tables', {
      table_name: 'beds',
      operation: 'GET /rh/beds',
      columns: ['bed_id', 'residence_id', 'label', 'status'],
    }),
    api.create('connection', '/fw/api-connections', {
      name: 'Handyman service',
      origin: 'https://handyman.example',
      auth: { type: 'none' },
    }),
  ]);
  const { workflow_id } = await api.create<{ workflow_id: string }>(
    'workflow repairs',
    '/fw/workflows',
    repairs(form_id, table_id, chain_id),
  );
  const weekly = {
    name: 'Monday vacancies',
    trigger: { type: 'schedule', cron: '0 9 * * MON' },
    steps: [
      {
        type: 'query',
        id: 'free',
        name: 'Count free beds',
        table_name: 'beds',
        filters: [{ column: 'status', operator: 'eq', value: 'available' }],
      },
      {
        type: 'notify',
        id: 'tell',
        name: 'Tell the managers',
        roles: ['house_manager'],
        message: '{{ steps.free.total_count }} beds are free this week.',
      },
    ],
  };
  await Promise.all([
    loadSubmissions(api, form_id),
    api.create('test case', '/fw/test-cases', {
      workflow_id,
      name: 'An unsafe repair is not held up',
      input_data: { answers: { is_unsafe: true, estimate: 5000 } },
      expected_output: { path: ['triage', 'is_costly', 'book'] },
    }),
    api.create(
      'dataset',
      '/fw/test-datasets-import?name=Typical+repairs',
      'answers.estimate,answers.is_unsafe\n40,false\n900,false\n900,true\n',
    ),
    api.create('import', '/fw/fw-workflow-import', {
      mode: 'apply',
      package: { format_version: 1, workflow: { id: '00000000-0000-4000-8000-000000000001', definition: weekly } },
    }),
  ]);
}
