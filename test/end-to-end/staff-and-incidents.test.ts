import { addMinutes } from '@hearth/platform';
import { signIn } from '@hearth/platform/runtime';
import { eventually, newTenant } from '@hearth/platform/testing';
import { describe, expect, test } from 'vitest';
import { codeOf, newClinic } from '../support/clinic.ts';
import { expectTold, hireSomeone, inDays, watching } from '../support/workforce.ts';

const weekdaysAfter = (count) =>
  Array.from({ length: 14 }, (_, index) => inDays(index + 1)).filter(
    (day) => ![0, 6].includes(new Date(day).getUTCDay()),
  )[count - 1];

describe.concurrent('across the workforce, governance, IT and clinical', () => {
  test('a hire is onboarded, gets policies and training, and earns credit and evidence', async () => {
    const tenant = await newTenant();
    const { admin } = tenant;
    const { becomes, expectListed, expectPublished } = watching(tenant);
    const { requirement_id } = await admin.post('/gr/requirements', { title: 'Staff know privacy' });
    const wording = {
      category: 'privacy',
      text: 'Tell nobody.',
      effective_date: inDays(-9),
      requirement_ids: [requirement_id],
    };
    const { policy_id } = await admin.post('/gr/policies', { title: 'Confidences', audience: 'everyone', ...wording });
    await admin.post(`/gr/policies/${policy_id}/approve`);
    const { course_id } = await admin.post('/gr/courses', {
      title: 'Part 2',
      audience: 'clinical',
      ceu_credits: 1.5,
      policy_ids: [policy_id],
    });
    await admin.post('/gr/courses', { title: 'Optional', audience: 'nobody' });

    const { credential_type_id } = await admin.post('/hr/credential-types', {
      name: 'Counselor',
      ce_hours_required: 30,
    });
    const post = { title: 'Counselor', department: 'Clinical', is_clinical: true, needs_fingerprint_clearance: true };
    const employee_id = await hireSomeone(admin, {
      position_id: (await admin.post('/hr/positions', post)).position_id,
    });
    const { credential_id } = await admin.post('/hr/credentials', {
      employee_id,
      credential_type_id,
      expiration_date: inDays(400),
    });
    const account = { email: 'wren@test.example', password: tenant.credentials.password };
    const user = { ...account, name: 'Wren', roles: ['staff'], employee_id };
    expect((await eventually(() => admin.post('/pf/users', user))).user_id).toBe(employee_id);
    expect(await codeOf(admin.post('/pf/users', { ...user, email: 'twice@test.example' }))).toBe('EMPLOYEE_HAS_USER');
    const wren = await signIn(
      admin.origin,
      { ...tenant.credentials, ...account },
      { 'x-forwarded-for': '198.51.100.77' },
    );

    const titles = ['Set up an account and e-mail', 'Issue a computer', 'Give access to clinical records'];
    const [{ checklist_id, tasks }] = (
      await becomes('/it/checklists', { checklists: [{ tasks: titles.map((title) => ({ title })) }] })
    ).checklists;
    for (const { task_id } of tasks) await admin.post(`/it/checklists/${checklist_id}/complete-task`, { task_id });
    const onboarding = `/hr/checklists/${checklist_id}`;
    const [card, ...others] = (await becomes(onboarding, { open_task_count: 3 })).tasks.slice(3);
    expect(await codeOf(admin.post(`${onboarding}/complete-task`, { task_id: card.task_id }))).toBe('TASK_NOT_MET');
    for (const { task_id } of others) await admin.post(`${onboarding}/complete-task`, { task_id });
    await admin.post('/hr/fingerprint-clearances', { employee_id, status: 'valid', expiration_date: inDays(45) });
    await expectPublished('hr_onboarding_completed', { employee_id, onboarding_instance_id: checklist_id });
    await expectPublished('hr_fingerprint_clearance_expiration_warning', { employee_id, days_until_expiration: 45 });

    await expectTold(wren, 'You have a course to take');
    const [reading] = (await wren.get('/gr/my/acknowledgments')).acknowledgments;
    expect(reading).toMatchObject({ policy_title: 'Confidences', policy_version: 1, due_date: inDays(14) });
    const acknowledge = `/gr/acknowledgments/${reading.acknowledgment_id}/acknowledge`;
    expect(await codeOf(admin.post(acknowledge))).toBe('ACKNOWLEDGMENT_NOT_FOUND');
    await wren.post(acknowledge);
    const { enrollments } = await wren.get('/gr/my/enrollments');
    expect(enrollments).toMatchObject([{ course_id, due_date: inDays(30) }]);
    const complete = `/gr/enrollments/${enrollments[0].enrollment_id}/complete`;
    expect(await codeOf(wren.post(complete, {}))).toBe('SELF_APPROVAL');
    const race = await Promise.all([1, 2].map(() => codeOf(admin.post(complete, {}))));
    expect(race.sort()).toEqual(['INVALID_STATUS', 'no error']);

    await becomes(`/hr/credentials/${credential_id}`, { ce_hours_completed: 1.5 });
    await expectListed(`/gr/evidence?requirement_id=${requirement_id}`, 'kind', 'acknowledgment', 'policy', 'training');
    expect((await admin.get('/gr/my/enrollments')).enrollments).toEqual([]);
  });

  test('a failed improvement plan ends in a revoked sign-in, equipment to return and a final paycheck', async () => {
    const tenant = await newTenant();
    const { admin } = tenant;
    const { becomes, expectListed, expectPublished } = watching(tenant);
    await admin.call('PUT', '/pf/jurisdiction', { program_code: 'az-ahcccs' });
    const [hr, leaver] = await Promise.all([tenant.as('hr_manager'), tenant.as('staff')]);
    const { site_id } = await admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' });
    const employee_id = await hireSomeone(hr, { user_id: leaver.userId, site_id, hire_date: inDays(-90) });
    await hr.post('/gr/courses', { title: 'CPR', audience: 'everyone' });
    const { asset_id } = await admin.post('/it/assets', { asset_name: 'Slate', asset_type: 'laptop' });
    await eventually(() => admin.post(`/it/assets/${asset_id}/assign`, { employee_id }));
    const { shift_id } = await hr.post('/hr/shifts', {
      employee_id,
      site_id,
      starts_at: `${inDays(2)}T08:00:00Z`,
      ends_at: `${inDays(2)}T16:00:00Z`,
    });
    await becomes('/rh/staff', {
      staff: [{ employee_id, site_id, full_name: 'Wren Testerly', job_title: 'Peer Mentor', role: 'staff' }],
    });
    await expectListed(`/hr/employees/${employee_id}/file-entries`, 'kind', 'equipment_issued');
    await expectListed('/gr/enrollments', 'status', 'assigned');

    const plan = { employee_id, start_date: inDays(-30), end_date: inDays(0), expectations: 'Be on time' };
    const { pip_id } = await hr.post('/hr/improvement-plans', plan);
    const { disciplinary_action_id } = await hr.post(`/hr/improvement-plans/${pip_id}/conclude`, {
      outcome: 'unsuccessful',
      final_assessment: 'Late nine times',
    });
    expect((await hr.get(`/hr/employees/${employee_id}`)).employment_status).toBe('active');
    await hr.post(`/hr/disciplinary-actions/${disciplinary_action_id}/issue`);

    await eventually(async () => expect(await codeOf(leaver.get('/hr/my/shifts'))).toBe('UNAUTHORIZED'));
    expect((await admin.get(`/pf/users/${employee_id}`)).is_active).toBe(false);
    expect(await hr.get(`/hr/shifts/${shift_id}`)).toMatchObject({
      status: 'blocked',
      conflicts: ['not_employed', 'not_at_site'],
    });
    await becomes('/rh/staff', { staff: [] });
    await expectListed('/gr/enrollments', 'status', 'withdrawn');
    await expectPublished('hr_pip_terminated', { pip_id, disciplinary_action_id });
    const tasks = [{ kind: 'return_equipment', asset_id }, { title: 'Close accounts and e-mail' }];
    await becomes('/it/checklists?workflow_type=offboarding', { checklists: [{ tasks }] });
    const [{ request_id, offboarding_id, ...paycheck }] = (await hr.get('/hr/final-paychecks')).final_paychecks;
    expect(paycheck).toMatchObject({ status: 'due', basis: 'working_days', due_date: weekdaysAfter(7) });
    await expectTold(hr, 'A final paycheck is due');

    const offboarding = `/hr/checklists/${offboarding_id}`;
    const list = await hr.get(offboarding);
    expect(list).toMatchObject({ termination_type: 'involuntary', reason: 'Late nine times' });
    for (const { task_id } of list.tasks.slice(0, 2)) await hr.post(`${offboarding}/complete-task`, { task_id });
    await hr.post('/hr/exit-interviews', { offboarding_id, reason_for_leaving: 'The commute', would_recommend: false });
    await hr.post(`/hr/final-paychecks/${request_id}/pay`, { paid_on: inDays(0) });
    await expectPublished('offboarding_completed', { employee_id, termination_type: 'involuntary' });

    await hr.post(`/hr/employees/${employee_id}/rehire`, {
      position_id: (await hr.get(`/hr/employees/${employee_id}`)).position_id,
      hire_date: inDays(30),
    });
    await expectListed('/gr/enrollments', 'status', 'assigned', 'withdrawn');

    await tenant.operator.call('PUT', `/pf/organizations/${tenant.id}/erasures/${employee_id}`, { reason: 'Asked' });
    const lists = ['employees', 'checklists', 'improvement-plans', 'disciplinary-actions', 'exit-interviews'];
    await eventually(async () =>
      expect(JSON.stringify(await Promise.all(lists.map((name) => hr.get(`/hr/${name}`))))).not.toMatch(
        /Wren|Testerly|on time|nine times|commute/,
      ),
    );
    const leaving = { termination_date: inDays(0), termination_type: 'voluntary' };
    expect((await hr.post(`/hr/employees/${employee_id}/terminate`, leaving)).employment_status).toBe('terminated');
  });

  test('a restraint, an unanswered alert, an injury and a security incident each open one incident', async () => {
    const clinic = await newClinic();
    const { tenant, admin, clinician } = clinic;
    const { becomes, expectListed } = watching(tenant);
    const [chart_id, officer, employee_id] = await Promise.all([
      clinic.register('Ada'),
      tenant.as('compliance_officer'),
      hireSomeone(admin),
    ]);

    const restraint = { chart_id, restraint_type: 'restraint', ordered_by: admin.userId, reason: 'Threw a chair' };
    const { restraint_id } = await clinician.post('/cl/restraints', {
      ...restraint,
      started_at: addMinutes(new Date().toISOString(), -5),
    });
    await clinician.post(`/cl/restraints/${restraint_id}/end`, {});
    const steps = [{ recipient_role_key: 'clinical_supervisor' }, { recipient_role_key: 'medical_director' }];
    await admin.call('PUT', '/cl/escalation-chains/critical', { steps });
    await admin.post('/cl/notification-policies', {
      signal_type: 'medication_exception',
      sla_seconds: 1,
      dedup_window_seconds: 600,
    });
    const signal = { signal_type: 'medication_exception', signal_source: 'pharmacy' };
    await admin.post('/cl/notifications', { ...signal, severity: 'informational' });
    const { notification_id } = await admin.post('/cl/notifications', { ...signal, severity: 'critical' });
    const injury = {
      incident_type: 'injury',
      severity: 'serious',
      incident_date: inDays(0),
      employee_id,
      description: 'Broke a wrist',
    };
    const { workplace_incident_id } = await clinician.post('/hr/workplace-incidents', injury);
    await eventually(async () => {
      const breaches = await tenant.published('cl_notification_sla_breached');
      expect(breaches.filter(({ severity }) => severity === 'critical')).toHaveLength(2);
    });
    const { incident_id } = await admin.post('/it/security-incidents', {
      incident_type: 'phishing',
      severity: 'medium',
      description: 'A link',
    });

    await expectListed('/gr/incidents', 'source', 'alert', 'restraint', 'security', 'workplace');
    await becomes('/gr/incidents?source=workplace', {
      incidents: [{ description: 'Broke a wrist', employee_ids: [employee_id] }],
    });
    const opened = Object.fromEntries(
      (await officer.get('/gr/incidents')).incidents.map((each) => [each.source, each]),
    );
    expect(opened).toMatchObject({
      restraint: { source_id: restraint_id, incident_type: 'restraint_seclusion', chart_id },
      alert: { source_id: notification_id, incident_type: 'unacknowledged_alert' },
      workplace: {
        source_id: workplace_incident_id,
        report_due_at: addMinutes(opened.workplace.discovered_at, 24 * 60),
      },
      security: { source_id: incident_id, report_due_at: `${inDays(61)}T00:00:00.000Z` },
    });
    const flag = { item_type: 'incident_documentation', source_id: opened.restraint.incident_id };
    await becomes(`/cl/basket-items?whose=everyone&chart_id=${chart_id}`, { basket_items: [flag] });
    await expectTold(officer, 'An incident was opened');
    expect(await codeOf(clinician.get('/gr/incidents'))).toBe('ACCESS_DENIED');

    const injured = `/gr/incidents/${opened.workplace.incident_id}`;
    expect(await codeOf(officer.post(`${injured}/resolve`, {}))).toBe('INCIDENT_NOT_REPORTED');
    await tenant.operator.call('PUT', `/pf/organizations/${tenant.id}/erasures/${employee_id}`, { reason: 'Asked' });
    await eventually(async () => expect(await officer.get(injured)).not.toHaveProperty('description'));
    await officer.post(`${injured}/report`, { reported_to: 'ADOSH' });
    expect(await officer.post(`${injured}/resolve`, {})).toMatchObject({
      status: 'resolved',
      report_status: 'reported',
    });
    await expectListed('/gr/risks', 'source', 'incident', 'incident', 'incident');
    expect(await tenant.published('gr_incident_created')).toHaveLength(4);
  });
});
