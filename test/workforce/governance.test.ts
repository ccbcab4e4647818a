import { eventually, newTenant } from '@hearth/platform/testing';
import { describe, expect, test } from 'vitest';
import { admitToResidence, codeOf, newClinic } from '../support/clinic.ts';
import { admitSomeone, monthly } from '../support/housing.ts';
import { expectTold, hireSomeone, inDays, watching } from '../support/workforce.ts';

async function newOffice() {
  const tenant = await newTenant();
  const [officer, staff] = await Promise.all([tenant.as('compliance_officer'), tenant.as('staff')]);
  const employee_id = await eventually(() => hireSomeone(tenant.admin, { user_id: staff.userId }));
  const { requirement_id } = await officer.post('/gr/requirements', { title: 'Drills are held' });
  return { admin: tenant.admin, officer, staff, employee_id, requirement_id, ...watching(tenant) };
}

describe.concurrent('governance', () => {
  test('asks anew for each version of a policy, and lets nobody acknowledge an old one', async () => {
    const { officer, staff, becomes, expectListed } = await newOffice();
    const first = { text: 'One', effective_date: inDays(0) };
    const { policy_id } = await officer.post('/gr/policies', {
      title: 'Keys',
      category: 'safety',
      audience: 'everyone',
      ...first,
    });
    const path = `/gr/policies/${policy_id}`;
    expect((await staff.get(`${path}/versions`)).versions).toEqual([]);
    await officer.post(`${path}/approve`);
    expect(await codeOf(officer.post(`${path}/approve`))).toBe('NO_POLICY_DRAFT');
    const [old] = (await becomes('/gr/acknowledgments', { total_count: 1 })).acknowledgments;

    await officer.post(`${path}/draft`, { text: 'Two', effective_date: inDays(7) });
    await officer.post(`${path}/approve`);
    expect(await codeOf(staff.post(`/gr/acknowledgments/${old.acknowledgment_id}/acknowledge`))).toBe(
      'POLICY_SUPERSEDED',
    );
    const acknowledgments = [
      { policy_version: 2, status: 'pending', due_date: inDays(21) },
      { policy_version: 1, status: 'withdrawn' },
    ];
    await becomes('/gr/acknowledgments', { acknowledgments });
    expect((await staff.get(`${path}/versions`)).versions).toMatchObject([{ text: 'Two' }, first]);
    await officer.post(`${path}/retire`);
    await expectListed('/gr/acknowledgments', 'status', 'withdrawn', 'withdrawn');
  });

  test('turns overdue training, a finding and a vulnerability into failed requirements and risks', async () => {
    const { admin, officer, staff, employee_id, requirement_id, becomes, expectListed, expectPublished } =
      await newOffice();
    const requirement = `/gr/requirements/${requirement_id}`;
    const { course_id } = await officer.post('/gr/courses', {
      title: 'Fire',
      audience: 'nobody',
      requirement_ids: [requirement_id],
    });
    const enroll = () => officer.post('/gr/enrollments', { course_id, employee_id, due_date: inDays(-3) });
    await eventually(enroll);
    expect(await codeOf(enroll())).toBe('ALREADY_ENROLLED');
    await expectPublished('enrollment_overdue', { employee_profile_id: employee_id, days_overdue: 3 });
    await expectTold(staff, 'Your course was due on');
    await expectListed(`/hr/employees/${employee_id}/file-entries`, 'kind', 'training_overdue');
    const [{ risk_id }] = (await becomes('/gr/risks', { risks: [{ title: 'Not met: Drills are held' }] })).risks;
    expect(await officer.post(`/gr/risks/${risk_id}/assess`, { likelihood: 3, impact: 4 })).toMatchObject({
      risk_score: 12,
      risk_level: 'high',
    });
    await officer.post(`/gr/risks/${risk_id}/close`);
    await officer.post('/gr/evidence', { requirement_id, note: 'The log book' });
    await officer.post(`${requirement}/checks`, { result: 'compliant' });

    const { audit_id } = await officer.post('/gr/audits', {
      title: 'Spring',
      kind: 'internal',
      scheduled_date: inDays(0),
    });
    expect((await officer.get(`/gr/audits/${audit_id}/checklist`)).requirements).toMatchObject([
      { status: 'compliant', evidence_count: 1 },
    ]);
    const finding = {
      audit_id,
      requirement_id,
      severity: 'high',
      finding_type: 'nonconformity',
      description: 'None at night',
    };
    const { finding_id } = await officer.post('/gr/findings', finding);
    await officer.post(`/gr/audits/${audit_id}/complete`, { summary: 'One gap' });
    expect(await codeOf(officer.post('/gr/findings', finding))).toBe('INVALID_STATUS');
    expect((await officer.post(`/gr/findings/${finding_id}/resolve`, { resolution: 'Held' })).status).toBe('resolved');
    expect((await officer.get(`${requirement}/checks`)).checks.map(({ cause }) => cause)).toEqual([
      'audit_finding',
      'manual',
      'overdue_training',
    ]);
    await becomes(`/gr/risks/${risk_id}`, { status: 'to_assess' });

    const { asset_id } = await admin.post('/it/assets', { asset_name: 'Slate', asset_type: 'laptop' });
    await admin.post('/it/vulnerabilities', {
      vulnerability_name: 'Overflow',
      severity: 'critical',
      affected_asset_ids: [asset_id],
    });
    await admin.post(`/it/assets/${asset_id}/dispose`, { disposal_method: 'loss' });
    await expectListed('/gr/risks', 'source', 'finding', 'requirement', 'vulnerability');
    await expectListed('/gr/evidence', 'kind', 'disposal', 'manual');
  });

  test('runs a procedure step by step, and makes one quality project of its gap', async () => {
    const { officer, staff, requirement_id, becomes, expectListed } = await newOffice();
    const details = {
      title: 'Drill',
      category: 'safety',
      steps: ['Ring', 'Count'],
      needs_training: true,
      requirement_ids: [requirement_id],
    };
    const { procedure_id } = await officer.post('/gr/procedures', details);
    const path = `/gr/procedures/${procedure_id}`;
    const begin = async () => `/gr/procedure-runs/${(await staff.post('/gr/procedure-runs', { procedure_id })).run_id}`;
    expect(await codeOf(begin())).toBe('INVALID_STATUS');
    await officer.post(`${path}/approve`);
    const run = await begin();
    const step = (api, number) => codeOf(api.post(`${run}/complete-step`, { step: number }));
    expect([await step(staff, 2), await step(officer, 1), await step(staff, 1), await step(staff, 2)]).toEqual([
      'STEP_OUT_OF_ORDER',
      'PROCEDURE_RUN_NOT_FOUND',
      'no error',
      'no error',
    ]);
    await expectListed('/gr/evidence', 'kind', 'procedure', 'procedure_run');
    await expectListed('/gr/enrollments', 'status', 'assigned');
    await expectTold(officer, 'A procedure of yours was carried out');

    expect(await codeOf(officer.post(`${path}/report-gap`))).toBe('NO_PROCEDURE_GAP');
    await staff.post(`${await begin()}/abandon`);
    await Promise.all([1, 2].map(() => officer.post(`${path}/report-gap`)));
    await expectListed('/gr/evidence', 'kind', 'procedure', 'procedure_run', 'quality_project');
    const [{ qi_project_id }] = (await becomes('/gr/qi-projects', { qi_projects: [{ status: 'draft', baseline: 50 }] }))
      .qi_projects;
    const project = `/gr/qi-projects/${qi_project_id}`;
    expect(await codeOf(officer.post(`${project}/advance`))).toBe('VALIDATION_FAILED');
    await officer.call('PATCH', project, { target: 95 });
    await officer.post(`${project}/advance`);
    for (const value of [60, 70]) await officer.post(`${project}/measure`, { measured_on: inDays(0), value });
    expect(await officer.post(`${project}/complete`, { outcome: 'Better' })).toMatchObject({
      phase: 'plan',
      measurements: [{ value: 70 }],
    });
    await officer.post(`${path}/retire`);
    await expectListed('/gr/enrollments', 'status', 'withdrawn');
  });

  test("raises a licensed facility's findings, and follows the jurisdiction's deadlines", async () => {
    const clinic = await newClinic();
    const { tenant, admin, clinician } = clinic;
    const { becomes, expectListed } = watching(tenant);
    const { site_id } = await admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' });
    const { residence_id } = await admin.post('/rh/residences', {
      name: 'Cholla',
      facility_type: 'psychiatric_residential',
      site_id,
    });
    const { bed_id } = await admin.post(`/rh/residences/${residence_id}/beds`, { label: 'A' });
    const { resident_profile_id } = await admin.post('/rh/residents', {
      first_name: 'Remy',
      last_name: 'Lind',
      date_of_birth: '1984-04-04',
    });
    const admission_date = inDays(-16);
    await admin.post('/rh/episodes', {
      resident_profile_id,
      bed_id,
      admission_date,
      payment_terms: monthly(0, admission_date),
    });
    await admin.call('PUT', '/hr/staffing-rules', { site_id, minimum_staff: 1 });
    const open = '/gr/facility-findings?status=open';
    await expectListed(open, 'finding_type', 'assessment_overdue', 'missing_license', 'retention_gap', 'staffing_gap');
    expect(await admin.get(`/gr/facilities/${residence_id}/timeliness`)).toMatchObject({
      stays: 1,
      assessment_late: 1,
    });
    const [{ facility_finding_id }] = (await admin.get(`${open}&finding_type=missing_license`)).facility_findings;
    expect(
      await codeOf(admin.post(`/gr/facility-findings/${facility_finding_id}/resolve`, { resolution: 'Trust me' })),
    ).toBe('FINDING_STANDS');
    await admin.post('/gr/facilities', {
      residence_id,
      license_number: 'BH-1',
      license_expiration_date: inDays(300),
      record_retention_years: 6,
    });
    await expectListed(open, 'finding_type', 'assessment_overdue', 'staffing_gap');

    const death = {
      incident_type: 'death',
      severity: 'critical',
      site_id,
      discovered_at: `${inDays(-6)}T12:00:00Z`,
      resident_profile_ids: [resident_profile_id],
    };
    const { incident_id, report_status } = await admin.post('/gr/incidents', death);
    expect(report_status).toBe('no_deadline');
    await admin.call('PUT', '/pf/jurisdiction', {
      program_code: 'az-ahcccs',
      overrides: { compliance: { record_retention_years: 7 } },
    });
    await becomes(`/gr/incidents/${incident_id}`, {
      report_status: 'overdue',
      deadline_rule: 'death_report_business_days',
    });
    await expectListed(
      open,
      'finding_type',
      'assessment_overdue',
      'incident_timeframe',
      'retention_gap',
      'staffing_gap',
    );
    expect((await admin.post(`/gr/incidents/${incident_id}/report`, { reported_to: 'ADHS' })).report_status).toBe(
      'reported_late',
    );

    const chart_id = await clinic.register('Ada');
    const fall = {
      chart_id,
      incident_type: 'serious_injury',
      severity: 'major',
      occurred_at: `${inDays(-1)}T10:00:00Z`,
      description: 'Fell',
    };
    await clinician.post(
      `/cl/incidents/${(await clinician.post('/cl/incidents', fall)).clinical_incident_id}/report`,
      {},
    );
    const plan = { chart_id, warning_signs: 'No sleep', coping_strategies: 'A walk', professionals: '988' };
    await clinician.post(
      `/cl/safety-plans/${(await clinician.post('/cl/safety-plans', plan)).safety_plan_id}/activate`,
      {},
    );
    await expectListed('/gr/audits', 'kind', 'incident_review');
    await expectListed('/gr/incidents', 'incident_type', 'death', 'safety_plan_activation');
  });

  test("counts a facility's stays, with one that came by transfer, and their assessments", async () => {
    const clinic = await newClinic();
    const { admin, clinician } = clinic;
    const { episode_id, residence_id, chart_id } = await admitToResidence(clinic, inDays(-1));
    await clinician.post(`/cl/bhrf-episodes/${episode_id}/level-of-care`, { loc_value: 'Residential' });
    await clinic.consent(chart_id);
    const { intake_id } = await clinician.post('/cl/intakes', {
      chart_id,
      chief_complaint: 'Low',
      preliminary_diagnoses: ['F33.2'],
    });
    await clinician.post(`/cl/intakes/${intake_id}/finalize`, {});
    const { bed_id } = await admin.post(`/rh/residences/${residence_id}/beds`, { label: 'B' });
    await admin.post(`/rh/episodes/${(await admitSomeone(admin, monthly(0, inDays(-30)))).episode_id}/transfer`, {
      bed_id,
      transfer_date: inDays(0),
    });
    const counts = { stays: 2, with_level_of_care: 1, assessed_on_time: 1, assessment_late: 0, assessment_awaited: 1 };
    await eventually(async () => expect(await admin.get(`/gr/facilities/${residence_id}/timeliness`)).toEqual(counts));
  });
});
