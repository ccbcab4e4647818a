import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { queryOnce } from '@hearth/tools';
import { expect, test } from 'vitest';
import { admitSomeone, monthly } from '../support/housing.ts';
import { sentMail } from '../support/mail.ts';
import { outcomeOf } from '../support/outcomes.ts';
import { startReceiver } from '../support/receiver.ts';
import { activeWorkflow, addSiteStep, pathOf, reaches, setStep, toldBy } from '../support/workflows.ts';

const control = (api, { execution_id }, action) => api.post(`/fw/executions/${execution_id}/${action}`);
const dataOf = (api, { execution_id }) => api.get(`/fw/executions/${execution_id}/data`);
const call = (id, url, more) => ({ type: 'http', id, method: 'POST', url, ...more });

test.concurrent('a query, a table, an approval, a command and a mail pass their data on, and an erasure takes it away', async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  const [finance, auditor, stay] = await Promise.all([
    tenant.as('finance'),
    tenant.as('auditor'),
    admitSomeone(admin, monthly(500, '2026-01-01')),
  ]);
  await finance.get('/fw/my-approvals');
  const person = stay.resident_profile_id;
  await admin.post('/fw/query-tables', {
    table_name: 'residents',
    operation: 'GET /rh/residents',
    columns: ['resident_profile_id', 'first_name'],
  });
  const { table_id } = await admin.post('/fw/decision-tables', {
    name: 'Grants',
    hit_policy: 'unique',
    inputs: [{ name: 'people', type: 'number' }],
    outputs: [{ name: 'grant' }],
    rules: [{ tests: ['> 0'], results: ['people * 12.5'] }],
  });
  const { chain_id } = await admin.post('/fw/approval-chains', {
    name: 'A',
    steps: [{ name: 'A', approvers: { user_ids: [finance.userId] }, mode: 'any' }],
  });
  const address = `${tenant.id}@test.example`;
  const workflow = await activeWorkflow(admin, {
    steps: [
      {
        type: 'query',
        id: 'who',
        table_name: 'residents',
        filters: [{ column: 'resident_profile_id', operator: 'eq', value: '{{ trigger.id }}' }],
      },
      { type: 'decision', id: 'size', table_id, facts: { people: '{{ steps.who.count }}' } },
      {
        type: 'approval',
        id: 'ask',
        chain_id,
        title: 'For {{ steps.who.data[0].first_name }}',
        amount: '{{ steps.size.outputs.grant }}',
      },
      {
        type: 'command',
        id: 'note',
        operation: 'PATCH /rh/residents/{id}',
        path: { id: '{{ trigger.id }}' },
        body: { phone: '555 0199' },
      },
      { type: 'email', id: 'mail', to: address, subject: 'Granted', text: 'Call {{ steps.note.phone }}' },
    ],
  });
  const [run, second] = [await workflow.run({ id: person }), await workflow.run({ id: person })];
  const request = await eventually(async () => {
    const { approval_requests } = await finance.get('/fw/my-approvals');
    expect(approval_requests).toHaveLength(2);
    return approval_requests.find(({ source_id }) => source_id === run.execution_id);
  });
  expect([request.title, request.amount]).toEqual(['For Perpetua', 12.5]);
  // A new version changes nothing for an execution that has begun.
  await admin.call('PUT', `/fw/workflows/${workflow.id}`, {
    name: 'Test',
    trigger: { type: 'manual' },
    steps: [setStep('other')],
    activate: true,
  });
  await finance.post(`/fw/approval-requests/${request.request_id}/decide`, { decision: 'approved' });
  expect(pathOf(await reaches(admin, run, 'completed'))).toBe('who:done size:done ask:approved note:done mail:done');
  expect(pathOf(await workflow.run())).toBe('other:done');
  await eventually(async () =>
    expect((await sentMail(address)).map(({ text }) => text.trim())).toEqual(['Call 555 0199']),
  );
  expect((await dataOf(admin, run)).steps[0].output.data).toEqual([
    { resident_profile_id: person, first_name: 'Perpetua' },
  ]);
  expect((await admin.get(`/fw/decision-evaluations?table_id=${table_id}`)).total_count).toBe(2);
  expect([
    await outcomeOf(dataOf(auditor, run)),
    await outcomeOf(auditor.get(`/fw/executions/${run.execution_id}`)),
  ]).toEqual(['ACCESS_DENIED', 'done']);
  const query = (api, more) => outcomeOf(api.post('/fw/workflow-query-action', { table_name: 'residents', ...more }));
  expect([
    await query(admin),
    await query(admin, { table_name: 'users' }),
    await query(admin, { select_columns: ['last_name'] }),
  ]).toEqual(['done', 'TABLE_NOT_ALLOWED', 'INVALID_FILTER']);

  await tenant.operator.call('PUT', `/pf/organizations/${tenant.id}/erasures/${person}`, { reason: 'Asked' });
  await eventually(async () =>
    expect(
      JSON.stringify([await dataOf(admin, run), await dataOf(admin, second), await admin.get('/fw/approval-requests')]),
    ).not.toContain('Perpetua'),
  );
  const [{ request_id }] = (await finance.get('/fw/my-approvals')).approval_requests;
  await finance.post(`/fw/approval-requests/${request_id}/decide`, { decision: 'approved' });
  expect((await reaches(admin, second, 'cancelled')).error_code).toBe('PERSON_ERASED');
});

test.concurrent("a command has its author's rights as they are now, and none once the author has left", async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  await admin.call('PUT', '/pf/roles/builder', { description: 'Builds workflows', grants: ['fw.*.*'] });
  const author = await tenant.as('org_admin');
  const workflow = await activeWorkflow(author, { steps: [addSiteStep('add', 'Theirs')] });
  const run = () => admin.post(`/fw/workflows/${workflow.id}/run`, {});
  await admin.call('PATCH', `/pf/users/${author.userId}`, { roles: ['builder'] });
  const denied = await reaches(admin, await run(), 'failed');
  expect([denied.failed_step_id, denied.error_code]).toEqual(['add', 'ACCESS_DENIED']);
  const builder = await tenant.as('builder');
  const onPayments = { trigger: { type: 'event', event: 'payment_received' }, steps: [setStep('a')] };
  expect(
    await Promise.all(
      [{ steps: [addSiteStep('a', 'A')] }, onPayments].map((each) => outcomeOf(activeWorkflow(builder, each))),
    ),
  ).toEqual(['ACCESS_DENIED', 'ACCESS_DENIED']);

  await admin.call('PATCH', `/pf/users/${author.userId}`, { roles: ['org_admin'] });
  await control(admin, denied, 'retry');
  expect(pathOf(await reaches(admin, denied, 'completed'))).toBe('add:error add:done');
  await admin.call('PATCH', `/pf/users/${author.userId}`, { is_active: false });
  await eventually(async () =>
    expect((await reaches(admin, await run(), 'failed')).error_code).toBe('AUTHOR_INACTIVE'),
  );
  expect((await admin.get('/pf/sites')).total_count).toBe(1);
});

test.concurrent('a call carries its credential to one origin only, and a failure undoes the calls before it', async ({
  onTestFinished,
}) => {
  const { admin, id } = await newTenant();
  const vendor = await startReceiver(({ path, headers }) => {
    if (path === '/token') return { status: 200, body: '{"access_token":"issued-token"}' };
    return path === '/refuse'
      ? 422
      : { status: 200, body: JSON.stringify({ id: 'a/1', heard: headers.authorization }) };
  });
  onTestFinished(vendor.stop);
  const auth = {
    type: 'oauth2',
    config: { token_url: `${vendor.url}/token`, client_id: 'us', client_secret: 'hush-hush' },
  };
  const { api_connection_id: connection_id } = await admin.post('/fw/api-connections', {
    name: 'Vendor',
    origin: vendor.url,
    auth,
  });
  expect(
    await outcomeOf(activeWorkflow(admin, { steps: [call('a', 'https://elsewhere.example/', { connection_id })] })),
  ).toBe('INVALID_WORKFLOW');

  const workflow = await activeWorkflow(admin, {
    steps: [
      call('book', `${vendor.url}/bookings`, { connection_id, body: { nights: '{{ trigger.nights }}' } }),
      call('pay', `${vendor.url}/refuse`),
      call('unbook', `${vendor.url}/bookings/{{ steps.book.data.id }}`, { method: 'DELETE', undoes: 'book' }),
    ],
  });
  const run = await reaches(admin, await workflow.run({ nights: 2 }), 'failed');
  expect([pathOf(run), run.error_code]).toEqual(['book:done pay:error unbook:done', 'CALL_REFUSED']);
  expect(
    vendor.requests.map(({ method, path, headers, body }) => [method, path, headers.authorization, String(body)]),
  ).toEqual([
    ['POST', '/token', 'Basic dXM6aHVzaC1odXNo', 'grant_type=client_credentials'],
    ['POST', '/bookings', 'Bearer issued-token', '{"nights":2}'],
    ['POST', '/refuse', undefined, ''],
    ['DELETE', '/bookings/a%2F1', undefined, ''],
  ]);
  expect((await dataOf(admin, run)).steps[0].output.data).toEqual({ id: 'a/1', heard: 'Bearer [credential]' });
  expect(await outcomeOf(control(admin, run, 'retry'))).toBe('EXECUTION_NOT_RETRYABLE');
  expect(
    await queryOnce(
      sharedStack().database_url,
      `select from fw.events e where organization_id = $1 and e::text like '%hush-hush%'`,
      [id],
    ),
  ).toEqual([]);

  const config = {
    method: 'GET',
    url: `${vendor.url}/things/{{ n }}`,
    auth: { type: 'bearer', config: { token: 'own' } },
  };
  expect(await admin.post('/fw/workflow-api-action', { config, variables: { n: 7 } })).toMatchObject({
    status: 200,
    retries_attempted: 0,
  });
  expect(vendor.requests.at(-1)).toMatchObject({ path: '/things/7', headers: { authorization: 'Bearer own' } });
});

test.concurrent("limits queue by key; pausing, cancelling and one tenant's slow endpoint hold up nobody else", async ({
  onTestFinished,
}) => {
  const [{ admin }, slow] = await Promise.all([newTenant(), newTenant()]);
  const answers = Promise.withResolvers();
  const vendor = await startReceiver(() => answers.promise);
  onTestFinished(vendor.stop);
  // More calls than the service has workers.
  const hanging = await activeWorkflow(slow.admin, {
    steps: Array.from({ length: 35 }, (_, index) =>
      call(`c${index}`, `${vendor.url}/slow`, { after: [], timeout_ms: 20_000 }),
    ),
  });
  const stuck = [await hanging.run(), await hanging.run()];
  await eventually(() => expect(vendor.requests.length).toBeGreaterThanOrEqual(8));
  const quick = await activeWorkflow(admin, {
    steps: [{ type: 'notify', id: 'tell', roles: ['org_admin'], message: 'Through' }],
  });
  await reaches(admin, await quick.run(), 'completed');
  expect([await toldBy(admin), vendor.requests.length < 64]).toEqual([['Through'], true]);
  await Promise.all(stuck.map((each) => control(slow.admin, each, 'cancel')));

  const workflow = await activeWorkflow(admin, {
    steps: [call('hold', `${vendor.url}/held`), setStep('after')],
    limits: { key: '{{ trigger.house }}', max_concurrent_per_key: 1 },
  });
  const runs = [];
  for (const house of 'aaab') runs.push(await workflow.run({ house }));
  expect(runs.map(({ status }) => status)).toEqual(['running', 'queued', 'queued', 'running']);
  await control(admin, runs[0], 'pause');
  await control(admin, runs[1], 'cancel');
  answers.resolve(200);
  await reaches(admin, runs[3], 'completed');
  await eventually(async () => expect(pathOf(await reaches(admin, runs[0], 'paused'))).toBe('hold:done'));
  await reaches(admin, runs[2], 'queued');
  await control(admin, runs[0], 'resume');
  await reaches(admin, runs[2], 'completed');
  expect((await workflow.executions()).map(({ status }) => status)).toEqual([
    'completed',
    'cancelled',
    'completed',
    'completed',
  ]);
});

test.concurrent('executions count against their quota', async () => {
  const { admin, operator, id } = await newTenant();
  await operator.call('PUT', `/pf/organizations/${id}/quotas/workflow_executions`, { hard_limit: 2, period: 'day' });
  const workflow = await activeWorkflow(admin, { steps: [setStep('a')] });
  await eventually(async () => expect((await workflow.run()).error_code).toBe('QUOTA_EXCEEDED'));
});
