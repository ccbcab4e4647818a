import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { topics } from '@hearth/contracts';
import { startGateway } from '@hearth/gateway';
import { addMinutes } from '@hearth/platform';
import { eventually, newTenant, TestClock } from '@hearth/platform/testing';
import { freePort, loadServices } from '@hearth/tools';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startReceiver } from '../support/receiver.ts';
import { Rig } from '../support/rig.ts';
import { activeWorkflow, addSiteStep, pathOf, reaches, setStep, toldBy } from '../support/workflows.ts';

const [foundation, workflows] = await loadServices(['pf-foundation', 'fw-workflow']);
const clock = new TestClock(new Date().toISOString());
const DAY = 24 * 60;

let rig, url, environment, running, tenant, admin;

const start = async () => (running = await rig.start(workflows, { clock }, environment));
const pass = (minutes) => clock.advanceTo(addMinutes(clock.now().toISOString(), minutes), running);
const statusesOf = async (workflow) => (await workflow.executions()).map(({ status }) => status);

beforeAll(async () => {
  rig = await Rig.create(topics);
  const pf = await rig.start(foundation, { clock });
  const PORT = String(await freePort());
  ({ url } = rig.own(
    await startGateway({
      PORT: '0',
      LOG_LEVEL: 'silent',
      HEARTH_UPSTREAMS: `pf=${pf.url},fw=http://127.0.0.1:${PORT}`,
    }),
  ));
  environment = { PORT, HEARTH_API_URL: url, HEARTH_OUTBOUND_ALLOW: '127.0.0.1' };
  await start();
  tenant = await newTenant({ stack: { url, operator_key: rig.secrets.operator_key }, timeZone: 'Asia/Tokyo' });
  ({ admin } = tenant);
});
afterAll(() => rig.stop());

test('killed before and after each effect, an execution has each once; then its 30-day wait survives a restart', async () => {
  const workflow = await activeWorkflow(admin, {
    steps: [
      addSiteStep('site', 'Once'),
      setStep('between'),
      { type: 'notify', id: 'tell', roles: ['org_admin'], message: '{{ steps.site.name }}' },
      { type: 'wait', id: 'month', minutes: 30 * DAY },
      addSiteStep('later', 'Later'),
    ],
  });
  await running.stop();

  // The service's calls pass through here. Each effect's first call dies on its way out, and its second on its way back.
  let child;
  const calls = [];
  const relay = await startReceiver(async ({ method, path, headers, body }) => {
    const isEffect = !path.endsWith('/service-sessions') && method === 'POST';
    const earlier = isEffect ? calls.push(path) && calls.filter((each) => each === path).length - 1 : 2;
    if (earlier === 0) return (child.kill('SIGKILL'), 502);
    const answer = await fetch(url + path, {
      method,
      headers: { ...headers, connection: 'close' },
      body: body.length > 0 ? body : undefined,
    });
    if (earlier === 1) return (child.kill('SIGKILL'), 502);
    return { status: answer.status, headers: { 'content-type': 'application/json' }, body: await answer.text() };
  });
  rig.own(relay);
  const env = { ...process.env, ...(await rig.environmentOf(workflows)), ...environment, HEARTH_API_URL: relay.url };
  async function revive() {
    // Otherwise the dead process's job is freed only after half a minute.
    await rig.sql('update fw_jobs._private_jobs set locked_at = null, locked_by = null');
    child = spawn(process.execPath, [fileURLToPath(import.meta.resolve('@hearth/fw-workflow/main'))], {
      env,
      stdio: 'ignore',
    });
    return { exited: once(child, 'exit') };
  }
  rig.own({ stop: async () => void child.kill('SIGKILL') });

  let life = await revive();
  await eventually(() => workflow.executions());
  // It may be killed before it answers.
  await workflow.run().catch(() => {});
  for (let deaths = 0; deaths < 4; deaths++) {
    await life.exited;
    life = await revive();
  }
  const [run] = await eventually(() => workflow.executions());
  await eventually(async () =>
    expect(pathOf(await reaches(admin, run, 'running'))).toBe('site:done between:done tell:done month:'),
  );
  child.kill('SIGKILL');
  await life.exited;
  const sites = async () => (await admin.get('/pf/sites')).sites.map(({ name }) => name).sort();
  expect([calls.length, await sites(), await toldBy(admin)]).toEqual([6, ['Once'], ['Once']]);

  await start();
  await pass(30 * DAY);
  expect(pathOf(await reaches(admin, run, 'running'))).toBe('site:done between:done tell:done month:');
  await pass(60);
  await reaches(admin, run, 'completed');
  expect(await sites()).toEqual(['Later', 'Once']);
}, 400_000);

test("a schedule keeps the organization's time, and catches up once", async () => {
  await clock.advanceTo('2099-03-01T12:00:00Z', running);
  const workflow = await activeWorkflow(admin, {
    trigger: { type: 'schedule', cron: '30 9 * * *' },
    steps: [setStep('a')],
  });
  const dueTimes = async () =>
    Promise.all(
      (await workflow.executions()).map(
        async ({ execution_id }) => (await admin.get(`/fw/executions/${execution_id}/data`)).trigger.due_at,
      ),
    );
  await pass(5 * DAY);
  await eventually(async () => expect(await dueTimes()).toEqual(['2099-03-02T00:30:00.000Z']));
  await pass(DAY);
  await eventually(async () =>
    expect(await dueTimes()).toEqual(['2099-03-02T00:30:00.000Z', '2099-03-07T00:30:00.000Z']),
  );
  await admin.post(`/fw/workflows/${workflow.id}/deactivate`);
});

test('an approval that is left lying escalates, and a date trigger counts from its answer', async () => {
  await clock.advanceTo('2099-04-01T00:00:00Z', running);
  const [sleeper, director] = await Promise.all([tenant.as('staff'), tenant.as('finance')]);
  await eventually(() => Promise.all([sleeper, director].map((each) => each.get('/fw/my-approvals'))));
  const step = {
    name: 'A',
    approvers: { user_ids: [sleeper.userId] },
    mode: 'all',
    timeout_hours: 24,
    escalate_to: { roles: ['finance'] },
  };
  const { chain_id } = await admin.post('/fw/approval-chains', { name: 'A', steps: [step] });
  const trigger = { type: 'date', event: 'fw_approval_completed', date_field: 'completed_at', offset_days: 2, hour: 8 };
  const followUp = await activeWorkflow(admin, { trigger, steps: [setStep('a')] });
  const { request_id } = await admin.post('/fw/approval-requests', { chain_id, title: 'A' });
  expect((await director.get('/fw/my-approvals')).total_count).toBe(0);
  await pass(25.5 * 60);
  await eventually(async () =>
    expect(await tenant.published('fw_approval_escalated')).toMatchObject([
      { original_assignee_id: sleeper.userId, escalated_to_id: director.userId, reason: 'timeout', hours_overdue: 1.5 },
    ]),
  );
  expect((await director.post(`/fw/approval-requests/${request_id}/decide`, { decision: 'approved' })).status).toBe(
    'approved',
  );

  // It was answered on 2 April in Tokyo.
  const dueAt = '2099-04-03T23:00:00.000Z';
  await eventually(async () =>
    expect(await rig.sql(`select from fw_jobs._private_jobs where payload->>'dueAt' = $1`, [dueAt])).toHaveLength(1),
  );
  expect(await statusesOf(followUp)).toEqual([]);
  await clock.advanceTo(dueAt, running);
  await eventually(async () => expect(await statusesOf(followUp)).toEqual(['completed']));
});

test('a call is tried again with the same key, and a rate limit lets the next through a minute later', async () => {
  const vendor = rig.own(await startReceiver(() => (vendor.requests.length < 2 ? 503 : 200)));
  const workflow = await activeWorkflow(admin, {
    steps: [{ type: 'http', id: 'call', method: 'POST', url: vendor.url }],
    limits: { max_per_minute: 1 },
  });
  const [first, second] = [await workflow.run(), await workflow.run()];
  await eventually(async () => expect((await reaches(admin, first, 'running')).steps[0].attempts).toBe(2));
  await pass(0.5);
  await reaches(admin, first, 'completed');
  await reaches(admin, second, 'queued');
  await pass(0.5);
  await reaches(admin, second, 'completed');
  const [a, b, c] = vendor.requests.map(({ headers }) => headers['idempotency-key']);
  expect([vendor.requests.length, a === b, a === c]).toEqual([3, true, false]);
});

test('a deadline warns, can be extended, and then ends the execution; a retry waits anew, until the wait times out', async () => {
  const wait = {
    type: 'wait_for_event',
    id: 'wait',
    event: 'pf_site_created',
    field: 'site_id',
    equals: tenant.id,
    timeout_minutes: 200,
  };
  const workflow = await activeWorkflow(admin, { steps: [wait], deadline: { minutes: 100 } });
  const run = await workflow.run();
  const extend = (extension_minutes) =>
    admin.post('/fw/extend-execution-deadline', {
      execution_id: run.execution_id,
      extension_minutes,
      reason: 'On leave',
    });
  await pass(80);
  await eventually(async () => expect(await tenant.published('fw_execution_deadline_approaching')).toHaveLength(1));
  expect((await extend(30)).new_deadline).toBe(addMinutes(run.started_at, 130));
  await pass(20);
  await pass(30);
  await reaches(admin, run, 'timed_out');
  await eventually(async () =>
    expect(await tenant.published('workflow.execution.timed_out')).toMatchObject([
      { on_timeout: 'fail', duration_seconds: 7800 },
    ]),
  );

  await admin.post(`/fw/executions/${run.execution_id}/retry`);
  await extend(1440);
  await pass(200);
  expect(pathOf(await reaches(admin, run, 'completed'))).toBe('wait: wait:timeout');
});
