import { topics } from '@hearth/contracts';
import { startGateway } from '@hearth/gateway';
import { eventually, newTenant, TestClock } from '@hearth/platform/testing';
import { loadServices } from '@hearth/tools';
import { expect, onTestFinished, test } from 'vitest';
import { admit, house, person } from '../support/houses.ts';
import { Rig } from '../support/rig.ts';

test('each night is charged when it is over, missed ones catch up, and those past the authorization are held', async () => {
  const clock = new TestClock('2026-03-02T18:00:00Z');
  const rig = await Rig.create(topics);
  onTestFinished(() => rig.stop());
  const [pf, rh, pm] = await loadServices(['pf-foundation', 'rh-housing', 'pm-practice']);
  const gatewayTo = async (HEARTH_UPSTREAMS) =>
    rig.own(await startGateway({ PORT: '0', LOG_LEVEL: 'silent', HEARTH_UPSTREAMS })).url;
  const others = `pf=${(await rig.start(pf, { clock })).url},rh=${(await rig.start(rh, { clock })).url}`;
  const practice = await rig.start(pm, { clock }, { HEARTH_API_URL: await gatewayTo(others) });
  const url = await gatewayTo(`${others},pm=${practice.url}`);
  const stack = { url, operator_key: rig.secrets.operator_key };
  const { admin } = await newTenant({ stack, timeZone: 'America/Phoenix' });

  const { patient_id } = await admin.post('/pm/resident-registrations', { resident_profile_id: await person(admin) });
  const { payer_id } = await admin.post('/pm/payers', { name: 'Plan', kind: 'medicaid', payer_identifier: 'P1' });
  await admin.post('/pm/fees', { procedure_code: 'H0018', amount: 300, effective_date: '2026-01-01' });
  await admin.post('/pm/fees', { procedure_code: 'H0018', amount: 320, effective_date: '2026-03-03' });
  await admin.post('/pm/coverages', { patient_id, payer_id, member_id: 'M1', start_date: '2026-01-01' });
  const terms = { effective_date: '2026-03-01', expiration_date: '2026-03-03', authorized_units: 9, status: 'active' };
  await admin.post('/pm/authorizations', { patient_id, payer_id, service_type: 'residential', ...terms });
  const { beds } = await house(admin, 'Saguaro', ['A'], { facility_type: 'psychiatric_residential' });
  await admit(admin, beds[0], '2026-03-01', 0, patient_id);

  const expectNights = (...nights) =>
    eventually(async () => {
      const { charges } = await admin.get('/pm/charges');
      expect(charges.map((each) => `${each.service_date} ${each.hold_reason ?? each.amount}`).reverse()).toEqual(
        nights,
      );
    });
  await expectNights('2026-03-01 300');
  // Half past midnight in Phoenix.
  await clock.advanceTo('2026-03-03T07:30:00Z', practice);
  await expectNights('2026-03-01 300', '2026-03-02 300');
  await clock.advanceTo('2026-03-05T07:30:00Z', practice);
  await expectNights('2026-03-01 300', '2026-03-02 300', '2026-03-03 320', '2026-03-04 authorization_expired');
});
