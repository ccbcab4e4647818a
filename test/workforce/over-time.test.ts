import { topics } from '@hearth/contracts';
import { startGateway } from '@hearth/gateway';
import { eventually, newTenant, TestClock } from '@hearth/platform/testing';
import { loadServices } from '@hearth/tools';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Rig } from '../support/rig.ts';
import { hireSomeone, watching } from '../support/workforce.ts';

const clock = new TestClock('2026-03-02T12:00:00Z');

let rig, running, api, becomes, expectListed, site_id, employee_id, worker;

beforeAll(async () => {
  rig = await Rig.create(topics);
  const services = await loadServices(['pf-foundation', 'hr-workforce', 'gr-governance']);
  running = [];
  for (const service of services) running.push(await rig.start(service, { clock }));
  const HEARTH_UPSTREAMS = services.map(({ core }, index) => `${core}=${running[index].url}`).join();
  const { url } = rig.own(await startGateway({ PORT: '0', LOG_LEVEL: 'silent', HEARTH_UPSTREAMS }));
  const tenant = await newTenant({ stack: { url, operator_key: rig.secrets.operator_key } });
  [api, worker] = [tenant.admin, await tenant.as('staff')];
  ({ becomes, expectListed } = watching(tenant));
  ({ site_id } = await api.post('/pf/sites', { name: 'North', time_zone: 'UTC' }));
  await worker.get('/hr/my/shifts');
  employee_id = await hireSomeone(api, { site_id, user_id: worker.userId, hire_date: '2026-01-05' });
});
afterAll(() => rig.stop());

const advanceTo = (now) => clock.advanceTo(now, ...running.slice(1));
const book = (day) =>
  api.post('/hr/shifts', { employee_id, site_id, starts_at: `${day}T08:00:00Z`, ends_at: `${day}T16:00:00Z` });

test('an expired credential blocks scheduling and flags booked shifts, until it is renewed and verified', async () => {
  const { credential_type_id } = await api.post('/hr/credential-types', { name: 'CPR' });
  const { credential_id } = await api.post('/hr/credentials', {
    employee_id,
    credential_type_id,
    expiration_date: '2026-03-04',
  });
  const credential = `/hr/credentials/${credential_id}`;
  await api.post(`${credential}/verify`);
  const { shift_id } = await book('2026-03-06');
  const shift = `/hr/shifts/${shift_id}`;

  await advanceTo('2026-03-05T00:00:00Z');
  await becomes(shift, { status: 'blocked', conflicts: ['credential_expired'] });
  const refusal = { code: 'EMPLOYEE_NOT_SCHEDULABLE', details: { conflicts: ['credential_expired'] } };
  await expect(book('2026-03-20')).rejects.toMatchObject(refusal);
  expect(await api.post(`${credential}/renew`, { expiration_date: '2028-03-04' })).toMatchObject({ status: 'expired' });
  await expect(book('2026-03-20')).rejects.toMatchObject(refusal);

  await api.post(`${credential}/verify`);
  await becomes(shift, { status: 'scheduled', conflicts: [] });
  expect((await book('2026-03-20')).status).toBe('scheduled');
  expect(await rig.sql("select data from hr.events where event = 'hr_shift_flagged'")).toEqual([
    { data: { shift_id, employee_id, shift_date: '2026-03-06' } },
  ]);
});

test('a shift is missed, a clearance and a check run out, and a course comes round again', async () => {
  await api.post('/hr/fingerprint-clearances', { employee_id, status: 'valid', expiration_date: '2026-03-09' });
  const { requirement_id } = await api.post('/gr/requirements', { title: 'Drills', check_every_months: 1 });
  await api.post(`/gr/requirements/${requirement_id}/checks`, { result: 'compliant' });
  await api.post('/gr/courses', { title: 'CPR', audience: 'everyone', repeat_months: 2 });
  const { enrollments } = await becomes('/gr/enrollments', { enrollments: [{ due_date: '2026-04-04' }] });
  await api.post(`/gr/enrollments/${enrollments[0].enrollment_id}/complete`, {});

  await advanceTo('2026-03-10T00:00:00Z');
  await expectListed('/hr/time-exceptions', 'exception_type', 'no_show');
  await expectListed('/hr/fingerprint-clearances', 'status', 'expired');
  await advanceTo('2026-04-05T00:00:00Z');
  await becomes(`/gr/requirements/${requirement_id}`, { status: 'pending' });
  await eventually(async () => {
    await advanceTo('2026-04-05T00:00:00Z');
    expect((await api.get('/gr/enrollments?status=assigned')).enrollments).toMatchObject([{ due_date: '2026-05-05' }]);
  });
});

test('someone who gives notice works to the end of their last day, and their pay is late after that payday', async () => {
  const notice = { termination_date: '2026-04-10', termination_type: 'voluntary' };
  expect((await api.post(`/hr/employees/${employee_id}/terminate`, notice)).employment_status).toBe('active');
  await advanceTo('2026-04-10T23:59:00Z');
  expect((await worker.get('/hr/my/credentials')).total_count).toBe(1);
  await advanceTo('2026-04-11T00:00:00Z');
  await becomes(`/pf/users/${employee_id}`, { is_active: false });
  await becomes('/hr/final-paychecks', { final_paychecks: [{ status: 'due', due_date: '2026-04-20' }] });
  await advanceTo('2026-04-21T00:00:00Z');
  await expectListed('/hr/final-paychecks', 'status', 'overdue');
});
