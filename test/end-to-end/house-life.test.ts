import { addDays } from '@hearth/platform';
import { eventually, newTenant } from '@hearth/platform/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { admit, discharge, house, person } from '../support/houses.ts';

const today = new Date().toISOString().slice(0, 10);
const ago = (days) => addDays(today, -days);
const codeOf = async (answer) => (await answer.catch((error) => error)).code;

describe.concurrent('in one organization', () => {
  let tenant, api;
  beforeAll(async () => {
    tenant = await newTenant();
    api = tenant.admin;
  });
  const someone = async () => admit(api, (await house(api, 'Alder', ['A'])).beds[0], ago(20));
  const expectPublished = (event, ...payloads) =>
    eventually(async () => expect(await tenant.published(event)).toEqual(expect.arrayContaining(payloads)));

  test('a change of rent and corrected dates reach the balance, and cannot run into the next stay', async () => {
    const { beds } = await house(api, 'Birch', ['A', 'B']);
    const stay = await admit(api, beds[0], '2025-03-03', 210);
    const change = (action, body) => api.post(`/rh/episodes/${stay.episode_id}/${action}`, body);
    const owes = (current_balance) =>
      eventually(async () =>
        expect(await api.get(`/fa/episode-balance?episode_id=${stay.episode_id}`)).toMatchObject({ current_balance }),
      );
    await discharge(api, stay, '2025-03-17');
    await owes(420);
    // Nine nights of 30.00 and five of 40.00.
    await change('change-rent', { amount: 280, effective_date: '2025-03-12' });
    await owes(470);
    // Seven of 30.00 and eight of 40.00.
    await change('correct', { admission_date: '2025-03-05', discharge_date: '2025-03-20', reason: 'Wrong dates' });
    await owes(530);

    expect(await codeOf(admit(api, beds[0], '2025-03-19'))).toBe('BED_OCCUPIED');
    await admit(api, beds[0], '2025-03-21');
    const again = await admit(api, beds[1], '2025-03-20', 0, stay.resident_profile_id);
    expect(again.previous_episode_id).toBe(stay.episode_id);
    const until = (discharge_date) => codeOf(change('correct', { discharge_date, reason: 'Later still' }));
    expect([await until('2025-03-22'), await until('2025-03-21')]).toEqual([
      'BED_OCCUPIED',
      'RESIDENT_ALREADY_ADMITTED',
    ]);

    const { agreements } = await api.get(`/rh/agreements?episode_id=${stay.episode_id}`);
    expect(agreements.map((each) => [each.amount, each.effective_date, each.superseded_on])).toEqual([
      [280, '2025-03-12', undefined],
      [210, '2025-03-05', '2025-03-12'],
    ]);
    await api.post(`/rh/agreements/${agreements[0].agreement_id}/sign`, { signed_on: '2025-03-11' });
    expect((await api.get(`/rh/agreements/${agreements[0].agreement_id}`)).signed_on).toBe('2025-03-11');
  });

  test('a bed that comes back into service is offered to the urgent first, and then to the next', async () => {
    const { residence_id, beds } = await house(api, 'Cedar', ['A']);
    await api.post(`/rh/beds/${beds[0]}/take-out-of-service`, { reason: 'repair' });
    const join = async (is_urgent) =>
      api.post('/rh/waitlist-entries', { resident_profile_id: await person(api), residence_id, is_urgent });
    const entries = [await join(false), await join(true)].map(
      (each) => `/rh/waitlist-entries/${each.waitlist_entry_id}`,
    );
    const stand = (...statuses) =>
      eventually(async () =>
        expect(await Promise.all(entries.map(async (path) => (await api.get(path)).status))).toEqual(statuses),
      );

    await api.post(`/rh/beds/${beds[0]}/return-to-service`, {});
    await stand('waiting', 'offered');
    expect(await codeOf(admit(api, beds[0], today))).toBe('BED_HELD');
    await api.post(`${entries[1]}/decline`, {});
    await stand('offered', 'waiting');
    await api.post(`${entries[0]}/withdraw`, {});
    await stand('withdrawn', 'waiting');
    expect((await api.post(`/rh/beds/${beds[0]}/hold`, { hours: 2 })).status).toBe('held');
    expect((await api.post(`/rh/beds/${beds[0]}/lift-hold`, {})).status).toBe('available');
  });

  test('current-residence gives the room and the unit, then null, and has its own codes and limit', async () => {
    const { residence_id } = await house(api, 'Dogwood', [], { facility_type: 'inpatient_unit' });
    const addBed = (body) => api.post(`/rh/residences/${residence_id}/beds`, body);
    const room = { residence_id, room_number: '12', unit_label: 'East', capacity: 1 };
    const { room_id } = await api.post('/rh/rooms', room);
    const stay = await admit(api, (await addBed({ label: 'A', room_id })).bed_id, ago(3));
    const refused = [addBed({ label: 'B' }), addBed({ label: 'B', room_id }), api.post('/rh/rooms', room)];
    expect(await Promise.all(refused.map(codeOf))).toEqual(['UNIT_REQUIRED', 'ROOM_FULL', 'ROOM_NUMBER_TAKEN']);

    const where = (id, client = api) => client.get(`/rh/current-residence?patient_id=${id}`);
    expect(await where(stay.resident_profile_id)).toEqual({
      episode_id: stay.episode_id,
      residence_id,
      residence_name: 'Dogwood',
      facility_type: 'inpatient_unit',
      bed_label: 'A',
      room_number: '12',
      unit_label: 'East',
      admission_date: ago(3),
    });
    await discharge(api, stay, today);
    expect(await where(stay.resident_profile_id)).toBeNull();

    const other = await newTenant({ keepRateLimits: true });
    const auditor = await other.as('auditor');
    const asked = [where('x'), where(stay.resident_profile_id, other.admin), where(tenant.id, auditor)];
    expect(await Promise.all(asked.map(codeOf))).toEqual(['INVALID_PATIENT_ID', 'PATIENT_NOT_FOUND', 'FORBIDDEN']);
    const { headers } = await (await other.as('staff')).request('GET', `/rh/current-residence?patient_id=${tenant.id}`);
    expect([headers.get('x-ratelimit-limit'), headers.get('x-ratelimit-remaining')]).toEqual(['60', '59']);
  });

  test('a result is read only under a consent in force, each reading is audited, and nothing else tells it', async () => {
    const { episode_id } = await someone();
    const sample = { episode_id, tested_at: `${ago(1)}T09:00:00.000Z`, specimen: 'urine' };
    const { drug_test_id, ...told } = await api.post('/rh/drug-tests', {
      ...sample,
      result: 'positive',
      substances: ['opiates'],
    });
    const clean = await api.post('/rh/drug-tests', { ...sample, result: 'negative' });
    expect({ ...told, drug_test_id: clean.drug_test_id }).toEqual(clean);
    const path = `/rh/drug-tests/${drug_test_id}`;
    const read = (purpose) => api.get(`${path}/result?purpose=${purpose}`);
    expect(await codeOf(read('treatment'))).toBe('RESULT_NEEDS_CONSENT');

    const { result_consent_id } = await api.post('/rh/result-consents', {
      episode_id,
      purposes: ['treatment', 'house_operations'],
      expires_on: ago(-1),
    });
    expect(await codeOf(read('legal'))).toBe('RESULT_NEEDS_CONSENT');
    await eventually(() => api.post(`${path}/follow-up`, { purpose: 'treatment', response: 'retest' }));
    expect(await read('treatment')).toEqual({
      drug_test_id,
      result_consent_id,
      result: 'positive',
      substances: ['opiates'],
      notice: expect.stringContaining('42 CFR part 2'),
      follow_up: { due_at: expect.any(String), completed_at: expect.any(String), response: 'retest' },
    });
    expect((await api.get(`${path}/history`)).events.map(({ event }) => event)).toEqual(['rh_drug_test_recorded']);
    await eventually(async () => {
      const readings = (await tenant.published('pf_records_read')).filter(({ record_ids }) =>
        record_ids.includes(drug_test_id),
      );
      expect(readings.map(({ route, record_ids }) => [route, record_ids.includes(result_consent_id)]).sort()).toEqual([
        ['GET /api/v1/rh/drug-tests/{id}/result', true],
        ['POST /api/v1/rh/drug-tests/{id}/follow-up', true],
      ]);
    });

    // Only the test that was taken under the consent is published.
    const next = await api.post('/rh/drug-tests', { ...sample, result: 'positive', substances: ['alcohol'] });
    await expectPublished('rh_uds_test_positive', {
      uds_test_id: next.drug_test_id,
      episode_id,
      tested_at: sample.tested_at,
    });
    await eventually(() =>
      api.post(`/rh/drug-tests/${next.drug_test_id}/follow-up`, { purpose: 'treatment', response: 'retest' }),
    );

    await api.post(`/rh/result-consents/${result_consent_id}/revoke`, {});
    expect(await codeOf(read('treatment'))).toBe('RESULT_NEEDS_CONSENT');
  });

  test("a critical event's investigation ends in a requirement, which reminds and can be found unmet", async () => {
    const { episode_id, residence_id } = await someone();
    const occurred_at = `${ago(1)}T09:00:00.000Z`;
    const report = { episode_id, category: 'overdose', severity: 'high', occurred_at, description: 'Naloxone given' };
    const { significant_event_id, reported_by } = await api.post('/rh/significant-events', report);
    await expectPublished('rh_critical_significant_event_reported', {
      significant_event_id,
      episode_id,
      severity: 'critical',
      occurred_at,
    });
    const path = `/rh/significant-events/${significant_event_id}`;
    await api.post(`${path}/investigate`, { investigator_user_id: reported_by });
    await api.post(`${path}/conclude`, {
      findings: 'Kit was locked away',
      corrective_action: 'Move it',
      action_due_date: ago(-3),
    });

    const { compliance_requirement_id } = await eventually(async () => {
      const { compliance_requirements: found } = await api.get(
        `/rh/compliance-requirements?residence_id=${residence_id}`,
      );
      expect(found).toMatchObject([{ significant_event_id, due_date: ago(-3), status: 'due' }]);
      return found[0];
    });
    await expectPublished('compliance_deadline_approaching', {
      compliance_requirement_id,
      due_date: ago(-3),
      days_until_due: 3,
    });
    const late = await api.post('/rh/compliance-requirements', { title: 'Drill', due_date: ago(1) });
    await expectPublished('non_compliance_detected', { compliance_requirement_id: late.compliance_requirement_id });
    expect((await api.post(`/rh/compliance-requirements/${late.compliance_requirement_id}/meet`, {})).status).toBe(
      'compliant',
    );
  });

  test('staff keep the daily records, which finance cannot read', async () => {
    const [{ episode_id, residence_id, resident_profile_id }, staff, finance] = await Promise.all([
      someone(),
      tenant.as('staff'),
      tenant.as('finance'),
    ]);
    const { phase_id } = await api.post('/rh/phases', {
      position: 1,
      name: 'First',
      minimum_days: 30,
      meetings_per_week: 3,
    });
    await api.post(`/rh/episodes/${episode_id}/advance-phase`, { entered_on: ago(20) });
    const attend = (days) =>
      staff.post('/rh/meetings', { episode_id, kind: 'house', meeting_date: ago(days), start_time: '19:00' });
    await Promise.all([0, 6, 7].map(attend));
    expect(await codeOf(attend(6))).toBe('MEETING_ALREADY_RECORDED');
    expect(await staff.get(`/rh/episodes/${episode_id}/progress`)).toEqual({
      steps: [{ phase_id, entered_on: ago(20) }],
      phase_id,
      eligible_on: ago(-10),
      meetings_required: 3,
      meetings_in_last_7_days: 2,
      chores_missed_in_last_30_days: 0,
    });
    const { chore_id } = await staff.post('/rh/chores', { episode_id, title: 'Bins', due_date: ago(-1) });
    expect(await staff.post(`/rh/chores/${chore_id}/finish`, {})).toMatchObject({ status: 'done', done_on: today });
    const note = await staff.post('/rh/shift-notes', {
      residence_id,
      shift: 'night',
      text: 'Quiet',
      resident_profile_ids: [resident_profile_id],
    });
    await staff.post(`/rh/shift-notes/${note.shift_note_id}/acknowledge`, {});
    expect((await api.get(`/rh/shift-notes?residence_id=${residence_id}`)).shift_notes).toMatchObject([
      { text: 'Quiet', acknowledged_user_ids: [note.written_by] },
    ]);
    const closed = ['shift-notes', 'meetings', 'drug-tests', 'significant-events'].map((name) =>
      finance.get(`/rh/${name}`),
    );
    expect(await Promise.all(closed.map(codeOf))).toEqual(Array(4).fill('ACCESS_DENIED'));

    const charge = { episode_id, category: 'damage', amount: 42.5, charge_date: today };
    const { charge_id } = await api.post('/rh/charges', { ...charge, description: 'Window' });
    await expectPublished('resident_charge_created', { ...charge, charge_id, resident_id: resident_profile_id });
    await expectPublished('rh_phase_advanced', { episode_id, phase_id, advanced_at: expect.any(String) });
  });
});
