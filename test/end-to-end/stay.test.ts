import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createOpener, frozenSchemas, readAs, rhResidentAdmitted, topics } from '@hearth/contracts';
import { newId, Producer } from '@hearth/platform/runtime';
import { eventually, newTenant, sharedStack, tap } from '@hearth/platform/testing';
import { livePid, loadServices, queryOnce } from '@hearth/tools';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { hearthUp, scratchFolder } from '../support/cli.ts';
import { admitSomeone, monthly } from '../support/housing.ts';
import { clusterAt, newPlace, settled } from '../support/rig.ts';

const CORES = ['pf-foundation', 'fw-workflow', 'rh-housing', 'fa-finance'];
const services = await loadServices(CORES);
const PERSONAL = ['Perpetua', 'Quillfeather', '1987-06-23', 'Thistledown Lane', 'CHK-90417'];

let place, stack, everything;

beforeAll(async () => {
  place = await newPlace();
  stack = await hearthUp(scratchFolder(), ['--processes', '--only', ...CORES], { ...place, LOG_LEVEL: 'debug' });
  everything = tap(clusterAt(place), topics);
});

afterAll(async () => {
  await Promise.all([everything.stop(), stack.stop()]);
  rmSync(stack.dir, { recursive: true });
});

const pidOf = (name) => livePid(join(stack.dir, 'run', `${name}.pid`));

/** A client that does as the docs ask: it repeats a write under the same key until it has an answer. */
const persistent = (api) => ({
  post(path, body) {
    const key = { 'idempotency-key': newId() };
    return eventually(() => api.post(path, body, key), 90_000);
  },
});

/**
 * Rent of 900.00 a month from 31 January 2025, so periods begin on 31 January, 28 February and 31 March.
 * Leaving on 10 April leaves 20 of the third period's 30 days unused: a credit of 600.00.
 * Charged 3 × 900.00 − 600.00 = 2,100.00. Paid 900.00 + 450.50 = 1,350.50. Owed 749.50.
 */
async function stay({ admin }, midway) {
  const api = persistent(admin);
  const ids = await admitSomeone(api, monthly(900, '2025-01-31'), { last_name: 'Quillfeather' });
  const { episode_id } = ids;
  const first = await api.post('/fa/payments', {
    episode_id,
    amount: 900,
    method: 'check',
    payment_date: '2025-02-01',
    reference_number: 'CHK-90417',
  });
  midway?.();
  const second = await api.post('/fa/payments', {
    episode_id,
    amount: 450.5,
    method: 'cash',
    payment_date: '2025-03-05',
  });
  await api.post(`/rh/episodes/${episode_id}/discharge`, {
    discharge_date: '2025-04-10',
    discharge_type: 'completion',
    exit_destination: '4 Thistledown Lane',
  });
  return { ...ids, payments: [first.payment_id, second.payment_id] };
}

async function runStays(count, midway) {
  const tenant = await newTenant({ stack });
  await tenant.admin.post('/fw/rules', {
    name: 'Cash',
    event: 'payment_received',
    condition: { all: [{ field: 'payment_method', operator: 'equals', value: 'cash' }] },
    action: { type: 'notify', roles: ['org_admin'], message: 'Bank it' },
  });
  const stays = await Promise.all(Array.from({ length: count }, () => stay(tenant, midway)));
  return { tenant, stays };
}

async function expectBooksRight({ tenant: { admin, id }, stays }) {
  await settled(place, services);
  const count = stays.length;
  for (const { episode_id, bed_id, payments } of stays) {
    const balance = (asOf) =>
      admin.get(`/fa/episode-balance?episode_id=${episode_id}${asOf ? `&as_of_date=${asOf}` : ''}`);
    const history = [
      { payment_id: payments[1], payment_date: '2025-03-05', amount: 450.5, method: 'cash' },
      {
        payment_id: payments[0],
        payment_date: '2025-02-01',
        amount: 900,
        method: 'check',
        reference_number: 'CHK-90417',
      },
    ];
    const account = { episode_id, organization_id: id };
    const afterBoth = {
      ...account,
      total_paid: 1350.5,
      last_payment_date: '2025-03-05',
      last_payment_amount: 450.5,
      payment_history: history,
    };
    expect(await balance('2025-01-31')).toEqual({
      ...account,
      current_balance: 900,
      past_due_balance: 0,
      payment_status: 'current',
      total_charged: 900,
      total_paid: 0,
      account_status: 'active',
      payment_history: [],
      next_payment_due_date: '2025-02-28',
      next_payment_due_amount: 900,
    });
    expect(await balance('2025-02-27')).toMatchObject({
      current_balance: 0,
      payment_status: 'paid_in_full',
      payment_history: [history[1]],
    });
    // 449.50 of the rent due on 28 February is 31 days overdue.
    expect(await balance('2025-03-31')).toEqual({
      ...afterBoth,
      current_balance: 1349.5,
      past_due_balance: 449.5,
      payment_status: 'past_due',
      total_charged: 2700,
      account_status: 'active',
    });
    expect(await balance()).toEqual({
      ...afterBoth,
      current_balance: 749.5,
      past_due_balance: 749.5,
      payment_status: 'delinquent',
      total_charged: 2100,
      account_status: 'closed',
    });
    expect(await balance(new Date().toISOString().slice(0, 10))).toEqual(await balance());
    expect(await admin.get(`/fa/episode-balance?episode_id=${episode_id}&history_limit=1`)).toEqual({
      ...(await balance()),
      payment_history: [history[0]],
    });
    const { invoices } = await admin.get(`/fa/invoices?episode_id=${episode_id}`);
    expect(
      invoices.slice(0, 4).map((each) => [each.period_start, each.period_end, each.credited_amount, each.open_amount]),
    ).toEqual([
      ['2025-01-31', '2025-02-27', 0, 0],
      ['2025-02-28', '2025-03-30', 0, 449.5],
      ['2025-03-31', '2025-04-29', 600, 300],
      ['2025-04-30', '2025-05-30', 900, 0],
    ]);
    expect(await admin.get(`/rh/episodes/${episode_id}`)).toMatchObject({
      status: 'discharged',
      payment_status: 'past_due',
      last_payment_amount: 450.5,
    });
    expect((await admin.get(`/rh/beds/${bed_id}`)).status).toBe('available');
  }

  const books = await admin.get('/fa/reports/trial-balance');
  expect([books.total_debit, books.total_credit]).toEqual([2100 * count, 2100 * count]);
  expect(books.accounts.map(({ account_number, debit, credit }) => [account_number, debit, credit])).toEqual([
    ['1000', 1350.5 * count, 0],
    ['1100', 749.5 * count, 0],
    ['4000', 0, 2100 * count],
  ]);
  const total = async (path) => (await admin.get(path)).total_count;
  const entries = await total('/fa/journal-entries');
  const last = await admin.get(`/fa/journal-entries?page_size=1&page=${entries}`);
  expect(last.journal_entries[0].entry_number).toBe(`JE-${String(entries).padStart(6, '0')}`);
  const audited = [
    'rh_resident_admitted',
    'rh_bed_assigned',
    'rh_invoice_creation_requested',
    'rh_resident_discharged',
    'rh_bed_released',
    'payment_received',
    'journal_entry_posted',
  ];
  expect(await Promise.all(audited.map((event) => total(`/pf/audit-entries?event=${event}`)))).toEqual([
    count,
    count,
    count,
    count,
    count,
    2 * count,
    entries,
  ]);
  await eventually(async () => expect(await total('/fw/executions?status=completed')).toBe(count));
  expect(await total('/fw/executions')).toBe(count);
  for (const { core } of services)
    expect(await queryOnce(place.DATABASE_URL, `select * from ${core}.parked_events`)).toEqual([]);
}

test('each service runs in a process of its own', () => {
  const pids = [...services.map(({ name }) => pidOf(name)), pidOf('gateway')];
  expect(new Set(pids.filter(Boolean)).size).toBe(services.length + 1);
});

test('a stay is admitted, billed, paid and discharged, and every balance is right', async () => {
  const run = await runStays(2);
  await expectBooksRight(run);

  const {
    tenant,
    stays: [{ episode_id }],
  } = run;
  const message = (await everything.caughtUp()).find(
    ({ key, headers }) => String(key) === episode_id && headers.event === 'rh_resident_admitted',
  );
  const admitted = readAs(rhResidentAdmitted, await createOpener(frozenSchemas())(message.value));
  expect([message.topic, message.headers]).toEqual([
    'rh_events',
    {
      event: 'rh_resident_admitted',
      event_id: admitted.event_id,
      organization_id: tenant.id,
      traceparent: expect.stringMatching(/^00-\w{32}-\w{16}-0[01]$/),
    },
  ]);
  expect(admitted).toMatchObject({
    event_version: 1,
    publisher: 'rh',
    subscriber: expect.arrayContaining(['fa', 'fw', 'pf']),
    payload: { episode_id, admission_date: '2025-01-31', resident_agreement: { payment_terms: { amount: 90_000 } } },
    metadata: { organization_id: tenant.id, user_id: tenant.admin.userId, stream_id: episode_id },
  });
  const chain = await tenant.admin.get(
    `/pf/audit-entries?correlation_id=${admitted.metadata.correlation_id}&event=journal_entry_posted`,
  );
  expect(new Set(chain.audit_entries.map(({ causation_id }) => causation_id))).toEqual(new Set([admitted.event_id]));
});

test('the same, with every event delivered twice', async () => {
  const producer = new Producer(clusterAt(place));
  let sending = Promise.resolve();
  const echo = tap(clusterAt(place), topics, async (messages) => {
    const copies = messages
      .filter(({ headers }) => !headers.copy)
      .map((message) => ({ ...message, headers: { ...message.headers, copy: 'yes' } }));
    if (copies.length > 0) await (sending = sending.then(() => producer.send(copies)));
  });
  try {
    const run = await runStays(3);
    await settled(place, services);
    await echo.caughtUp();
    await expectBooksRight(run);
    const deliveries = Map.groupBy(await everything.caughtUp(), ({ headers }) => headers.event_id);
    expect(new Set([...deliveries.values()].map(({ length }) => length))).toEqual(new Set([2]));
  } finally {
    await echo.stop();
    await producer.close();
  }
});

test('the same, with fa-finance killed in the middle', async () => {
  const victim = pidOf('fa-finance');
  let paid = 0;
  const run = await runStays(12, () => ++paid === 3 && process.kill(victim, 'SIGKILL'));
  await expectBooksRight(run);
  expect([undefined, victim]).not.toContain(pidOf('fa-finance'));
});

test("no resident's details are in a topic, a log, or any table but the views that show them", async () => {
  const { admin } = await newTenant({ stack });
  await admin.request('POST', '/rh/residents', {
    first_name: 'Perpetua',
    last_name: 'Quillfeather\0',
    date_of_birth: '1987-06-23',
  });
  await admin.request('POST', '/rh/residents', '{"last_name": "Quillfeather" oops');
  await admin.request('GET', '/rh/residents?search=Quillfeather');
  await admin.request('GET', '/rh/residents/Quillfeather');
  await admin.request('GET', '/rh/Quillfeather/%zz');
  await admin.request('GET', '/Quillfeather');
  const leaksIn = (text) => PERSONAL.filter((detail) => text.includes(detail));

  const messages = await everything.caughtUp();
  expect(messages.length).toBeGreaterThan(100);
  expect(
    leaksIn(
      messages.map(({ key, value, headers }) => `${key}${value.toString('latin1')}${JSON.stringify(headers)}`).join(),
    ),
  ).toEqual([]);

  const logs = [stack.dir, sharedStack().dir].flatMap((dir) =>
    readdirSync(join(dir, 'logs')).map((file) => readFileSync(join(dir, 'logs', file), 'utf8')),
  );
  expect(logs.join()).toContain('/api/v1/rh/residents/:id');
  expect(leaksIn([...logs, stack.output.stdout, stack.output.stderr].join())).toEqual([]);

  const holders = [];
  for (const { name } of await queryOnce(
    place.DATABASE_URL,
    `select schemaname || '.' || tablename as name from pg_tables where schemaname !~ '^(pg_|information)' order by 1`,
  )) {
    const rows = await queryOnce(place.DATABASE_URL, `select * from ${name}`);
    const cells = rows
      .flatMap(Object.values)
      .map((cell) => (Buffer.isBuffer(cell) ? cell.toString('latin1') : JSON.stringify(cell)));
    if (leaksIn(cells.join()).length > 0) holders.push(name);
  }
  expect(holders).toEqual(['fa.payments', 'rh.episodes', 'rh.residents']);
});
