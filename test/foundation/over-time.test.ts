import { topics } from '@hearth/contracts';
import { service as foundation } from '@hearth/pf-foundation';
import { ApiClient } from '@hearth/platform/runtime';
import { eventually, newTenant, TestClock } from '@hearth/platform/testing';
import { service as housing } from '@hearth/rh-housing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.ts';
import { admitSomeone, monthly } from '../support/housing.ts';
import { outcomeOf } from '../support/outcomes.ts';
import { Rig } from '../support/rig.ts';

const at = (time) => `2026-03-10T${time}:00.000Z`;
const clock = new TestClock(at('08:00'));

let rig, pf, rh, tenant, admin, inHousing;

beforeAll(async () => {
  rig = await Rig.create(topics);
  pf = await rig.start(foundation, { clock }, { HEARTH_DOCUMENTS_URL: `file://${scratchFolder()}` });
  rh = await rig.start(housing, { clock }, { HEARTH_API_URL: pf.url });
  tenant = await newTenant({ stack: { url: pf.url, operator_key: rig.secrets.operator_key } });
  ({ admin } = tenant);
  inHousing = new ApiClient(rh.url, admin.token);
});
afterAll(() => rig.stop());

test("an SLA's clock starts and stops with events, and warns, breaches and escalates in between", async () => {
  const moment = (event) => ({ event, id_field: 'episode_id' });
  const sla = {
    name: 'Short stay',
    target_entity_type: 'stay',
    starts_on: moment('resident_admitted'),
    stops_on: [moment('rh_bed_released')],
    target_minutes: 100,
  };
  await expect(
    admin.post('/pf/sla-definitions', { ...sla, starts_on: { ...sla.starts_on, id_field: 'episod_id' } }),
  ).rejects.toThrow('did you mean episode_id?');
  await admin.post('/pf/sla-definitions', { ...sla, warning_levels: [75], escalation_minutes: [30] });
  const [quick, slow] = [
    await admitSomeone(inHousing, monthly(1, '2026-03-10')),
    await admitSomeone(inHousing, monthly(1, '2026-03-10')),
  ];
  const discharge = ({ episode_id }) =>
    inHousing.post(`/rh/episodes/${episode_id}/discharge`, { discharge_date: '2026-03-10', discharge_type: 'planned' });
  const statusesAre = (...expected) =>
    eventually(async () => {
      const { sla_instances } = await admin.get('/pf/sla-instances');
      expect(
        [quick, slow].map(
          ({ episode_id }) => sla_instances.find((each) => each.target_entity_id === episode_id)?.status,
        ),
      ).toEqual(expected);
    });

  await statusesAre('running', 'running');
  await clock.advanceTo(at('08:10'), pf);
  await discharge(quick);
  await statusesAre('met', 'running');
  await clock.advanceTo(at('09:15'), pf);
  await statusesAre('met', 'at_risk');
  await clock.advanceTo(at('09:40'), pf);
  await statusesAre('met', 'breached');
  await clock.advanceTo(at('10:10'), pf);
  await eventually(async () =>
    expect((await tenant.published('pf_sla_breached')).map((each) => each.escalation_level)).toEqual([0, 1]),
  );
  await discharge(slow);
  await eventually(async () => {
    expect((await tenant.published('pf_sla_completed')).map((each) => [each.met_sla, each.elapsed_seconds])).toEqual([
      [true, 600],
      [false, 7800],
    ]);
    expect((await admin.get('/pf/notifications')).notifications.map(({ topic }) => topic)).toEqual([
      'pf_sla_breached',
      'pf_sla_breached',
      'pf_sla_warning_triggered',
    ]);
  });
});

test("a lock, a document's link, a key's old secret and a session each end on time", async () => {
  const signIn = (password = tenant.credentials.password) =>
    tenant.visitor.post('/pf/sessions', { ...tenant.credentials, password });
  await clock.advanceTo(at('11:00'));
  const { refresh_token } = await signIn();
  for (let tries = 0; tries < 5; tries++) await outcomeOf(signIn('wrong'));
  const path = `/pf/documents/${(await admin.post('/pf/documents', { title: 'A' })).document_id}`;
  await admin.post(`${path}/versions?file_name=a.txt`, 'a', { 'content-type': 'text/plain' });
  const link = (await admin.post(`${path}/links`, { expires_in_minutes: 15 })).url.split('/api/v1')[1];
  const { api_key_id, key } = await admin.post('/pf/api-keys', { name: 'A', grants: ['pf.sites.view'] });
  await new ApiClient(
    pf.url,
    (await admin.post(`/pf/api-keys/${api_key_id}/rotation`, { overlap_minutes: 15 })).key,
  ).get('/pf/sites');
  const outcomesAt = async (time) => {
    await clock.advanceTo(at(time));
    return Promise.all(
      [signIn(), tenant.visitor.get(link), new ApiClient(pf.url, key).get('/pf/sites')].map(outcomeOf),
    );
  };
  expect(await outcomesAt('11:14')).toEqual(['INVALID_CREDENTIALS', 'done', 'done']);
  expect(await outcomesAt('11:15')).toEqual(['done', 'LINK_NOT_VALID', 'UNAUTHORIZED']);
  await clock.advanceTo(at('23:00'));
  expect(await outcomeOf(tenant.visitor.post('/pf/session-refreshes', { refresh_token }))).toBe('SESSION_ENDED');
  expect(await outcomeOf(admin.post('/pf/invitations', { email: 'a@test.example', name: 'A', roles: [] }))).toBe(
    'MAIL_NOT_CONFIGURED',
  );
});

test('with pf-foundation stopped, a service that starts afresh still knows keys and custom fields', async () => {
  await admin.post('/pf/custom-fields', {
    entity_type: 'rh_residence',
    field_key: 'floors',
    field_label: 'Floors',
    field_type: 'number',
  });
  const { key } = await admin.post('/pf/api-keys', { name: 'B', grants: ['rh.residences.*'] });
  const open = ({ url }, floors) =>
    outcomeOf(
      new ApiClient(url, key).post('/rh/residences', {
        name: 'A',
        facility_type: 'recovery_housing',
        custom_fields: { floors },
      }),
    );
  await eventually(async () => expect(await open(rh, 2)).toBe('done'));
  await Promise.all([pf.stop(), rh.stop()]);
  const again = await rig.start(housing, { clock }, { HEARTH_API_URL: pf.url });
  expect([await open(again, 2), await open(again, 'two')]).toEqual(['done', 'VALIDATION_FAILED']);
});
