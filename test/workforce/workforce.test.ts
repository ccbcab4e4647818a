import { addMinutes } from '@hearth/platform';
import { signIn } from '@hearth/platform/runtime';
import { eventually, newTenant } from '@hearth/platform/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { codeOf } from '../support/clinic.ts';
import { admitSomeone, monthly } from '../support/housing.ts';
import { expectTold, hireSomeone, inDays, watching } from '../support/workforce.ts';

const job_description = { summary: 'Keeps the house', responsibilities: 'Rounds', qualifications: 'Patience' };

let tenant, admin, hr, manager, staff, becomes, expectListed, expectPublished;
let site_id, department_id, position_id, manager_id, employee_id;

beforeAll(async () => {
  tenant = await newTenant();
  ({ admin } = tenant);
  ({ becomes, expectListed, expectPublished } = watching(tenant));
  [hr, manager, staff, { site_id }, { department_id }] = await Promise.all([
    ...['hr_manager', 'house_manager', 'staff'].map((role) => tenant.as(role)),
    admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' }),
    admin.post('/fa/departments', { name: 'Houses' }),
  ]);
  ({ position_id } = await hr.post('/hr/positions', {
    title: 'Night Mentor',
    department: 'Houses',
    department_id,
    job_description,
  }));
  const common = { position_id, site_id, hire_date: inDays(-400) };
  manager_id = await hireSomeone(hr, { ...common, user_id: manager.userId, first_name: 'Mab' });
  employee_id = await hireSomeone(hr, {
    ...common,
    user_id: staff.userId,
    manager_id,
    contact_email: 'wren@test.example',
  });
});

describe.concurrent('the workforce', () => {
  test('has a directory, with no loop of managers and no second record of a user', async () => {
    const wren = {
      employee_id,
      employee_number: 'EMP-000002',
      full_name: 'Wren Testerly',
      job_title: 'Night Mentor',
      department: 'Houses',
      hire_date: inDays(-400),
      employment_status: 'active',
    };
    expect(await manager.get(`/hr/employees/${employee_id}`)).toMatchObject({
      ...wren,
      contact_email: 'wren@test.example',
    });
    const page = (number) =>
      manager.get(`/hr/employees?department=Houses&job_title=Night Mentor&status=active&page_size=1&page=${number}`);
    expect(await Promise.all([1, 2].map(page))).toMatchObject([
      { total_count: 2, has_next_page: true },
      { employees: [wren], has_next_page: false },
    ]);
    const refused = [
      staff.get('/hr/employees'),
      manager.get(`/hr/employees/${employee_id}/salaries`),
      hr.call('PATCH', `/hr/employees/${manager_id}`, { manager_id: employee_id }),
      hireSomeone(hr, { position_id, user_id: staff.userId }),
      hr.post('/hr/positions', { title: 'Cook', department: 'Houses', department_id: site_id }),
    ];
    expect(await Promise.all(refused.map(codeOf))).toEqual([
      'ACCESS_DENIED',
      'ACCESS_DENIED',
      'MANAGER_LOOP',
      'ALREADY_EMPLOYED',
      'DEPARTMENT_NOT_FOUND',
    ]);

    const { account_id } = await admin.post('/fa/accounts', { account_number: '6999', name: 'Bulbs', type: 'expense' });
    const line = { expense_date: inDays(0), account_id, amount: 9, description: 'Bulbs', has_receipt: true };
    await staff.post('/fa/expenses/reports', { purpose: 'Repairs', lines: [line] });
    await expectListed('/fa/expenses/reports', 'employee_id', employee_id);
  });

  test("uses an organization's own checklist, follows a change of position, and keeps its only administrator", async () => {
    const own = await newTenant();
    const watch = watching(own);
    const tasks = [{ title: 'Meet the cat', category: 'orientation', due_days: 2 }];
    await own.admin.call('PUT', '/hr/checklist-templates/onboarding', { tasks });
    await own.admin.post('/gr/courses', { title: 'Charting', audience: 'clinical' });
    const path = `/hr/employees/${await hireSomeone(own.admin, { user_id: own.admin.userId })}`;
    await watch.becomes('/hr/checklists', {
      checklists: [{ tasks: [{ title: 'Meet the cat', due_date: inDays(2) }] }],
    });
    const nurse = await own.admin.post('/hr/positions', { title: 'Nurse', department: 'Clinical', is_clinical: true });
    await own.admin.call('PATCH', path, { position_id: nurse.position_id });
    await watch.expectListed('/gr/enrollments', 'status', 'assigned');

    await own.admin.post(`${path}/terminate`, { termination_date: inDays(0), termination_type: 'retirement' });
    await eventually(async () => expect(await codeOf(own.admin.get('/pf/me'))).toBe('UNAUTHORIZED'));
    await expectTold(
      await signIn(own.admin.origin, own.credentials, { 'x-forwarded-for': '198.51.100.78' }),
      'you are the only administrator',
    );
  });

  test('books shifts against the census, around leave, and tells a manager of a late arrival', async () => {
    const hours = { starts_at: `${inDays(2)}T08:00:00Z`, ends_at: `${inDays(2)}T16:00:00Z` };
    const book = (more) => manager.post('/hr/shifts', { employee_id, site_id, ...hours, ...more });
    const race = await Promise.all([1, 2, 3].map(() => codeOf(book())));
    expect(race.sort()).toEqual(['SHIFT_OVERLAPS', 'SHIFT_OVERLAPS', 'no error']);
    const stays = await Promise.all([1, 2].map(() => admitSomeone(admin, monthly(0, inDays(-5)), { site_id })));
    const rule = { site_id, minimum_staff: 1, residents_per_staff: 1, staffed_from: '08:00', staffed_until: '16:00' };
    await hr.call('PUT', '/hr/staffing-rules', rule);
    const expectDay = (census, staff_booked, staff_short) =>
      eventually(async () =>
        expect((await manager.get('/hr/coverage')).days[2]).toEqual({
          site_id,
          coverage_date: inDays(2),
          census,
          staff_needed: census,
          staff_booked,
          staff_short,
        }),
      );
    await expectDay(2, 1, 1);
    const episode = `/rh/episodes/${stays[0].episode_id}`;
    await admin.post(`${episode}/discharge`, { discharge_date: inDays(2), discharge_type: 'planned' });
    await expectDay(1, 1, 0);

    const wish = { leave_type: 'sick', start_date: inDays(2), end_date: inDays(3) };
    const leave = `/hr/leave-requests/${(await staff.post('/hr/leave-requests', wish)).leave_request_id}`;
    const refused = [
      staff.post('/hr/leave-requests', wish),
      staff.post('/hr/leave-requests', { ...wish, employee_id: manager_id }),
      manager.post(`${leave}/cancel`),
    ];
    expect(await Promise.all(refused.map(codeOf))).toEqual([
      'LEAVE_OVERLAPS',
      'ACCESS_DENIED',
      'LEAVE_REQUEST_NOT_FOUND',
    ]);
    await hr.post(`${leave}/decide`, { decision: 'approved' });
    await expectDay(1, 0, 1);
    await expectTold(manager, 'Booked shifts need someone else');
    await staff.post(`${leave}/cancel`);
    await admin.post(`${episode}/correct`, { discharge_date: inDays(3), reason: 'Mistyped' });
    await expectDay(2, 1, 1);

    const now = new Date().toISOString();
    const shift = `/hr/shifts/${(await book({ starts_at: addMinutes(now, -20), ends_at: addMinutes(now, 5) })).shift_id}`;
    expect(
      await Promise.all([manager.post(`${shift}/clock-in`), staff.post(`${shift}/clock-out`)].map(codeOf)),
    ).toEqual(['SHIFT_NOT_FOUND', 'NOT_CLOCKABLE']);
    for (const way of ['in', 'out']) await staff.post(`${shift}/clock-${way}`);
    await expectTold(manager, 'Someone who reports to you has a time exception');
    const { time_exceptions } = await manager.get('/hr/my/time-exceptions');
    expect(time_exceptions).toMatchObject([{ employee_id, exception_type: 'late_arrival' }]);
    const resolve = (api) =>
      api.post(`/hr/time-exceptions/${time_exceptions[0].exception_id}/resolve`, { resolution: 'Flat tyre' });
    expect([await codeOf(resolve(staff)), (await resolve(manager)).status]).toEqual(['OWN_RECORD', 'resolved']);
  });

  test('raises pay after a good review, with a second approval, and finance counts it once', async () => {
    const period = { employee_id, review_period_start: inDays(-365), review_period_end: inDays(0) };
    const review = async (overall_rating) => (await hr.post('/hr/reviews', { ...period, overall_rating })).review_id;
    const propose = (review_id, new_salary) =>
      hr.post('/hr/merit-increases', { employee_id, review_id, new_salary, effective_date: inDays(10) });
    const [good, poor] = await Promise.all(['meets_expectations', 'below_expectations'].map(review));
    await hr.post(`/hr/employees/${employee_id}/salaries`, { annual_salary: 40_000, effective_date: inDays(-400) });
    expect(await Promise.all([propose(poor, 41_000), propose(good, 39_000)].map(codeOf))).toEqual([
      'REVIEW_BARS_INCREASE',
      'VALIDATION_FAILED',
    ]);
    const [first, second] = await Promise.all([propose(good, 41_200.5), propose(good, 42_000)]);
    const approve = (api, { merit_increase_id }) =>
      codeOf(api.post(`/hr/merit-increases/${merit_increase_id}/decide`, { decision: 'approved' }));
    expect([await approve(hr, first), await approve(admin, first), await approve(admin, second)]).toEqual([
      'SELF_APPROVAL',
      'no error',
      'SALARY_NOT_CURRENT',
    ]);
    expect((await hr.get(`/hr/employees/${employee_id}/salaries`)).salaries).toEqual([
      { effective_date: inDays(10), annual_salary: 41_200.5 },
      { effective_date: inDays(-400), annual_salary: 40_000 },
    ]);
    await becomes(`/fa/reports/raises?from_date=${inDays(10)}`, {
      departments: [{ department_id, raise_count: 1, annual_cost: 1200.5, cost_in_period: 1200.5 }],
    });
    await expectTold(staff, 'Your salary rises on');
  });

  test('has a job description signed by the manager and then the employee, and files the PDF', async () => {
    const { agreement_id, sha256 } = await hr.post('/hr/job-description-agreements', { employee_id });
    await hr.call('PATCH', `/hr/positions/${position_id}`, {
      job_description: { ...job_description, summary: 'Other' },
    });
    const [path, stranger] = [`/hr/job-description-agreements/${agreement_id}`, await tenant.as('staff')];
    const sign = (api, hash = sha256) => codeOf(api.post(`${path}/sign`, { typed_name: 'A Name', sha256: hash }));
    await expectTold(manager, 'A job description awaits your signature as manager');
    expect([
      await sign(staff),
      await sign(stranger),
      await sign(manager, '0'.repeat(64)),
      await sign(manager),
      await sign(hr),
    ]).toEqual(['NOT_THE_SIGNER', 'JOB_AGREEMENT_NOT_FOUND', 'JOB_DESCRIPTION_DIFFERS', 'no error', 'NOT_THE_SIGNER']);
    await expectTold(staff, 'Your job description awaits your signature');
    expect(await sign(staff)).toBe('no error');
    await expectTold(staff, 'Your signed job description is in your file');
    const [filed] = (await staff.get('/hr/my/job-description-agreements')).job_description_agreements;
    expect(filed).toMatchObject({
      status: 'signed',
      content: job_description,
      signatures: [
        { party: 'manager', signer_id: manager_id },
        { party: 'employee', signer_id: employee_id },
      ],
    });
    expect(String(await staff.get(`${path}/pdf`))).toMatch(/^%PDF/);
    const refused = [
      stranger.get(`${path}/pdf`),
      stranger.get(`/pf/documents/${filed.document_id}`),
      hr.post(`${path}/cancel`),
    ];
    expect(await Promise.all(refused.map(codeOf))).toEqual([
      'JOB_AGREEMENT_NOT_FOUND',
      'DOCUMENT_NOT_FOUND',
      'INVALID_STATUS',
    ]);
  });

  test("warns of a contractor's dates, and totals their approved hours by year", async () => {
    const year = Number(inDays(0).slice(0, 4)) - 1;
    const { contractor_id } = await hr.post('/hr/contractors', { name: 'Tam', classification: 'consultant' });
    const path = `/hr/contractors/${contractor_id}`;
    const terms = { start_date: `${year}-06-01`, end_date: inDays(12), hourly_rate: 33.33 };
    await hr.post(`${path}/contracts`, terms);
    const { credential_type_id } = await hr.post('/hr/credential-types', { name: 'Nurse' });
    await hr.post(`${path}/credentials`, { credential_type_id, expiration_date: inDays(59) });
    const enter = (work_date, hours) => hr.post('/hr/contractor-time-entries', { contractor_id, work_date, hours });
    expect(await Promise.all([hr.post(`${path}/contracts`, terms), enter(`${year}-05-31`, 1)].map(codeOf))).toEqual([
      'CONTRACTS_OVERLAP',
      'NO_CONTRACT_THAT_DAY',
    ]);
    const entries = await Promise.all([
      enter(`${year}-06-01`, 1.5),
      enter(`${year}-12-31`, 8),
      enter(`${year + 1}-01-01`, 2),
      enter(`${year}-07-01`, 3),
    ]);
    for (const { time_entry_id } of entries.slice(0, 3))
      await hr.post(`/hr/contractor-time-entries/${time_entry_id}/decide`, { decision: 'approved' });
    // 49.995 rounds to 50.00, and eight hours are 266.64.
    expect(await hr.get(`/hr/contractor-1099-totals?tax_year=${year}`)).toEqual({
      totals: [{ contractor_id, total_amount: 316.64, entry_count: 2 }],
    });
    await expectPublished('hr_contractor_contract_renewal_due', { contractor_id, renewal_notice_days: 12 });
    await expectPublished('hr_contractor_credential_expiring', { contractor_id, days_until_expiration: 59 });
    expect((await hr.get(path)).contracts).toMatchObject([terms]);
  });

  test("keeps a grievance from the manager, and notes other cores' news in the file", async () => {
    const { grievance_id } = await staff.post('/hr/grievances', { grievance_type: 'other', description: 'No heat' });
    expect([await codeOf(manager.get('/hr/grievances')), (await manager.get('/hr/my/grievances')).total_count]).toEqual(
      ['ACCESS_DENIED', 0],
    );
    await hr.post(`/hr/grievances/${grievance_id}/resolve`, { resolution: 'Mended' });
    expect((await staff.get('/hr/my/grievances')).grievances).toMatchObject([{ resolution: 'Mended' }]);

    const plan = {
      title: 'Open a house',
      fiscal_year: 2030,
      quarter: 'Q1',
      due_date: inDays(60),
      owner_user_id: admin.userId,
    };
    const { goal_id } = await admin.post('/lo/goals', plan);
    const goal = { employee_id, title: 'Find a cook', due_date: inDays(30), organizational_goal_id: goal_id };
    const { performance_goal_id } = await eventually(() => hr.post('/hr/performance-goals', goal));
    await hr.post(`/hr/performance-goals/${performance_goal_id}/close`, { status: 'completed' });
    await expectPublished('performance_goal_completed', {
      goal_id: performance_goal_id,
      organizational_goal_id: goal_id,
    });
    await admin.post('/lo/actions', { goal_id, title: 'Sign the lease', assigned_user_id: employee_id });
    await admin.post(`/lo/goals/${goal_id}/complete`, { is_achieved: false });
    const hours = [{ weekday: 'monday', from: '08:00', to: '18:00' }];
    await admin.post('/pm/providers', { user_id: employee_id, first_name: 'Wren', last_name: 'Testerly', hours });
    const away = { provider_id: employee_id, start_date: inDays(9), end_date: inDays(9), time_off_type: 'vacation' };
    await admin.post(`/pm/time-off/${(await admin.post('/pm/time-off', away)).time_off_id}/approve`, {});
    await expectListed(`/hr/employees/${employee_id}/file-entries`, 'kind', 'action_assigned', 'provider_time_off');
    await expectListed('/gr/evidence', 'kind', 'goal_completed', 'goal_set', 'grievance');
  });
});
