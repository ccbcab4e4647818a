import { newId, Producer } from '@hearth/platform/runtime';
import { eventually } from '@hearth/platform/testing';
import { queryOnce } from '@hearth/tools';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { hearth, launch } from '../support/cli.ts';
import { clusterAt, settled } from '../support/rig.ts';
import { removeDeployment, startDeployment } from './deployment.ts';

let services, place, stack, remote, tenant, stay;

beforeAll(async () => {
  ({ services, place, stack, remote, tenant, stay } = await startDeployment([
    'pf-foundation',
    'rh-housing',
    'fa-finance',
    'fw-workflow',
  ]));
});

afterAll(() => removeDeployment(stack));

const run = (...args) => hearth(args, remote);
async function json(...args) {
  const { stdout, stderr } = await run(...args, '--json');
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}

test("a wrong key, or a user's token, gets nowhere", async () => {
  const answers = await Promise.all([
    hearth(['status'], { ...remote, HEARTH_OPERATOR_KEY: 'wrong' }),
    hearth(['status'], { ...remote, HEARTH_OPERATOR_KEY: '', HEARTH_TOKEN: tenant.admin.token }),
  ]);
  expect(answers.map(({ status, stderr }) => [status, /does not accept|ACCESS_DENIED/.exec(stderr)?.[0]])).toEqual([
    [1, 'does not accept'],
    [1, 'ACCESS_DENIED'],
  ]);
});

test('an event is found by its alias, traced across services, and its streams shown as they were', async () => {
  const { entries } = await json(
    'events',
    'search',
    '--event',
    'resident_admitted',
    '--org',
    tenant.credentials.organization,
    '--from',
    '1h',
  );
  expect(entries).toMatchObject([
    {
      topic: 'rh_events',
      envelope: { payload: { episode_id: stay.episode_id, resident_agreement: { payment_terms: { amount: 300 } } } },
    },
  ]);
  const { event_id, metadata } = entries[0].envelope;

  const [byEvent, byCorrelation] = await Promise.all([json('trace', event_id), json('trace', metadata.correlation_id)]);
  expect(byEvent).toEqual(byCorrelation);
  const below = (node, event) => node.effects.find((each) => each.event === event);
  const admitted = byEvent.events.find((node) => node.event_id === event_id);
  expect([
    below(admitted, 'journal_entry_posted').service,
    below(below(admitted, 'journal_entry_posted'), 'pf_event_audited').service,
  ]).toEqual(['fa', 'pf']);
  expect(below(admitted, 'fa_account_opened').after_ms).toBeGreaterThan(0);

  const [then, atVersion, now] = await Promise.all([
    json('stream', 'show', stay.episode_id, '--at', metadata.timestamp),
    json('stream', 'show', stay.episode_id, '--at', '3', '--service', 'fa-finance'),
    run('stream', 'show', stay.episode_id),
  ]);
  expect(then.streams.map(({ stream_type, version }) => [stream_type, version])).toEqual([
    ['custom_values', 0],
    ['episode', 3],
    ['payment_standing', 0],
    ['resident_account', 0],
  ]);
  expect(atVersion.streams).toMatchObject([{ state: { periodsBilled: 1, open: [{ openCents: 30_000 }] } }]);
  expect([now.stdout.includes('"on": "2025-02-01"'), now.stdout.includes('Thistledown')]).toEqual([true, false]);
});

test('tail prints only what is published from now on', async () => {
  await tenant.admin.post('/pf/sites', { name: 'Before', time_zone: 'UTC' });
  await settled(place, services);
  const tail = launch(['events', 'tail', '--event', 'pf_site_created', '--limit', '1', '--json'], remote);
  await eventually(() => expect(tail.output.stderr).toContain('Waiting'));
  const { site_id } = await tenant.admin.post('/pf/sites', { name: 'After', time_zone: 'UTC' });
  expect(JSON.parse((await tail.ended).stdout).envelope.payload).toEqual({ site_id, time_zone: 'UTC' });
});

test('a replay says what it would do and does nothing unasked; even forced, it bills nothing again', async () => {
  const books = () => tenant.admin.get('/fa/journal-entries');
  const before = await books();
  const [plain, unasked] = await Promise.all([
    run('replay', 'fa/rent', '--stream', stay.episode_id),
    run('replay', 'fa/rent', '--force'),
  ]);
  expect(plain.stdout).toContain('3 events match. 3 will be skipped');
  expect([unasked.status, unasked.stderr]).toEqual([1, expect.stringMatching(/and 3 delivered[^]*Add --yes/)]);
  expect((await json('replay', 'fa/rent', '--force', '--yes')).task).toMatchObject({
    status: 'done',
    counts: { delivered: 3 },
  });
  expect((await json('republish', 'rh_events', '--yes')).tasks).toMatchObject([
    { service: 'rh', status: 'done', counts: { sent: 5 } },
  ]);
  await settled(place, services);
  expect(await books()).toEqual(before);
  expect((await run('replay', 'fa/rents')).stderr).toContain('Choose from directory, rent');
});

test('garbage becomes dead letters with its bytes, shows in status, is announced, and can be discarded', async () => {
  const garbage = Buffer.from('not Avro');
  const producer = new Producer(clusterAt(place));
  await producer.send(
    Array.from({ length: 11 }, () => ({
      topic: 'fa_events',
      key: newId(),
      value: garbage,
      headers: { event: 'payment_received', organization_id: tenant.id },
    })),
  );
  await producer.close();
  const readers = services.flatMap(({ core, consumers }) =>
    consumers.filter((each) => each.reactionTo('payment_received')).map(() => core),
  );
  const parked = 11 * readers.length;
  await eventually(async () => expect(await tenant.published('fw_dlq_new_permanent_failure')).toHaveLength(parked));
  const alarms = await eventually(async () => {
    const published = await tenant.published('fw_dlq_threshold_exceeded');
    expect(published).toHaveLength(new Set(readers).size);
    return published;
  });
  expect(alarms).toContainEqual({
    threshold_count: 10,
    current_depth: 11,
    source_scope: 'rh',
    checked_at: expect.any(String),
  });

  const [status, listed] = await Promise.all([run('status'), json('dlq', 'list', '--consumer', 'rh/payment_status')]);
  expect(status.stdout).toMatch(/^rh\/payment_status +running +\d+ +11 +0 +0 +0$/m);
  const [{ id }] = listed.parked_events;
  const [shown, rehearsed, vague] = await Promise.all([
    json('dlq', 'show', id),
    json('dlq', 'retry', '--error', 'BAD_FRAME', '--dry-run'),
    run('dlq', 'discard', '--reason', 'Ticket 9'),
  ]);
  expect([shown.message_base64, shown.error_code, rehearsed.total_count, vague.stderr]).toEqual([
    garbage.toString('base64'),
    'BAD_FRAME',
    parked,
    'Name ids, give a filter, or add --all.\n',
  ]);
  expect((await json('dlq', 'discard', id, '--reason', 'Ticket 9')).total_count).toBe(1);
  expect((await json('dlq', 'discard', '--all', '--reason', 'Ticket 9')).total_count).toBe(parked - 1);
  expect((await json('actions', '--service', 'rh')).actions).toContainEqual(
    expect.objectContaining({ operator: 'on call', input: expect.objectContaining({ reason: 'Ticket 9' }) }),
  );
});

test('a consumer is paused and resumed by name', async () => {
  const isPaused = async () =>
    (await tenant.operator.get('/fa/ops/status')).consumers.find(({ name }) => name === 'rent').is_paused;
  await run('consumers', 'pause', 'fa/rent');
  expect(await isPaused()).toBe(true);
  await run('consumers', 'resume', 'fa-finance/rent');
  expect(await isPaused()).toBe(false);
});

test('verify fails on a tampered view and names the row; rebuild mends it', async () => {
  await queryOnce(place.DATABASE_URL, 'update fa.payments set amount_cents = 1');
  const verified = await run('views', 'verify');
  expect([verified.status, verified.stdout]).toEqual([
    1,
    expect.stringMatching(/fa\/payments {2}different .*"amount_cents":\{"live":1,"expected":10000\}/),
  ]);
  const [{ task_id }] = (await json('views', 'rebuild', 'fa/payments', '--no-wait')).tasks;
  expect(await json('tasks', 'show', `fa/${task_id}`)).toMatchObject({ status: 'done', counts: { wrong_rows: 1 } });
  expect((await tenant.admin.get(`/fa/episode-balance?episode_id=${stay.episode_id}`)).total_paid).toBe(100);
});
