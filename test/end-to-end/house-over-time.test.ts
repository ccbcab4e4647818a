import { topics } from '@hearth/contracts';
import { startGateway } from '@hearth/gateway';
import { eventually, newTenant, TestClock } from '@hearth/platform/testing';
import { loadServices } from '@hearth/tools';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { admitSomeone, monthly } from '../support/housing.ts';
import { Rig } from '../support/rig.ts';

const clock = new TestClock('2026-03-02T12:00:00Z');

let rig, housing, api, stay;

beforeAll(async () => {
  rig = await Rig.create(topics);
  const [pf, rh] = await loadServices(['pf-foundation', 'rh-housing']);
  const foundation = await rig.start(pf, { clock });
  housing = await rig.start(rh, { clock });
  const HEARTH_UPSTREAMS = `pf=${foundation.url},rh=${housing.url}`;
  const { url } = rig.own(await startGateway({ PORT: '0', LOG_LEVEL: 'silent', HEARTH_UPSTREAMS }));
  ({ admin: api } = await newTenant({ stack: { url, operator_key: rig.secrets.operator_key } }));
  stay = await admitSomeone(api, monthly(0, '2026-03-01'));
});
afterAll(() => rig.stop());

const becomes = (path, fields) => eventually(async () => expect(await api.get(path)).toMatchObject(fields));

test('a resident who misses the curfew is overdue once the grace is up, unless they have a pass', async () => {
  const { episode_id, residence_id } = stay;
  await api.call('PUT', `/rh/residences/${residence_id}/curfew`, { curfew_starts: '22:00', curfew_ends: '06:00' });
  const { sign_out_id, due_back_at } = await api.post('/rh/sign-outs', { episode_id });
  expect(due_back_at).toBe('2026-03-02T22:00:00.000Z');
  await expect(api.post('/rh/sign-outs', { episode_id })).rejects.toMatchObject({ code: 'ALREADY_SIGNED_OUT' });

  await clock.advanceTo('2026-03-02T22:15:00Z', housing);
  await becomes(`/rh/sign-outs/${sign_out_id}`, { status: 'overdue' });
  expect(await rig.sql("select data from rh.events where event = 'rh_resident_overdue'")).toEqual([
    { data: { sign_out_id, episode_id, residence_id, due_back_at } },
  ]);
  expect((await api.post(`/rh/sign-outs/${sign_out_id}/sign-in`, {})).status).toBe('returned_late');

  const hours = { leaves_at: '2026-03-02T15:00:00-07:00', returns_at: '2026-03-04T12:00:00Z' };
  const { pass_id } = await api.post('/rh/passes', { episode_id, ...hours, destination: 'Family' });
  await api.post(`/rh/passes/${pass_id}/decide`, { decision: 'approved' });
  expect(await api.post('/rh/sign-outs', { episode_id, pass_id })).toMatchObject({
    due_back_at: '2026-03-04T12:00:00.000Z',
    destination: 'Family',
  });
});

test('a weekly chore is missed and comes round again, a notice frees the bed on its day, and an offer runs out', async () => {
  const { episode_id, bed_id } = stay;
  await api.post('/rh/chores', { episode_id, title: 'Bins', due_date: '2026-03-03', repeats_weekly: true });
  const details = { first_name: 'Ada', last_name: 'Testerly', date_of_birth: '1990-01-01' };
  const { resident_profile_id } = await api.post('/rh/residents', details);
  const entry = `/rh/waitlist-entries/${(await api.post('/rh/waitlist-entries', { resident_profile_id })).waitlist_entry_id}`;
  await api.post(`/rh/episodes/${episode_id}/discharge`, { discharge_date: '2026-03-12', discharge_type: 'planned' });

  await clock.advanceTo('2026-03-04T00:00:00Z', housing);
  const chores = [
    { due_date: '2026-03-10', status: 'assigned' },
    { due_date: '2026-03-03', status: 'missed' },
  ];
  await becomes('/rh/chores', { chores });
  expect((await api.get(entry)).status).toBe('waiting');

  await eventually(async () => {
    await clock.advanceTo('2026-03-12T00:00:00Z', housing);
    expect(await api.get(entry)).toMatchObject({
      offered_bed_id: bed_id,
      offer_expires_at: '2026-03-14T00:00:00.000Z',
    });
  });
  await clock.advanceTo('2026-03-14T00:00:00Z', housing);
  await becomes(entry, { status: 'waiting' });
  expect((await api.get(`/rh/beds/${bed_id}`)).status).toBe('available');
});
