import { topics } from '@hearth/contracts';
import { startGateway } from '@hearth/gateway';
import { eventually, newTenant, TestClock } from '@hearth/platform/testing';
import { loadServices } from '@hearth/tools';
import { expect, onTestFinished, test } from 'vitest';
import { Rig } from '../support/rig.ts';

test('as time passes, tickets miss their targets, a contract ends, and a metric that counts tickets is judged', async () => {
  // A Sunday.
  const clock = new TestClock('2026-03-01T12:00:00Z');
  const rig = await Rig.create(topics);
  onTestFinished(() => rig.stop());
  const services = await loadServices(['pf-foundation', 'it-technology', 'lo-leadership']);
  const running = [];
  for (const service of services) running.push(await rig.start(service, { clock }));
  const HEARTH_UPSTREAMS = services.map(({ core }, index) => `${core}=${running[index].url}`).join();
  const { url } = rig.own(await startGateway({ PORT: '0', LOG_LEVEL: 'silent', HEARTH_UPSTREAMS }));
  const { admin: api } = await newTenant({ stack: { url, operator_key: rig.secrets.operator_key } });
  const becomes = (path, fields) => eventually(async () => expect(await api.get(path)).toMatchObject(fields));
  const advanceTo = (now) => clock.advanceTo(now, ...running.slice(1));

  const { scorecard_id } = await api.post('/lo/scorecards', { name: 'Desk', period: 'week' });
  const feed = { event: 'it_ticket_created' };
  await api.post('/lo/metrics', {
    scorecard_id,
    name: 'Tickets',
    owner_user_id: api.userId,
    direction: 'at_least',
    target: 5,
    feed,
  });
  const { vendor_id } = await api.post('/it/vendors', { vendor_name: 'Net', vendor_type: 'service' });
  const term = { start_date: '2025-03-08', expiration_date: '2026-03-07' };
  const { contract_id } = await api.post('/it/contracts', {
    vendor_id,
    title: 'Line',
    contract_type: 'support',
    ...term,
  });
  const { ticket_id } = await api.post('/it/tickets', { subject: 'Down', category: 'network', priority: 'critical' });
  const ticket = `/it/tickets/${ticket_id}`;

  await advanceTo('2026-03-01T12:15:00Z');
  await becomes(ticket, { is_response_breached: true, is_resolution_breached: false });
  await api.post(`${ticket}/move`, { status: 'waiting' });
  await advanceTo('2026-03-01T18:15:00Z');
  expect(await api.post(`${ticket}/move`, { status: 'in_progress' })).toMatchObject({
    resolution_due_at: '2026-03-01T22:00:00.000Z',
    is_resolution_breached: false,
  });
  const figures = `/lo/scorecards/${scorecard_id}/figures`;
  await becomes(figures, { figures: [{ value: 1 }] });

  await advanceTo('2026-03-09T00:00:00Z');
  await becomes(ticket, { is_resolution_breached: true });
  await becomes(`/it/contracts/${contract_id}`, { status: 'expired' });
  await eventually(async () => {
    await advanceTo('2026-03-09T00:00:00Z');
    expect((await api.get(figures)).figures).toMatchObject([
      { period_start: '2026-03-02', value: 0, is_off_target: true },
      { period_start: '2026-02-23', value: 1, is_off_target: false },
    ]);
  });
});
