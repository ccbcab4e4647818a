import { eventually } from '@hearth/platform/testing';
import { describe, expect, test } from 'vitest';
import { admitToResidence, codeOf, inDays, newClinic, today } from '../support/clinic.ts';
import { admitSomeone, monthly } from '../support/housing.ts';

const anxiety = { narrative: 'Worked on breathing.', diagnosis_codes: ['F41.1'] };
const goals = [{ goal: 'Sleep six hours', intervention: 'Weekly therapy' }];

describe.concurrent('care', () => {
  test('a visit has one note, which is charged once when signed and cosigned, and then changes only by addendum', async () => {
    const { tenant, admin, clinician, register, visit, becomes, expectPublished, expectBasket } = await newClinic();
    const chart_id = await register('Ann');
    const { encounter_id } = await visit(chart_id, '09:00', { telehealth_modality: 'audio_video' });
    await expectBasket(chart_id, 'note_due');
    await becomes(`/cl/charts/${chart_id}`, { clinician_id: clinician.userId });

    const race = await Promise.allSettled(
      [1, 2].map(() => clinician.post('/cl/notes', { encounter_id, ...anxiety, cosigner_id: admin.userId })),
    );
    expect(race.map(({ reason }) => reason?.code ?? 'drafted').sort()).toEqual(['ENCOUNTER_HAS_NOTE', 'drafted']);
    const { note_id, ...draft } = race.find(({ value }) => value).value;
    expect(draft).toMatchObject({
      duration_minutes: 45,
      cpt_code: '90834',
      place_of_service: '10',
      is_telehealth: true,
    });
    const path = `/cl/notes/${note_id}`;
    await clinician.call('PATCH', path, { begin_time: '09:00', end_time: '09:53' });
    expect(await codeOf(admin.post(`${path}/sign`, {}))).toBe('NOT_THE_NOTE_AUTHOR');
    await clinician.post(`${path}/sign`, {});
    await expectBasket(chart_id, 'cosign_request');
    await admin.post(`${path}/cosign`, {});
    expect(await codeOf(admin.post(`${path}/cosign`, {}))).toBe('NOTE_SIGNED');
    expect(await codeOf(clinician.call('PATCH', path, { narrative: 'Other' }))).toBe('NOTE_SIGNED');
    expect(await clinician.post(`${path}/addenda`, { text: 'Rang later.' })).toMatchObject({
      ...anxiety,
      addenda: [{ text: 'Rang later.', author_id: clinician.userId }],
    });
    await expectBasket(chart_id);
    await expectPublished('clinical_note_finalized', {
      note_id,
      encounter_id,
      patient_id: chart_id,
      duration_minutes: 53,
      cpt_code: '90837',
    });

    const hour = { service_date: today, begin_time: '14:00', end_time: '15:00' };
    const peer = await clinician.post('/cl/peer-encounters', {
      chart_id,
      ...hour,
      narrative: 'Walked to the library.',
    });
    await clinician.post(`/cl/notes/${peer.note_id}/sign`, {});
    await expectPublished('peer_encounter_finalized', {
      peer_encounter_id: peer.note_id,
      hcpcs_code: 'H0038',
      duration_minutes: 60,
    });

    const { group_session_id } = await clinician.post('/cl/group-sessions', { topic: 'Coping', ...hour });
    const session = `/cl/group-sessions/${group_session_id}`;
    const late = await clinician.post(`${session}/notes`, { chart_id, ...anxiety, begin_time: '14:10' });
    await clinician.post(`${session}/notes`, { chart_id: await register('Ben'), ...anxiety });
    expect(await codeOf(clinician.post(`${session}/notes`, { chart_id, ...anxiety }))).toBe('ALREADY_IN_GROUP');
    await clinician.post(`/cl/notes/${late.note_id}/sign`, {});
    expect(await codeOf(clinician.post(`${session}/approve`, {}))).toBe('ACCESS_DENIED');
    expect(await admin.post(`${session}/approve`, {})).toMatchObject({ participant_count: 2, approved_count: 1 });
    expect(await codeOf(admin.post(`${session}/approve`, {}))).toBe('NO_GROUP_NOTES_TO_APPROVE');
    await expectPublished('cl_group_encounters_approved', {
      approved_generations: [
        { generation_id: late.note_id, patient_id: chart_id, proposed_cpt_code: '90853', duration_minutes: 50 },
      ],
    });
    expect(await tenant.published('clinical_note_finalized')).toHaveLength(1);
  });

  test('a chart keeps its lists through a referral and a merge, and loses them to an erasure', async () => {
    const { tenant, admin, clinician, register, becomes, expectPublished, expectBasket } = await newClinic();
    const [chart_id, survivor] = [await register('Cy'), await register('Cyrus', { date_of_birth: '1991-02-02' })];
    const add = (path, body) => clinician.post(`/cl/${path}`, { chart_id, ...body });
    const { problem_id } = await add('problems', { icd10_code: 'F32.1', description: 'Depression' });
    for (const step of ['resolve', 'resolve', 'reactivate'])
      await clinician.post(`/cl/problems/${problem_id}/${step}`, {});
    await expectPublished(
      'cl_problem_list_updated',
      { action: 'added' },
      { action: 'resolved' },
      { action: 'reactivated' },
    );
    await add('allergies', { substance: 'Penicillin', criticality: 'high' });
    const kept = await add('medications', { name: 'Sertraline', dosage: '50 mg daily' });
    const dropped = await add('medications', { name: 'Trazodone', dosage: '50 mg at night' });

    const { referral_id } = await admin.post('/pm/referrals', {
      patient_id: chart_id,
      direction: 'outbound',
      facility: 'North Clinic',
      reason: 'Moving',
    });
    await admin.post(`/pm/referrals/${referral_id}/accept`, {});
    await expectBasket(chart_id, 'medication_reconciliation', 'transition');
    const [{ transition_id }] = (await clinician.get(`/cl/transitions?referral_id=${referral_id}`)).transitions;
    const move = (step, body) => clinician.post(`/cl/transitions/${transition_id}/${step}`, body);
    for (const step of ['risk_reviewed', 'follow_up_booked', 'summary_given']) await move('steps', { step });
    await expect(move('complete', {})).rejects.toMatchObject({ details: { steps_left: ['medications_reconciled'] } });
    const choices = { occasion: 'transfer', continued_medication_ids: [kept.medication_id] };
    await expect(add('reconciliations', choices)).rejects.toMatchObject({
      code: 'MEDICATIONS_NOT_RECONCILED',
      details: { medication_ids: [dropped.medication_id] },
    });
    await add('reconciliations', { ...choices, stopped_medication_ids: [dropped.medication_id] });
    await eventually(() => move('complete', {}));
    expect(await codeOf(move('referral-status', { status: 'sent' }))).toBe('REFERRAL_STEP_NOT_ALLOWED');
    await move('referral-status', { status: 'patient_connected' });
    await expectPublished('cl_referral_status_updated', { referral_id, patient_connected: true });
    await expectPublished('transition_completed', { referral_id, transition_id });
    await expectBasket(chart_id);

    const { lab_order_id } = await add('lab-orders', {
      loinc_code: '14334-7',
      test_name: 'Lithium level',
      priority: 'stat',
    });
    const { result_id } = await clinician.post(`/cl/lab-orders/${lab_order_id}/results`, {
      value: '2.4',
      unit: 'mmol/L',
      abnormal_flag: 'HH',
    });
    await becomes('/cl/notifications', {
      notifications: [{ signal_type: 'lab_critical', severity: 'critical', chart_id, source_record_id: lab_order_id }],
    });
    await expectBasket(chart_id, 'lab_review');
    await clinician.post(`/cl/lab-orders/${lab_order_id}/review`, {});
    await expectPublished('cl_lab_result_reviewed', { result_id, reviewed_by: clinician.userId });

    await admin.post(`/pm/patients/${survivor}/merge`, { duplicate_patient_id: chart_id, reason: 'One person' });
    await becomes(`/cl/medications?chart_id=${survivor}&status=active`, { medications: [{ name: 'Sertraline' }] });
    expect((await add('problems', { icd10_code: 'G47.00', description: 'Insomnia' })).chart_id).toBe(survivor);

    await tenant.operator.call('PUT', `/pf/organizations/${tenant.id}/erasures/${survivor}`, { reason: 'Asked' });
    await eventually(async () => {
      const lists = ['problems', 'medications', 'allergies', 'lab-orders'].map((name) =>
        admin.get(`/cl/${name}?chart_id=${survivor}`),
      );
      expect(JSON.stringify(await Promise.all(lists))).not.toMatch(
        /F32|Depression|Insomnia|Sertraline|Penicillin|Lithium|mmol/,
      );
    });
  });

  test('a crisis: a score, a safety plan with its follow-ups, a restraint and a report to the state', async () => {
    const { admin, clinician, register, becomes, expectPublished } = await newClinic();
    const chart_id = await register('Dee');
    const add = (path, body) => clinician.post(`/cl/${path}`, { chart_id, ...body });
    expect(await add('assessments', { instrument_code: 'phq9', answers: [3, 3, 2, 2, 2, 1, 1, 1, 1] })).toMatchObject({
      score: 16,
      severity: 'moderately_severe',
    });
    await becomes('/cl/notifications', { notifications: [{ signal_type: 'assessment_alert' }] });

    const { safety_plan_id } = await add('safety-plans', {
      warning_signs: 'No sleep',
      coping_strategies: 'A walk',
      professionals: '988',
    });
    for (const step of ['activate', 'activate', 'share'])
      await clinician.post(`/cl/safety-plans/${safety_plan_id}/${step}`, {});
    const { safety_follow_ups: calls } = await clinician.get(`/cl/safety-follow-ups?chart_id=${chart_id}`);
    expect(calls.map((call) => (Date.parse(call.scheduled_at) - Date.parse(call.recorded_at)) / 3_600_000)).toEqual([
      72, 48, 24,
    ]);
    for (const call of calls)
      await clinician.post(`/cl/safety-follow-ups/${call.safety_follow_up_id}/attempts`, { is_reached: true });
    await expectPublished('cl_safety_plan_activated', { chart_id, safety_plan_id });

    const started_at = `${inDays(-1)}T10:00:00.000Z`;
    const { restraint_id, evaluation_due_at } = await add('restraints', {
      restraint_type: 'seclusion',
      ordered_by: admin.userId,
      started_at,
      reason: 'Threw a chair',
    });
    expect(evaluation_due_at).toBe(`${inDays(-1)}T11:00:00.000Z`);
    await becomes('/cl/notifications', { notifications: [{ signal_type: 'restraint_evaluation_overdue' }, {}] });
    await clinician.post(`/cl/restraints/${restraint_id}/end`, {});
    expect((await clinician.post(`/cl/restraints/${restraint_id}/evaluate`, { findings: 'Calm' })).status).toBe(
      'closed',
    );
    await expectPublished('cl_restraint_event_documented', { chart_id, restraint_type: 'seclusion' });

    const incident = await add('incidents', {
      incident_type: 'serious_injury',
      severity: 'major',
      occurred_at: started_at,
      description: 'Fell',
    });
    const path = `/cl/incidents/${incident.clinical_incident_id}`;
    expect(await codeOf(clinician.post(`${path}/dismiss`, {}))).toBe('INCIDENT_MUST_BE_REPORTED');
    await clinician.post(`${path}/report`, {});
    await expectPublished('cl_incident_reported', { chart_id, reporting_deadline: incident.report_due_at });

    // An incident in governance flags the chart until it is charted.
    const { incident_id } = await admin.post('/gr/incidents', {
      chart_id,
      incident_type: 'other',
      severity: 'low',

      description: 'On the stairs',
    });
    const flags = async () => (await admin.get(`/cl/charts/${chart_id}`)).flagged_incident_ids;
    await eventually(async () => expect(await flags()).toContain(incident_id));
    const { basket_items } = await clinician.get(
      `/cl/basket-items?chart_id=${chart_id}&item_type=incident_documentation`,
    );
    const { basket_item_id } = basket_items.find(({ source_id }) => source_id === incident_id);
    await clinician.post(`/cl/basket-items/${basket_item_id}/assign`, { assigned_user_id: admin.userId });
    await admin.post(`/cl/basket-items/${basket_item_id}/complete`, {});
    expect(await flags()).not.toContain(incident_id);
  });

  test("a residential stay gets Arizona's deadlines, which its intake and plan meet, and its reviews", async () => {
    const clinic = await newClinic();
    const { admin, clinician, consent, becomes, expectPublished, expectBasket } = clinic;
    await admin.call('PUT', '/pf/jurisdiction', { program_code: 'az-ahcccs' });
    const { intake_id: probe } = await admin.post('/cl/intakes', { chart_id: await clinic.register('Probe') });
    await becomes(`/cl/intakes/${probe}/elements`, { sdoh_screening_completed: false });
    await admitSomeone(admin, monthly(0, today));
    const { episode_id, chart_id } = await admitToResidence(clinic, inDays(-3));
    const episode = `/cl/bhrf-episodes/${episode_id}`;
    const due = `${inDays(-1)}T00:00:00.000Z`;
    expect((await admin.get('/cl/bhrf-episodes')).bhrf_episodes).toMatchObject([
      { status: 'pending', assessment_due_at: due, plan_due_at: due },
    ]);
    await becomes('/cl/notifications', {
      notifications: [{ signal_type: 'residential_deadline_missed', source_record_id: episode_id }],
    });
    await expectBasket(chart_id, 'residential_assessment', 'residential_plan');

    const add = (path, body) => clinician.post(`/cl/${path}`, { chart_id, ...body });
    const histories = {
      history_of_present_illness: 'A year',
      medical_history: 'None',
      mental_health_history: 'None',
      substance_use_history: 'None',
      social_history: 'Alone',
    };
    const intake = `/cl/intakes/${(await add('intakes', { chief_complaint: 'Low', ...histories })).intake_id}`;
    await expect(clinician.post(`${intake}/finalize`, {})).rejects.toMatchObject({
      code: 'INTAKE_INCOMPLETE',
      details: { missing: ['preliminary_diagnoses', 'sdoh_screening_completed'] },
    });
    expect(await clinician.get(`${intake}/elements?required_elements=psychiatric_history,shoe_size`)).toEqual({
      psychiatric_history: true,
      shoe_size: false,
    });
    expect(await clinician.get(`${intake}/elements?required_elements=`)).toEqual({});
    const { sdoh_screening_id } = await add('sdoh-screenings', { needs: ['food'] });
    const [{ social_referral_id }] = (await clinician.get(`/cl/social-referrals?chart_id=${chart_id}`))
      .social_referrals;
    await clinician.post(`/cl/social-referrals/${social_referral_id}/follow`, {
      status: 'connected',
      agency: 'The pantry',
    });
    await clinician.call('PATCH', intake, { sdoh_screening_id, preliminary_diagnoses: ['F33.2'] });
    await clinician.post(`${intake}/finalize`, {});
    await expectPublished('cl_bhrf_clinical_assessment_completed', { episode_id, chart_id });

    const { treatment_plan_id } = await add('treatment-plans', { summary: 'Rest', goals });
    const plan = `/cl/treatment-plans/${treatment_plan_id}`;
    await clinician.post(`${plan}/sign`, { signature_type: 'clinician' });
    expect(await codeOf(clinician.call('PATCH', plan, { summary: 'Other' }))).toBe('TREATMENT_PLAN_SIGNED');
    await clinician.post(`${plan}/sign`, { signature_type: 'member', review_due_date: inDays(30) });
    await expectBasket(chart_id, 'plan_review');
    await expectPublished('treatment_plan_review_scheduled', { treatment_plan_id, review_due_date: inDays(30) });
    expect((await clinician.post(`${plan}/reviews`, { summary: 'Better' })).review_due_date).toBe(inDays(365));
    await clinician.post(`/cl/charts/${chart_id}/life-events`, { life_event_type: 'move' });
    await expectPublished('treatment_plan_event_triggered', { treatment_plan_id, life_event_type: 'move' });

    await clinician.post(`${episode}/level-of-care`, { loc_value: 'ASAM 3.5' });
    expect(await clinician.get(`${episode}/context`)).toEqual({
      status: 'clinically_active',
      locValue: null,
      assessmentCompleted: true,
      assessmentDueDate: due,
      initialPlanDueDate: due,
    });
    await consent(chart_id, { categories: ['level_of_care'] });
    expect((await clinician.get(`${episode}/context`)).locValue).toBe('ASAM 3.5');

    const { payer_id } = await admin.post('/pm/payers', {
      name: 'Desert Health',
      kind: 'medicaid',
      payer_identifier: '12345',
    });
    const covered = { patient_id: chart_id, payer_id };
    await admin.post('/pm/coverages', { ...covered, member_id: 'M100', start_date: inDays(-30) });
    await admin.post('/pm/eligibility-checks', { ...covered, eligible: true });
    await becomes(`/cl/charts/${chart_id}`, { is_eligible: true });
    const terms = {
      service_type: 'residential',
      effective_date: inDays(-3),
      expiration_date: inDays(1),
      authorized_units: 5,
    };
    const { authorization_id } = await admin.post('/pm/authorizations', {
      ...covered,
      ...terms,
      authorization_number: 'A1',
    });
    await becomes(`/cl/concurrent-reviews?chart_id=${chart_id}`, {
      concurrent_reviews: [{ authorization_id, review_type: 'continued_stay', status: 'open' }],
    });
    await becomes(`/cl/basket-items?whose=everyone&item_type=authorization_expiring`, {
      basket_items: [{ source_id: authorization_id }],
    });

    const request = { authorization_id, review_type: 'concurrent', level_of_care: 'residential' };
    const { concurrent_review_id: review_id } = await add('concurrent-reviews', {
      ...request,
      review_due_date: inDays(-4),
    });
    await expectPublished('cl_review_overdue', { review_id, overdue_days: 4, escalation_tier: 'supervisor' });
    const rule = (ruling) => clinician.post(`/cl/concurrent-reviews/${review_id}/determination`, ruling);
    await rule({ determination: 'denied', denial_reason_code: 'CO-50' });
    await rule({ determination: 'approved', approved_days: 7 });
    await expectPublished(
      'cl_review_determination_recorded',
      { determination: 'denied' },
      { review_id, approved_days: 7 },
    );

    await admin.post(`/rh/episodes/${episode_id}/correct`, { admission_date: inDays(-2), reason: 'Mistyped' });
    await becomes(episode, { assessment_due_at: `${today}T00:00:00.000Z`, status: 'clinically_active' });
    await admin.post(`/rh/episodes/${episode_id}/discharge`, { discharge_date: today, discharge_type: 'planned' });
    await becomes(episode, { status: 'discharged', discharged_on: today });
    expect(await codeOf(clinician.post(`${episode}/level-of-care`, { loc_value: '3.1' }))).toBe('EPISODE_NOT_ACTIVE');
  });

  test('an intake starts from the screening of the lead, and a move into and out of residential care is followed', async () => {
    const { admin, becomes } = await newClinic();
    const screen = async (first_name, program_type) => {
      const { contact_id } = await admin.post('/ce/contacts', {
        first_name,
        last_name: 'Quill',
        date_of_birth: '1980-01-01',
      });
      const { lead_id } = await admin.post('/ce/leads', { contact_id, source: 'phone' });
      const findings = {
        program_type,
        disposition: 'proceed',
        consent_obtained: true,
        recommended_level_of_care: 'iop',
      };
      return { contact_id, ...(await admin.post('/ce/screenings', { lead_id, ...findings })) };
    };
    const { contact_id, screening_id } = await screen('Eve', 'iop');
    await eventually(async () =>
      expect(await admin.post('/cl/intakes', { chart_id: contact_id })).toMatchObject({
        lead_screening_id: screening_id,
        recommended_level_of_care: 'iop',
      }),
    );

    // In this order, or the bed might be held for the lead.
    const stay = await admitSomeone(admin, monthly(0, inDays(-5)));
    await screen('Flynn', 'residential');
    const bedIn = async (facility_type) => {
      const { residence_id } = await admin.post('/rh/residences', { name: facility_type, facility_type });
      // Two, as the waiting lead is offered one.
      const beds = [];
      for (const label of ['A', 'B'])
        beds.push((await admin.post(`/rh/residences/${residence_id}/beds`, { label })).bed_id);
      return beds;
    };
    const transfer = async (type, transfer_date) => {
      const beds = await bedIn(type);
      const to = (bed_id) => admin.post(`/rh/episodes/${stay.episode_id}/transfer`, { bed_id, transfer_date });
      await to(beds[1]).catch(() => to(beds[0]));
    };
    await transfer('psychiatric_residential', inDays(-2));
    await becomes(`/cl/bhrf-episodes/${stay.episode_id}`, {
      status: 'pending',
      assessment_due_at: `${inDays(13)}T00:00:00.000Z`,
    });
    await transfer('recovery_housing', today);
    await becomes(`/cl/bhrf-episodes/${stay.episode_id}`, { status: 'discharged', discharged_on: today });
  });
});
