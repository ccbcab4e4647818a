import { randomUUID } from 'node:crypto';
import { eventually } from '@hearth/platform/testing';
import { describe, expect, test } from 'vitest';
import { ago, codeOf, compact, openOffice, remittance, x12 } from './office.ts';

describe.concurrent('the revenue cycle', () => {
  test('runs from appointment to a balanced ledger, with a partial payment and a denial', async () => {
    const office = await openOffice({ authorization_required_for: ['outpatient'] });
    const { tenant, admin, post, payer_id, expectBooks, expectPublished } = office;
    const patient_id = await office.patient('Zoë');
    const first = await office.visit(patient_id, 9, 45);
    const remote = { booking: { telehealth_modality: 'audio_video' }, arrival: { patient_location: 'home' } };
    await office.visit(patient_id, 2, 53, { ...remote, note: { cpt_code: '90834' } });
    await post(`/cl/notes/${first.note_id}/addenda`, { text: 'One more thing.' });
    const again = { patient_id, provider_id: admin.userId, service_date: ago(9), procedure_code: '90837' };
    await post('/pm/charges', { ...again, encounter_id: first.encounter_id });
    expect((await admin.get('/pm/charges')).charges).toMatchObject([
      { procedure_code: '90837', amount: 200, modifiers: ['95'], place_of_service: '10' },
      { procedure_code: '90834', amount: 150, modifiers: [], place_of_service: '11' },
    ]);

    const [a, b] = await office.claimAll();
    const reasonFor = async ({ claim_id }) =>
      (await post(`/pm/claims/${claim_id}/submit`).catch((error) => error)).details.failed_lines[0].reason_code;
    expect([a.error_code, await reasonFor(b)]).toEqual(['CLAIM_NOT_AUTHORIZED', 'no_active_auth']);
    const terms = {
      effective_date: ago(30),
      expiration_date: ago(5),
      authorized_units: 1,
      authorization_number: 'PA-7',
    };
    const { authorization_id } = await post('/pm/authorizations', {
      patient_id,
      payer_id,
      service_type: 'outpatient',
      ...terms,
    });
    await post(`/pm/claims/${a.claim_id}/submit`);
    expect(await reasonFor(b)).toBe('date_outside_auth');
    await admin.call('PATCH', `/pm/authorizations/${authorization_id}`, { expiration_date: ago(-60) });
    expect(await reasonFor(b)).toBe('units_exceeded');
    await admin.call('PATCH', `/pm/authorizations/${authorization_id}`, { authorized_units: 2 });
    const claim_lines = [1, 2].map((line_number) => ({
      line_number,
      date_of_service: ago(2),
      units: 1,
      service_type: 'outpatient',
    }));
    expect(
      await post('/pm/auth-claim-validation', { claim_id: b.claim_id, claim_lines, organization_id: tenant.id }),
    ).toEqual({
      valid: false,
      results: [
        { line_number: 1, status: 'pass', authorization_id },
        { line_number: 2, status: 'fail', reason: 'units_exceeded', authorization_id },
      ],
    });
    await post('/pm/eligibility-checks', { patient_id, payer_id, service_date: ago(2), eligible: false });
    expect(await codeOf(post(`/pm/claims/${b.claim_id}/submit`))).toBe('COVERAGE_INACTIVE');
    await post('/pm/eligibility-checks', { patient_id, payer_id, service_date: ago(2), eligible: true });
    await post(`/pm/claims/${b.claim_id}/submit`);

    const newFile = async () => {
      const { batch } = await post('/pm/batches', { payer_id });
      return { ...batch, text: String(await admin.get(`/pm/batches/${batch.batch_id}/file`)) };
    };
    expect((await newFile()).text).toContain(
      `CLM*CLM-000002*200***10:B:1*Y*A*Y*Y~\nREF*G1*PA-7~\nHI*ABK:F411~\nNM1*82*1*MARSH*IO****XX*1234567893~\nLX*1~\nSV1*HC:90837:95*200*UN*1***1~\nDTP*472*D8*${compact(ago(2))}~`,
    );
    const accepted = x12('277', 'HL*4*3*PT', 'TRN*2*CLM-000001', 'STC*A2:20*20260101*WQ*150', 'REF*1K*P-1');
    await post('/pm/x12-files', x12('999', 'AK1*HC*1', 'AK9*A*1*1*1') + accepted);
    expect(await admin.get(`/pm/claim-status?claim_id=${a.claim_id}`)).toMatchObject({
      status: 'accepted',
      payer_ref: 'P-1',
    });
    await expectBooks({ 'Claims receivable': 350, 'Patient service revenue': -350 });

    const paidA = ['CLP*CLM-000001*1*150*90*30*12*P-1', 'CAS*CO*45*30', 'CAS*PR*2*30'];
    const deniedB = ['CLP*CLM-000002*4*200*0**12*P-2', 'CAS*CO*4*200', 'LQ*HE*M20'];
    const file = remittance('EFT1', 100, ...paidA, ...deniedB, 'CLP*OLD-77*1*15*15', 'PLB*1999999984*20261231*WO:X*5');
    expect(await post('/pm/remittances?dry_run=true', file)).toEqual({
      payments: [
        {
          total_amount: 100,
          claims: [
            { claim_number: 'CLM-000001', charged: 150, paid: 90 },
            { claim_number: 'CLM-000002', charged: 200, paid: 0 },
            { claim_number: 'OLD-77', charged: 15, paid: 15 },
          ],
        },
      ],
    });
    expect((await admin.get('/pm/remittances')).total_count).toBe(0);
    const respelled = `\ufeff${file.replaceAll('*', '|').replaceAll('~', '\r\n')}`;
    const uploads = await Promise.all([file, file, respelled].map((text) => post('/pm/remittances', text)));
    expect(uploads.map(({ payments }) => payments[0].is_repeat).sort()).toEqual([false, true, true]);
    await expect(post('/pm/remittances', remittance('EFT2', 1, 'CLP*CLM-000001*1*150*1,00'))).rejects.toMatchObject({
      code: 'UNREADABLE_X12',
      details: { segment: 6, segment_id: 'CLP' },
    });
    await post('/pm/remittances', remittance('EFT2', 99, ...paidA));
    const { items } = await admin.get('/pm/work-list');
    expect(items).toMatchObject([
      { kind: 'unmatched_claim', reference: 'OLD-77', amount: 15 },
      { kind: 'unbalanced', reference: 'EFT2', amount: 99 },
    ]);
    expect((await admin.get('/pm/claims')).claims).toMatchObject([
      { status: 'denied', balance: 200, patient_due: 0 },
      { status: 'partially_paid', paid: 90, adjusted: 30, balance: 30, patient_due: 30 },
    ]);
    const earned = { 'Patient service revenue': -350, 'Provider-level adjustments': 5 };
    await expectBooks({
      ...earned,
      Cash: 100,
      'Claims receivable': 230,
      'Claim adjustments': 30,
      'Unapplied payments': -15,
    });
    await expectPublished('denial_received', {
      claim_id: b.claim_id,
      denial_codes: [{ group_code: 'CO', carc: '4', rarc: 'M20' }],
    });

    await post(`/pm/remittances/${items[1].id}/dismiss`);
    await post(`/pm/remittance-lines/${items[0].id}/match`, { claim_id: a.claim_id });
    expect(await codeOf(post('/pm/payments', { claim_id: a.claim_id, amount: 15.01, method: 'card' }))).toBe(
      'INSUFFICIENT_BALANCE',
    );
    await post('/pm/payments', { claim_id: a.claim_id, amount: 15, method: 'card' });

    const [{ denial_id }] = (await admin.get('/pm/denials')).denials;
    const resubmit = (more) =>
      admin.request('POST', `/pm/denials/${denial_id}/resubmit`, { resubmission_reason: 'Modifier', ...more });
    await post(`/pm/claims/${b.claim_id}/correct`, { lines: [{ line_number: 1, modifiers: ['GT'] }] });
    expect((await resubmit({ organization_id: randomUUID() })).body).toMatchObject({
      success: false,
      error_code: 'ORG_MISMATCH',
    });
    expect((await resubmit()).body).toEqual({ success: true, resubmission_id: expect.any(String) });
    expect(await resubmit()).toMatchObject({ status: 409, body: { error_code: 'ALREADY_RESUBMITTED' } });
    const second = await newFile();
    expect(second.text).toMatch(/10:B:7.*REF\*F8\*P-2.*HC:90837:GT/s);
    await post(`/pm/batches/${second.batch_id}/mark-sent`);

    // The payer takes back what it paid on the first claim, and pays ten more.
    const reversal = ['CLP*CLM-000001*22*-150*-90**12*P-1', 'CAS*CO*45*-30', 'CAS*PR*2*-30'];
    const correction = ['CLP*CLM-000001*1*150*100*20*12*P-3', 'CAS*CO*45*30', 'CAS*PR*2*20'];
    await post(
      '/pm/remittances',
      remittance('EFT3', 130, ...reversal, ...correction, 'CLP*CLM-000002*1*200*120', 'CAS*CO*45*50', 'CAS*PR*1*30'),
    );
    expect((await admin.get('/pm/work-list')).items).toMatchObject([{ kind: 'overpaid', amount: 10 }]);
    await post('/pm/refunds', { claim_id: a.claim_id, amount: 10, method: 'card' });

    const transfer = (collections_tier) =>
      post('/pm/collections/transfer', {
        account_id: patient_id,
        collections_tier,
        transfer_reason: 'Two reminders sent',
      });
    expect([await codeOf(transfer('late')), await codeOf(transfer('early')), await codeOf(transfer('final'))]).toEqual([
      'INVALID_TIER',
      'no refusal',
      'ALREADY_IN_COLLECTIONS',
    ]);
    const biller = await tenant.as('biller');
    const askToWriteOff = (amount) =>
      biller.post('/pm/write-offs', { claim_id: b.claim_id, amount, reason_code: 'bad_debt' });
    const decision = `/pm/write-offs/${(await askToWriteOff(20)).write_off_id}/decide`;
    expect(await codeOf(biller.post(decision, { approved: true }))).toBe('SELF_APPROVAL');
    await post(decision, { approved: true });
    await post('/fw/approval-chains', {
      name: 'Write-offs',
      starts_on: { event: 'pm_write_off_requested', source_id_field: 'write_off_id' },
      steps: [{ name: 'Director', approvers: { roles: ['org_admin'] }, mode: 'any' }],
    });
    const chained = `/pm/write-offs/${(await askToWriteOff(10)).write_off_id}`;
    await office.becomes(chained, { approval_request_id: expect.any(String) });
    await post(`/fw/approval-requests/${(await admin.get(chained)).approval_request_id}/decide`, {
      decision: 'approved',
    });

    await expectBooks({ ...earned, Cash: 235, 'Claim adjustments': 80, 'Bad debts': 30 });
    expect(await admin.get('/pm/reports/revenue-cycle')).toMatchObject({
      billed: 350,
      collected: 240,
      adjusted: 80,
      written_off: 30,
      receivable: 0,
    });
  });

  test('a substance-use diagnosis leaves only while its consent stands, and nothing is left after an erasure', async () => {
    const office = await openOffice();
    const { admin, post, payer_id, becomes } = office;
    const [patient_id, other] = [await office.patient('Ada'), await office.patient('Bea')];
    await office.visit(patient_id, 3, 45, { note: { diagnosis_codes: ['F11.20'] } });
    await office.visit(other, 2, 45);
    const [{ claim_id }] = await office.claimAll();
    const withoutHer = await post('/pm/batches', { payer_id });
    expect(withoutHer).toMatchObject({
      batch: { record_count: 1 },
      held_claims: [{ claim_id, hold_reason: 'consent_missing' }],
    });
    await post(`/pm/batches/${withoutHer.batch.batch_id}/withdraw`);

    const terms = {
      recipient_type: 'payer',
      recipient_ids: [payer_id],
      purposes: ['payment'],
      categories: ['diagnoses'],
    };
    const { consent_id } = await post('/cl/consents', { chart_id: patient_id, ...terms, expires_on: ago(-30) });
    await becomes(`/pm/claims/${claim_id}`, { status: 'ready' });
    const file = `/pm/batches/${(await post('/pm/batches', { payer_id })).batch.batch_id}/file`;
    expect(String(await admin.get(file))).toContain(
      'NTE*ADD*42 CFR PART 2 PROHIBITS UNAUTHORIZED USE OR DISCLOSURE OF THESE RECORDS.~\nHI*ABK:F1120~',
    );
    await post(`/cl/consents/${consent_id}/revoke`);
    expect(String((await admin.request('GET', file)).body)).not.toContain('F1120');
    await becomes(`/pm/claims/${claim_id}`, { status: 'held', hold_reason: 'consent_revoked' });
    expect(String(await admin.get(file)).match(/^HI.*/gm)).toEqual(['HI*ABK:F411~']);

    await fetch(`${admin.origin}/fhir/r4/Patient/${other}`, { headers: { authorization: `Bearer ${admin.token}` } });
    await office.expectPublished('pm.fhir_access_logged', {
      patient_id: other,
      resource_type: 'Patient',
      status_code: 200,
    });

    await office.tenant.operator.call('PUT', `/pf/organizations/${office.tenant.id}/erasures/${patient_id}`, {
      reason: 'Asked',
    });
    await eventually(async () => {
      const paths = [`/pm/patients/${patient_id}`, `/pm/coverages?patient_id=${patient_id}`];
      expect(JSON.stringify(await Promise.all(paths.map((path) => admin.get(path))))).not.toMatch(
        /Ada|Agave|M100|1990/,
      );
    });
    expect(await codeOf(post(`/pm/claims/${claim_id}/submit`))).toBe('CLAIM_INCOMPLETE');
  });
});
