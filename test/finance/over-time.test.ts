import { topics } from '@hearth/contracts';
import { startGateway } from '@hearth/gateway';
import { eventually, newTenant, TestClock } from '@hearth/platform/testing';
import { loadServices } from '@hearth/tools';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { admitSomeone } from '../support/housing.ts';
import { Rig } from '../support/rig.ts';

const services = await loadServices(['pf-foundation', 'rh-housing', 'fa-finance']);
const clock = new TestClock('2026-03-02T12:00:00Z');

let rig, finance, tenant;

beforeAll(async () => {
  rig = await Rig.create(topics);
  const running = [];
  for (const service of services) running.push(await rig.start(service, { clock }));
  finance = running.at(-1);
  const HEARTH_UPSTREAMS = services.map(({ core }, index) => `${core}=${running[index].url}`).join();
  const { url } = rig.own(await startGateway({ PORT: '0', LOG_LEVEL: 'silent', HEARTH_UPSTREAMS }));
  tenant = await newTenant({ stack: { url, operator_key: rig.secrets.operator_key } });
});
afterAll(() => rig.stop());

async function passTo(instant) {
  await clock.advanceTo(instant, finance);
  await eventually(async () =>
    expect(
      await rig.sql(`select from fa_jobs._private_jobs where (payload->>'dueAt')::timestamptz <= $1`, [instant]),
    ).toEqual([]),
  );
}

test('a late fee comes the day after the grace period, not for rent that was billed late, and not for an unpaid fee', async () => {
  const { admin } = tenant;
  // The week of 23 February is billed today, after its grace period.
  const { episode_id } = await admitSomeone(admin, {
    amount: 200,
    frequency: 'weekly',
    start_date: '2026-02-23',
    late_fee_amount: 25,
    grace_period_days: 3,
  });
  const pay = (payment_date, amount) =>
    admin.post('/fa/payments', { episode_id, amount, method: 'cash', payment_date });
  const fees = async () =>
    (await admin.get('/fa/adjustments')).adjustments.map(({ kind, adjustment_date, amount }) => [
      kind,
      adjustment_date,
      amount,
    ]);
  await eventually(async () => expect((await admin.get('/fa/invoices')).total_count).toBe(2));
  await admin.post('/fa/kpis', {
    kpi_name: 'Owed',
    metric: 'receivables',
    warning_threshold: 410,
    critical_threshold: 1000,
  });

  await passTo('2026-03-05T23:59:59Z');
  expect(await fees()).toEqual([]);
  await passTo('2026-03-06T00:00:00Z');
  expect(await fees()).toEqual([['late_fee', '2026-03-06', 25]]);
  // The indicator is checked each day, and finds the fee by the next at the latest.
  await passTo('2026-03-07T00:00:00Z');
  await eventually(async () =>
    expect(await tenant.published('kpi_threshold_exceeded')).toMatchObject([
      { kpi_value: 425, threshold_type: 'warning' },
    ]),
  );

  await passTo('2026-03-09T00:00:00Z');
  await pay('2026-03-09', 600);
  await passTo('2026-03-13T00:00:00Z');
  expect([await fees(), (await admin.get(`/fa/episode-balance?episode_id=${episode_id}`)).current_balance]).toEqual([
    [['late_fee', '2026-03-06', 25]],
    25,
  ]);
  expect(
    (await admin.get('/fa/reports/income-statement')).revenue.accounts.map(({ name, amount }) => [name, amount]),
  ).toEqual([
    ['Rent revenue', 600],
    ['Late fees', 25],
  ]);
});
