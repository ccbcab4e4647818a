import { eventually, newTenant } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { outcomeOf } from '../support/outcomes.ts';
import { addSiteStep } from '../support/workflows.ts';

const table = (zone) => ({
  name: 'Regions',
  hit_policy: 'first',
  inputs: [{ name: 'zone', type: 'text' }],
  outputs: [{ name: 'is_west', default_result: 'false' }],
  rules: [{ tests: [`"${zone}"`], results: ['true'] }],
});

const draft = (table_id) => ({
  name: 'Twins',
  trigger: {
    type: 'event',
    event: 'pf_site_created',
    condition: { field: 'time_zone', operator: 'not_equals', value: 'UTC' },
  },
  steps: [
    { type: 'decision', id: 'region', table_id, facts: { zone: '{{ trigger.time_zone }}' } },
    { type: 'condition', id: 'west', expression: 'steps.region.outputs.is_west' },
    addSiteStep('twin', 'Twin in {{ trigger.time_zone }}'),
  ],
});

async function prepared() {
  const tenant = await newTenant();
  const { table_id } = await tenant.admin.post('/fw/decision-tables', table('America/Phoenix'));
  const { workflow_id } = await tenant.admin.post('/fw/workflows', draft(table_id));
  return { ...tenant, table_id, workflow_id };
}

test.concurrent('the sandbox, a dataset, test cases and a backtest say what a draft would do, and do none of it', async () => {
  const tenant = await prepared();
  const { admin, table_id, workflow_id: rule_id } = tenant;
  const zones = ['America/Phoenix', 'UTC', 'Europe/Paris'];
  for (const time_zone of zones) await admin.post('/pf/sites', { name: 'Site', time_zone });

  const input_data = { time_zone: 'America/Phoenix' };
  expect(
    (await admin.post('/fw/sandbox-execute', { rule_id, input_data })).output_data.steps.twin.input.body.name,
  ).toBe('Twin in America/Phoenix');
  const parts = new FormData();
  parts.set('name', 'Zones');
  parts.set('file', new Blob([`time_zone\n${zones.join('\n')}`]), 'zones.csv');
  const upload = new Response(parts);
  const imported = await admin.post('/fw/test-datasets-import', Buffer.from(await upload.arrayBuffer()), {
    'content-type': upload.headers.get('content-type'),
  });
  expect(imported).toMatchObject({ row_count: 3, columns: ['time_zone'], validation_warnings: [] });
  const { rows } = await admin.post('/fw/sandbox-execute', { rule_id, test_dataset_id: imported.dataset_id });
  expect(rows.map(({ path }) => path.join())).toEqual(['region,west,twin', '', 'region,west']);

  const addCase = (expected_output, mocks) =>
    admin.post('/fw/test-cases', { workflow_id: rule_id, name: 'Case', input_data, expected_output, mocks });
  await addCase({ steps: { west: { outcome: 'true' } } });
  await addCase({ path: ['region'] });
  await addCase({ is_triggered: true }, { twin: { outcome: 'error' } });
  const { results, ...totals } = await admin.post('/fw/test-cases-run', { rule_id });
  expect([totals, results.map(({ error_message }) => error_message)]).toMatchObject([
    { total: 3, passed: 1, failed: 2 },
    [undefined, 'path is not as expected.', 'status is not as expected.'],
  ]);

  await eventually(async () => expect(await tenant.published('pf_site_created')).toHaveLength(3));
  const { examined, triggered, outcomes } = await admin.post('/fw/backtests', { workflow: draft(table_id) });
  expect([examined, triggered, outcomes.map((each) => Object.values(each).join(' ')).sort()]).toEqual([
    3,
    2,
    ['region done 2', 'twin done 1', 'west false 1', 'west true 1'],
  ]);
  const daily = { name: 'A', trigger: { type: 'schedule', cron: '0 9 * * *' }, steps: [addSiteStep('a', 'A')] };
  expect((await admin.post('/fw/backtests', { workflow: daily })).triggered).toBe(90);
  const totalOf = async (path) => (await admin.get(path)).total_count;
  expect(await Promise.all(['/pf/sites', '/fw/executions', '/fw/decision-evaluations'].map(totalOf))).toEqual([
    3, 0, 0,
  ]);
});

test.concurrent("a table's old version still answers, and each answer is logged", async () => {
  const { admin, table_id } = await prepared();
  await admin.call('PUT', `/fw/decision-tables/${table_id}`, table('America/Denver'));
  const [, first] = (await admin.get(`/fw/decision-tables/${table_id}/versions`)).versions;
  const facts = { zone: 'America/Phoenix' };
  const ask = (version_id) => admin.post('/fw/evaluate-decision-table', { table_id, facts, version_id });
  const [now, then] = [await ask(), await ask(first.version_id)];
  expect([now, then]).toMatchObject([
    { matched: false, outputs: { is_west: false }, versionNumber: 2 },
    { matched: true, outputs: { is_west: true }, versionNumber: 1 },
  ]);
  expect(await admin.get(`/fw/decision-evaluations/${then.evaluationId}`)).toMatchObject({
    table_version: 1,
    matched_rules: [1],
    facts,
  });
});

test.concurrent('a bundle goes to another organization as a draft, whole or not at all', async () => {
  const [source, { admin }] = await Promise.all([prepared(), newTenant()]);
  const pack = (bundle) => source.admin.post('/fw/fw-workflow-export', { workflow_id: source.workflow_id, bundle });
  const [bundle, bare] = [await pack(true), await pack(false)];
  const take = (mode, given, resolution) => admin.post('/fw/fw-workflow-import', { mode, package: given, resolution });
  const actions = ({ success, items }) => [success, ...items.map(({ action, problem }) => problem ?? action)];
  const names = async () =>
    [...(await admin.get('/fw/decision-tables')).decision_tables, ...(await admin.get('/fw/workflows')).workflows].map(
      (each) => `${each.name} v${each.latest_version}`,
    );

  expect(actions(await take('dry_run', bare))).toEqual([
    false,
    'There is no such decision table, or no such version of it.',
  ]);
  expect([actions(await take('dry_run', bundle)), await names()]).toEqual([[true, 'create', 'create'], []]);
  const [tableItem, workflowItem] = (await take('apply', bundle)).items;
  const { status, definition } = await admin.get(`/fw/workflows/${workflowItem.target_id}`);
  expect([status, definition]).toEqual(['inactive', draft(tableItem.target_id)]);

  expect(await outcomeOf(take('apply', bundle, { [source.table_id]: 'overwrite' }))).toBe('IMPORT_CONFLICT');
  await take('apply', bundle, { [source.table_id]: 'skip', [source.workflow_id]: 'rename' });
  await take('apply', bundle, { [source.table_id]: 'skip', [source.workflow_id]: 'overwrite' });
  expect(await names()).toEqual(['Regions v1', 'Twins v2', 'Twins (2) v1']);
});
