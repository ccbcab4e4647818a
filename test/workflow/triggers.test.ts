import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { queryOnce } from '@hearth/tools';
import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { outcomeOf } from '../support/outcomes.ts';
import { activeWorkflow, addSiteStep, pathOf, reaches, setStep, toldBy } from '../support/workflows.ts';

const addSite = async (api, time_zone = 'UTC') => (await api.post('/pf/sites', { name: 'Site', time_zone })).site_id;
const sourcesOf = async (workflow) => (await workflow.executions()).map(({ source_stream_id }) => source_stream_id);

test.concurrent('a rule is a workflow: it runs once for each matching event of its own organization while it is on', async () => {
  const [tenant, other] = await Promise.all([newTenant(), newTenant()]);
  const { admin } = tenant;
  const finance = await tenant.as('finance');
  const { rule_id } = await admin.post('/fw/rules', {
    name: 'Arizona',
    event: 'pf_site_created',
    condition: { field: 'time_zone', operator: 'equals', value: 'America/Phoenix' },
    action: { type: 'notify', message: 'Site {{ trigger.site_id }}', roles: ['finance'] },
  });
  const witness = await activeWorkflow(admin, {
    trigger: { type: 'event', event: 'pf_site_c*' },
    steps: [setStep('seen')],
  });
  async function seen(zone) {
    const id = await addSite(admin, zone);
    await eventually(async () => expect(await sourcesOf(witness)).toContain(id));
    return id;
  }
  await addSite(other.admin, 'America/Phoenix');
  const first = await seen('America/Phoenix');
  await seen('America/Denver');
  await admin.call('PATCH', `/fw/rules/${rule_id}`, { is_active: false });
  await seen('America/Phoenix');
  await admin.call('PATCH', `/fw/rules/${rule_id}`, { is_active: true });
  const last = await seen('America/Phoenix');

  await eventually(async () =>
    expect((await toldBy(finance, 'Arizona')).sort()).toEqual([`Site ${first}`, `Site ${last}`]),
  );
  expect([
    await toldBy(admin, 'Arizona'),
    (await admin.get(`/fw/executions?workflow_id=${rule_id}`)).total_count,
  ]).toEqual([[], 2]);
  expect((await admin.get('/fw/rules')).rules.map(({ name }) => name)).toEqual(['Arizona']);
});

test.concurrent('saving names what is misspelled, and what the author may not do', async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  const paid = { type: 'event', event: 'payment_received' };
  const tell = (message, more) => ({ type: 'notify', id: 'tell', roles: ['staff'], message, ...more });
  const refusal = async (trigger, steps, api = admin) =>
    (await api.request('POST', '/fw/workflows', { name: 'A', trigger, steps })).body.error?.message;
  expect(
    await Promise.all([
      refusal({ ...paid, event: 'payment_recieved' }, [tell('a')]),
      refusal(paid, [tell('{{ trigger.payment_amont }}')]),
      refusal(paid, [setStep('total', 'trigger.new_balanse')]),
      refusal(paid, [setStep('total'), tell('a', { after: [{ step: 'totl' }] })]),
      refusal(paid, [setStep('total'), tell('{{ vars.total }}', { after: [] })]),
      refusal(paid, [{ ...addSiteStep('a', 'A'), operation: 'POST /pf/sitez' }]),
      refusal(paid, [{ ...addSiteStep('a', 'A'), body: { name: 'A', timezone: 'UTC' } }]),
      refusal(paid, [{ type: 'http', id: 'a', method: 'GET', url: 'https://{{ trigger.payment_id }}.example/' }]),
      refusal(paid, [tell('a', { rols: [] })]),
    ]),
  ).toEqual([
    'trigger.event is not an event (did you mean payment_received?).',
    'steps.0.message names payment_amont, which is not a field of trigger (did you mean payment_amount?).',
    'steps.0.variables.0.expression names new_balanse, which is not a field of trigger (did you mean new_balance?).',
    'steps.1.after.0.step is not an earlier step (did you mean total?).',
    'steps.1.message names total, which is not a field of vars.',
    'steps.0.operation is not an operation that a workflow may use (did you mean POST /pf/sites?).',
    'steps.0.body.timezone is not a known field (did you mean time_zone?).',
    'steps.0.url must begin with a scheme and a host, written out.',
    'steps.0.rols is not a known field.',
  ]);
  const decide = { type: 'command', id: 'a', operation: 'POST /fw/approval-requests/{id}/decide' };
  expect(await refusal(paid, [decide])).toContain('is not an operation that a workflow may use');

  await admin.post('/fw/event-deprecations', {
    event_name: 'payment_received',
    is_deprecated: true,
    replacement_event: 'journal_entry_posted',
  });
  expect(await refusal(paid, [tell('a')])).toBe('trigger.event is deprecated; use journal_entry_posted.');
  await eventually(async () => expect(await tenant.published('fw_event_deprecated')).toHaveLength(1));
});

test.concurrent('a loop is cut and reported, and the report does not feed itself', async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  const again = await activeWorkflow(admin, {
    trigger: { type: 'event', event: 'pf_site_created' },
    steps: [addSiteStep('add', 'Another')],
  });
  // This one fails too, and so is its own trigger.
  const alarm = await activeWorkflow(admin, {
    trigger: { type: 'event', event: 'execution_failed' },
    steps: [{ type: 'condition', id: 'broken', expression: '1' }],
  });
  const witness = await activeWorkflow(admin, {
    trigger: {
      type: 'event',
      event: 'execution_failed',
      condition: { field: 'workflow_id', operator: 'equals', value: alarm.id },
    },
    steps: [setStep('seen')],
  });
  await addSite(admin);
  await eventually(async () => expect(await witness.executions()).toHaveLength(2));
  const codes = async (workflow) => (await workflow.executions()).map(({ status, error_code }) => error_code ?? status);
  await eventually(async () =>
    expect([await codes(again), await codes(alarm)]).toEqual([
      ['completed', 'LOOP_DETECTED'],
      ['EXPRESSION_FAILED', 'LOOP_DETECTED'],
    ]),
  );
  expect((await admin.get('/pf/sites')).total_count).toBe(2);
});

test.concurrent('a webhook must be signed, and its repeat starts nothing', async () => {
  const { admin, visitor } = await newTenant();
  const workflow = await activeWorkflow(admin, {
    trigger: { type: 'webhook' },
    steps: [setStep('twice', 'trigger.n * 2')],
  });
  const { path, secret } = await admin.post(`/fw/workflows/${workflow.id}/webhook-secret`);
  const send = (signed, sent = signed, at = new Date()) =>
    visitor.post(path.replace('/api/v1', ''), sent, {
      'webhook-id': 'msg_1',
      'webhook-timestamp': String(Math.floor(at / 1000)),
      'webhook-signature': new Webhook(secret).sign('msg_1', at, signed),
    });
  const anHourAgo = new Date(Date.now() - 3_600_000);
  expect(
    await Promise.all([send('{"n":1}', '{"n":2}'), send('{}', '{}', anHourAgo), send('[1]')].map(outcomeOf)),
  ).toEqual(['WEBHOOK_NOT_SIGNED', 'WEBHOOK_NOT_SIGNED', 'VALIDATION_FAILED']);
  const [first, second] = [await send('{"n": 21}'), await send('{"n": 21}')];
  expect([second, (await workflow.executions()).length]).toEqual([first, 1]);
  expect((await admin.get(`/fw/executions/${first.execution_id}/data`)).steps[0].output).toEqual({ twice: 42 });
  expect(await outcomeOf(workflow.run())).toBe('WORKFLOW_NOT_STARTABLE');
});

test.concurrent("a record's changed field starts a workflow, and its other fields do not", async () => {
  const { admin } = await newTenant();
  const on = (field) =>
    activeWorkflow(admin, {
      trigger: { type: 'field_changed', entity_type: 'rh_resident', field },
      steps: [setStep('a')],
    });
  const [phone, email] = await Promise.all([on('phone'), on('email')]);
  const { resident_profile_id: id } = await admin.post('/rh/residents', {
    first_name: 'Ada',
    last_name: 'Quill',
    date_of_birth: '1990-01-01',
  });
  await admin.call('PATCH', `/rh/residents/${id}`, { phone: '555 0100' });
  await eventually(async () => expect(await sourcesOf(phone)).toEqual([id]));
  expect(await sourcesOf(email)).toEqual([]);
});

test.concurrent('a wait ends with its own event, even one that came before the wait began', async () => {
  const { admin } = await newTenant();
  const { chain_id } = await admin.post('/fw/approval-chains', {
    name: 'A',
    steps: [{ name: 'A', approvers: { roles: ['finance'] }, mode: 'any' }],
  });
  const ask = async () => (await admin.post('/fw/approval-requests', { chain_id, title: 'A' })).request_id;
  const [early, late, never] = [await ask(), await ask(), await ask()];
  const awaiting = (id, equals) => ({
    type: 'wait_for_event',
    id,
    event: 'fw_approval_completed',
    field: 'request_id',
    equals,
    timeout_minutes: 60,
  });
  const workflow = await activeWorkflow(admin, {
    steps: [awaiting('first', '{{ trigger.a }}'), awaiting('second', '{{ trigger.b }}')],
  });
  const witness = await activeWorkflow(admin, {
    trigger: { type: 'event', event: 'fw_approval_completed' },
    steps: [setStep('seen')],
  });
  const [ours, other] = [await workflow.run({ a: late, b: early }), await workflow.run({ a: never, b: never })];
  await admin.post(`/fw/approval-requests/${early}/withdraw`);
  await eventually(async () => expect(await witness.executions()).toHaveLength(1));
  await admin.post(`/fw/approval-requests/${late}/withdraw`);
  expect([pathOf(await reaches(admin, ours, 'completed')), pathOf(await reaches(admin, other, 'running'))]).toEqual([
    'first:received second:received',
    'first:',
  ]);
});

test.concurrent('an organization is told once when an event that its workflows use gets a new version', async () => {
  const tenant = await newTenant();
  const workflow = await activeWorkflow(tenant.admin, {
    trigger: { type: 'event', event: 'pf_site_created' },
    steps: [setStep('a')],
  });
  // As if a release before the event's first version had saved it.
  await queryOnce(
    sharedStack().database_url,
    `update fw.events set data = jsonb_set(data::jsonb, '{schemaVersion}', '0') where organization_id = $1 and event = 'fw_trigger_attached'`,
    [tenant.id],
  );
  await Promise.all([addSite(tenant.admin), addSite(tenant.admin)]);
  await eventually(async () => expect(await workflow.executions()).toHaveLength(2));
  await eventually(async () =>
    expect(await tenant.published('fw_event_schema_updated')).toMatchObject([
      { event_name: 'pf_site_created', old_schema_version: 0 },
    ]),
  );
});
