import { randomUUID } from 'node:crypto';
import { eventually } from '@hearth/platform/testing';
import { describe, expect, test } from 'vitest';
import { admit, discharge, house, person } from '../support/houses.ts';
import { startSftpServer } from '../support/sftp-server.ts';
import { address, ago, codeOf, openOffice, remittance, x12 } from './office.ts';

describe.concurrent('charges without an appointment', () => {
  test('a residential stay is charged by the night, held and released, and billed over SFTP', async () => {
    using server = await startSftpServer('right');
    const office = await openOffice();
    const { admin, post, payer_id, becomes, expectPublished } = office;
    const folders = { outbox_path: '/out', inbox_path: '/in', sender_id: 'ALDER', receiver_id: 'RELAY' };
    const impostor = { host_key_fingerprint: `SHA256:${'A'.repeat(43)}` };
    const { clearinghouse_id } = await post('/pm/clearinghouses', {
      name: 'Relay',
      username: 'alder',
      password: 'right',
      ...folders,
      ...server.settings,
      ...impostor,
    });
    const link = `/pm/clearinghouses/${clearinghouse_id}`;
    await becomes(link, { health: 'degraded', error_code: 'HOST_KEY_MISMATCH' });
    expect(server.passwordsSeen).toEqual([]);
    await admin.call('PATCH', link, { ...server.settings, password: 'wrong' });
    await admin.call('PATCH', `/pm/payers/${payer_id}`, { clearinghouse_id });
    await office.fee('H0018', 300, { billed_per: 'day' });

    const { residence_id, beds } = await house(admin, 'Saguaro', ['A', 'B'], {
      facility_type: 'psychiatric_residential',
    });
    const patient_id = await person(admin);
    const payment_terms = { amount: 0, frequency: 'weekly', start_date: ago(8) };
    const stay = await post('/rh/episodes', {
      resident_profile_id: patient_id,
      bed_id: beds[0],
      admission_date: ago(8),
      urgency: 'urgent',
      payment_terms,
    });
    /** Oldest first. */
    const expectNights = (...expected) =>
      eventually(async () => {
        const { charges } = await admin.get('/pm/charges?source=per_diem');
        expect(charges.map((each) => (each.status === 'held' ? each.hold_reason : each.status)).reverse()).toEqual(
          expected.flatMap(([count, state]) => Array(count).fill(state)),
        );
      });
    await expectNights([8, 'no_coverage']);
    await office.cover(patient_id);
    await expectNights([5, 'pending'], [3, 'bhrf_continued_stay_auth_required']);
    await expectPublished(
      'pm_residential_charge_held',
      ...Array(3).fill({ chart_ref: patient_id, residence_ref: residence_id }),
    );
    const terms = {
      service_type: 'residential',
      effective_date: ago(3),
      expiration_date: ago(-1),
      authorized_units: 2,
    };
    const { authorization_id } = await post('/pm/authorizations', { patient_id, payer_id, ...terms });
    await expectNights([5, 'pending'], [3, 'payer_response_pending']);
    await admin.call('PATCH', `/pm/authorizations/${authorization_id}`, {
      status: 'active',
      authorization_number: 'PA-9',
    });
    await expectNights([7, 'pending'], [1, 'bhrf_continued_stay_auth_required']);
    await expectPublished('pm_auth_expiring', { authorization_id, days_remaining: 1 });
    expect(await post('/pm/auth-expiration-alerts')).toEqual({ organizations_processed: 1, alerts_sent: 0, errors: 0 });

    await becomes('/cl/concurrent-reviews', {
      concurrent_reviews: [{ authorization_id, review_type: 'continued_stay' }],
    });
    const [{ concurrent_review_id }] = (await admin.get('/cl/concurrent-reviews')).concurrent_reviews;
    await post(`/cl/concurrent-reviews/${concurrent_review_id}/determination`, {
      determination: 'approved',
      approved_days: 20,
      approved_through_date: ago(-21),
    });
    await expectNights([8, 'pending']);
    const findings = { chief_complaint: 'Low mood', preliminary_diagnoses: ['F33.2'] };
    await post(`/cl/intakes/${(await post('/cl/intakes', { chart_id: patient_id, ...findings })).intake_id}/finalize`);
    await post(`/cl/bhrf-episodes/${stay.episode_id}/level-of-care`, { loc_value: 'Level 2' });
    await post(`/rh/episodes/${stay.episode_id}/transfer`, { bed_id: beds[1], transfer_date: ago(4) });
    await becomes('/pm/stays', {
      stays: [
        {
          days_charged: 8,
          days_held: 0,
          loc_determined_at: expect.any(String),
          assessment_completed_at: expect.any(String),
        },
      ],
    });
    await discharge(admin, stay, ago(2));
    await expectNights([6, 'pending'], [2, 'void']);
    await post(`/rh/episodes/${stay.episode_id}/correct`, { discharge_date: ago(1), reason: 'Left a day later' });
    await expectNights([7, 'pending'], [1, 'void']);
    await becomes(`/pm/authorizations/${authorization_id}`, { authorized_units: 22, used_units: 2 });

    await admin.call('PATCH', `/pm/patients/${patient_id}`, { address });
    const [exempt] = await office.claimAll();
    expect((await post('/pm/batches', { payer_id, transaction_type: '837i' })).held_claims).toMatchObject(
      Array(2).fill({ hold_reason: 'no_diagnosis' }),
    );
    await post('/cl/problems', { chart_id: patient_id, icd10_code: 'F33.2', description: 'Depression' });
    await becomes('/pm/claims?status=ready', { total_count: 2 });
    const { batch } = await post('/pm/batches', { payer_id, transaction_type: '837i' });
    await becomes(`/pm/batches/${batch.batch_id}`, { status: 'failed', error_code: 'AUTH_FAILED' });
    await admin.call('PATCH', link, { password: 'right' });
    await becomes(`/pm/batches/${batch.batch_id}`, { status: 'sent' });
    expect([...server.files.keys()]).toEqual(['/out/BATCH-000001.837i']);
    expect(String(server.files.get('/out/BATCH-000001.837i'))).toMatch(
      /CLM-000002\*600\*\*\*86:A:1.*REF\*G1\*PA-9.*SV2\*1001\*HC:H0018\*300\*DA\*1~/s,
    );

    const question = { patient_id, payer_id, service_date: ago(1) };
    expect(await post('/pm/eligibility', question)).toMatchObject({ eligible: false, status: 'pending' });
    await post('/pm/claim-status', { claim_id: exempt.claim_id });
    await becomes('/pm/batches?status=sent', { total_count: 3 });
    expect(String(server.files.get('/out/BATCH-000002.270'))).toContain('TRN*1*BATCH-000002*');
    expect(String(server.files.get('/out/BATCH-000003.276'))).toContain('AMT*T3*1500~');
    const covered = x12(
      '271',
      'HL*3*2*22*0',
      'TRN*2*BATCH-000002',
      'DTP*291*RD8*20260101-20271231',
      'EB*1**30',
      'EB*B**MH****10',
    );
    const rejected = x12('277', 'HL*4*3*PT', 'TRN*2*CLM-000002', 'STC*A7:562*20260101*U*600');
    server.files.set(
      '/in/a.edi',
      Buffer.from(covered + rejected + remittance('EFT1', 1500, 'CLP*CLM-000001*1*1500*1500')),
    );
    server.files.set('/in/b.txt', Buffer.from('Closed on Monday'));
    await post(`${link}/poll`);
    await becomes(`${link}/files`, { files: [{ status: 'read' }, { status: 'refused' }] });
    expect(await admin.get(`/pm/eligibility?${new URLSearchParams(question)}`)).toMatchObject({
      eligible: true,
      eligibility_dates: { start: '2026-01-01', end: '2027-12-31' },
      benefit_summary: { benefits: [{ kind: 'copay', amount: 10 }] },
    });
    await expectPublished('clearinghouse_era_received', { claim_count: 1, total_paid: 1500 });
    await becomes('/pm/claims', { claims: [{ status: 'rejected', payer_status_code: 'A7:562' }, { status: 'paid' }] });
    await post(`/pm/claims/${(await admin.get('/pm/claims')).claims[0].claim_id}/void`);
    await office.expectBooks({ Cash: 1500, 'Patient service revenue': -1500 });
    expect(JSON.stringify(await admin.get(link))).toMatch(/^(?!.*right).*"healthy"/);
  });

  test("the chart's other work is charged once each, and rules work the claims", async () => {
    const office = await openOffice({ authorization_required_for: ['iop'], filing_days: 30 });
    const { admin, post, payer_id, provider_id, fee, becomes } = office;
    await Promise.all([fee('90853', 40), fee('96127', 10), fee('H0038', 20, { billed_per: '15_minutes' })]);
    const chart_id = await office.patient('Cy');
    await admit(admin, (await house(admin, 'Alder', ['A'])).beds[0], ago(60)).then(({ resident_profile_id }) =>
      post(`/pm/patients/${chart_id}/link-resident`, { resident_profile_id }),
    );
    const time = { service_date: ago(1), begin_time: '10:00', end_time: '10:38' };
    const writing = { chart_id, narrative: 'Seen.', diagnosis_codes: ['F41.1'] };
    const { group_session_id } = await post('/cl/group-sessions', { topic: 'Coping', ...time });
    const notes = [
      await post('/cl/peer-encounters', { ...writing, ...time }),
      await post(`/cl/group-sessions/${group_session_id}/notes`, writing),
    ];
    for (const { note_id } of notes) await post(`/cl/notes/${note_id}/sign`);
    await post(`/cl/group-sessions/${group_session_id}/approve`);
    await post('/cl/assessments', { chart_id, instrument_code: 'gad7', answers: Array(7).fill(1) });
    const findings = { chief_complaint: 'Worry', preliminary_diagnoses: ['F41.1'], recommended_level_of_care: 'iop' };
    await post(`/cl/intakes/${(await post('/cl/intakes', { chart_id, ...findings })).intake_id}/finalize`);
    await becomes('/pm/charges?hold_reason=no_fee', { charges: [{ procedure_code: '90791' }] });
    await fee('90791', 250, { payer_id });
    await eventually(async () => {
      const { charges } = await admin.get('/pm/charges?status=pending');
      expect(charges.map((each) => `${each.source} ${each.units} ${each.amount}`).sort()).toEqual([
        'assessment 1 10',
        'group 1 40',
        'intake 1 250',
        'peer 3 60',
      ]);
    });
    await becomes('/pm/authorizations', { authorizations: [{ status: 'required', service_type: 'iop' }] });
    await post('/cl/safety-follow-ups', { chart_id, followup_type: '24h' });
    await becomes('/pm/waitlist-entries', { waitlist_entries: [{ reason: 'safety_follow_up', is_urgent: true }] });

    const { referral_id } = await post('/pm/referrals', {
      patient_id: chart_id,
      direction: 'inbound',
      facility: 'Mesa',
      reason: 'Step down',
    });
    await post(`/pm/referrals/${referral_id}/accept`);
    await becomes(`/cl/transitions?chart_id=${chart_id}`, { total_count: 1 });
    const [{ transition_id, steps_left }] = (await admin.get(`/cl/transitions?chart_id=${chart_id}`)).transitions;
    await post('/cl/reconciliations', { chart_id, occasion: 'admission' });
    for (const step of steps_left.filter((each) => each !== 'medications_reconciled'))
      await post(`/cl/transitions/${transition_id}/steps`, { step });
    await eventually(() => post(`/cl/transitions/${transition_id}/complete`));
    await becomes(`/pm/referrals/${referral_id}`, { status: 'completed' });

    await post('/cl/problems', { chart_id, icd10_code: 'F41.1', description: 'Anxiety' });
    const claimFor = async (daysAgo) => {
      const service = { patient_id: chart_id, provider_id, service_date: ago(daysAgo), procedure_code: '90834' };
      const { charge_id, place_of_service } = await post('/pm/charges', service);
      expect(place_of_service).toBe('55');
      await post(`/pm/charges/${charge_id}/approve`);
      const { claim_id } = await post('/pm/claims', { charge_ids: [charge_id] });
      return { claim_id, refusal: await codeOf(post(`/pm/claims/${claim_id}/submit`)) };
    };
    const [small, , , late] = [await claimFor(3), await claimFor(4), await claimFor(5), await claimFor(31)];
    expect(late.refusal).toBe('FILING_DEADLINE_PASSED');
    await post(`/pm/batches/${(await post('/pm/batches', { payer_id })).batch.batch_id}/mark-sent`);
    const adjustment = {
      claim_id: small.claim_id,
      adjustment_amount: 10,
      reason_text: 'By contract',
      rule_execution_id: randomUUID(),
    };
    const adjust = (adjustment_code) => codeOf(post('/pm/adjustments', { ...adjustment, adjustment_code }));
    expect([
      await adjust('GIFT'),
      await adjust('SB-WRITEOFF'),
      await adjust('CONTR-ADJ'),
      await adjust('CONTR-ADJ'),
    ]).toEqual(['INVALID_ADJUSTMENT_CODE', 'AMOUNT_TOO_LARGE', 'no refusal', 'DUPLICATE_REQUEST']);
    await post('/pm/billing-rules', { name: 'Small', rule_type: 'small_balance_adjust', max_amount: 5 });
    await post('/pm/billing-rules', { name: 'Again', rule_type: 'denial_resubmit', denial_codes: ['CO-16'] });
    const rulings = [
      'CLP*CLM-000001*1*150*136',
      'CAS*PR*3*14',
      'CLP*CLM-000002*4*150*0',
      'CAS*CO*16*150',
      'CLP*CLM-000003*1*150*0',
      'CAS*PR*1*150',
    ];
    await post('/pm/remittances', remittance('EFT1', 136, ...rulings));
    await becomes('/pm/rule-executions', { total_count: 2 });
    await post('/pm/billing-rules', {
      name: 'Collect',
      rule_type: 'collections_transfer',
      after_days: 0,
      collections_tier: 'early',
    });
    await becomes('/pm/claims', {
      claims: [
        { status: 'draft' },
        { collections_tier: 'early', patient_due: 150 },
        { status: 'ready' },
        { status: 'paid', adjusted: 14 },
      ],
    });

    const remote = {
      patient_id: chart_id,
      provider_id,
      service_date: ago(6),
      procedure_code: '90834',
      place_of_service: '02',
    };
    const { charge_id, modifiers } = await post('/pm/charges', remote);
    expect(modifiers).toEqual(['95']);
    await admin.call('PUT', '/pf/jurisdiction', { program_code: 'az-ahcccs' });
    await becomes(`/pm/charges/${charge_id}`, { modifiers: ['GT'] });
  });
});
