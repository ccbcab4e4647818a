import { instantAt } from '@hearth/platform';
import { localTimeZone } from '../stack/accounts.ts';
import type { DemoApi } from './api.ts';

// Everyone here is invented. Four of them are the demo's own users, so that their My Work pages have something in them.

type Ids = Record<string, string>;

const job_description = {
  summary: 'Keeps a residence safe and welcoming, and walks beside the people who live there.',
  responsibilities: 'Lead the house meeting.\nKeep the sign-out log and the shift notes.\nCall for help early.',
  qualifications: 'A year of work in recovery housing, and a current CPR card.',
};

const add = async (api: DemoApi, key: string, path: string, body?: object) =>
  api.create<Ids>(`hr ${key}`, `/hr/${path}`, body);

async function loadPeople(api: DemoApi, site_id: string) {
  const { departments } = await api.client.get<{ departments: Ids[] }>('/fa/departments');
  const [cpr, counselling] = await Promise.all([
    add(api, 'cpr', 'credential-types', { name: 'CPR and first aid' }),
    add(api, 'licence', 'credential-types', { name: 'Addiction counselor', ce_hours_required: 30 }),
  ]);
  const position = (title: string, department: string, more?: object) =>
    add(api, title, 'positions', { title, department, ...more });
  const [director, people, mentor, counselor] = await Promise.all([
    position('Executive Director', 'Administration'),
    position('People Manager', 'Administration'),
    position('House Mentor', 'Recovery Housing', { job_description, department_id: departments[0]?.department_id }),
    position('Counselor', 'Clinical', {
      is_clinical: true,
      needs_fingerprint_clearance: true,
      credential_type_ids: [counselling.credential_type_id],
    }),
  ]);
  async function hire(first_name: string, last_name: string, { position_id }: Ids, days: number, more?: object) {
    const contact_email = `${first_name}.${last_name}@juniper-row.example`;
    const person = {
      first_name,
      last_name,
      contact_email,
      position_id,
      hire_date: api.daysAgo(days),
      site_id,
      ...more,
    };
    return (await api.create<{ employee_id: string }>(`hr ${last_name}`, '/hr/employees', person)).employee_id;
  }
  const head = await hire('Marisol', 'Thackeray', director, 1900, { user_id: api.client.userId });
  const as = (role: 'hr_manager' | 'house_manager' | 'staff') => ({
    manager_id: head,
    user_id: api.as(role).client.userId,
  });
  const [, manager, staff, newcomer, leaver] = await Promise.all([
    hire('Anselm', 'Quiroga', people, 800, as('hr_manager')),
    hire('Delphine', 'Okonkwo', mentor, 640, as('house_manager')),
    hire('Rafe', 'Lindqvist', mentor, 210, as('staff')),
    hire('Imogen', 'Sandoval', counselor, 2, { manager_id: head }),
    hire('Corwin', 'Ashby', mentor, 400, { manager_id: head }),
  ]);
  return { head, manager, staff, newcomer, leaver, cpr, counselling };
}

type People = Awaited<ReturnType<typeof loadPeople>>;

async function loadSchedule(
  api: DemoApi,
  { head, manager, staff, newcomer, cpr, counselling }: People,
  site_id: string,
) {
  const hr = api.as('hr_manager');
  const credential = (employee_id: string, { credential_type_id }: Ids, days: number) =>
    add(api, `credential ${employee_id}`, 'credentials', {
      employee_id,
      credential_type_id,
      expiration_date: api.daysAgo(-days),
    });
  const at = (day: number, time: string) => instantAt(localTimeZone(), api.daysAgo(-day), time);
  const book = (employee_id: string, day: number, isLate = false) =>
    add(api, `shift ${employee_id} ${day}`, 'shifts', {
      employee_id,
      site_id,
      starts_at: at(day, isLate ? '15:00' : '07:00'),
      ends_at: at(day, isLate ? '23:00' : '15:00'),
    });
  const [held] = await Promise.all([
    Promise.all([credential(head, cpr, 300), credential(manager, cpr, 24), credential(newcomer, counselling, 500)]),
    add(api, 'clearance', 'fingerprint-clearances', {
      employee_id: newcomer,
      status: 'valid',
      expiration_date: api.daysAgo(-80),
    }),
    ...[0, 1, 2, 3, 4, 5, 6].flatMap((day) => [book(manager, day), book(staff, day, true)]),
    book(staff, -2),
    book(head, 4, true),
  ]);
  const leave = { leave_type: 'vacation', start_date: api.daysAgo(-3), end_date: api.daysAgo(-4) };
  const [{ leave_request_id }] = await Promise.all([
    add(api.as('staff'), 'leave', 'leave-requests', leave),
    add(api, 'own leave', 'leave-requests', { ...leave, start_date: api.daysAgo(-40), end_date: api.daysAgo(-44) }),
    ...held.map(({ credential_id }) => add(hr, `verify ${credential_id}`, `credentials/${credential_id}/verify`)),
    api.client.call('PUT', '/hr/staffing-rules', {
      site_id,
      minimum_staff: 1,
      residents_per_staff: 8,
      staffed_from: '07:00',
      staffed_until: '23:00',
    }),
  ]);
  await add(hr, 'leave granted', `leave-requests/${leave_request_id}/decide`, { decision: 'approved' });
}

async function loadRaise(api: DemoApi, employee_id: string): Promise<void> {
  const [{ review_id }] = await Promise.all([
    add(api, 'review', 'reviews', {
      employee_id,
      review_period_start: api.daysAgo(375),
      review_period_end: api.daysAgo(10),
      overall_rating: 'exceeds_expectations',
      summary: 'The house is calm, and its records are in order.',
    }),
    add(api, 'salary', `employees/${employee_id}/salaries`, {
      annual_salary: 44_000,
      effective_date: api.daysAgo(640),
    }),
  ]);
  const raise = { employee_id, review_id, new_salary: 45_760, effective_date: api.daysAgo(0) };
  const { merit_increase_id } = await add(api.as('hr_manager'), 'raise', 'merit-increases', raise);
  await add(api, 'raise approved', `merit-increases/${merit_increase_id}/decide`, { decision: 'approved' });
}

async function loadLeaver(api: DemoApi, employee_id: string): Promise<void> {
  const leaving = { termination_date: api.daysAgo(1), termination_type: 'voluntary' };
  await add(api, 'leaves', `employees/${employee_id}/terminate`, leaving);
  const { checklists } = await api.client.get<{ checklists: Ids[] }>(
    `/hr/checklists?kind=offboarding&employee_id=${employee_id}`,
  );
  await add(api, 'interview', 'exit-interviews', {
    offboarding_id: checklists[0]?.checklist_id,
    reason_for_leaving: 'Going back to school',
    would_recommend: true,
  });
}

async function loadFiles(api: DemoApi, { manager, staff }: People, site_id: string): Promise<void> {
  const late = 'Arrive before each shift begins, and read the notes of the one before.';
  await Promise.all([
    add(api, 'goal', 'performance-goals', {
      employee_id: manager,
      title: 'Train two peer mentors',
      due_date: api.daysAgo(-75),
    }),
    add(api, 'plan', 'improvement-plans', {
      employee_id: staff,
      start_date: api.daysAgo(1),
      end_date: api.daysAgo(-59),
      expectations: late,
    }),
    add(api, 'warning', 'disciplinary-actions', {
      employee_id: staff,
      action_type: 'verbal_warning',
      reason: 'Missed a shift without a call.',
    }),
    add(api.as('staff'), 'grievance', 'grievances', {
      grievance_type: 'working_conditions',
      description: 'The office has had no heat for a week.',
    }),
    add(api.as('house_manager'), 'injury', 'workplace-incidents', {
      incident_type: 'injury',
      severity: 'moderate',
      incident_date: api.daysAgo(1),
      site_id,
      employee_id: manager,
      description: 'Sprained an ankle on the back steps.',
    }),
    add(api, 'agreement', 'job-description-agreements', { employee_id: manager }),
  ]);
}

async function loadContractor(api: DemoApi, { credential_type_id }: Ids): Promise<void> {
  const { contractor_id } = await add(api, 'contractor', 'contractors', {
    name: 'Tamsin Holloway',
    classification: 'consultant',
  });
  await add(api, 'contract', `contractors/${contractor_id}/contracts`, {
    start_date: api.daysAgo(160),
    end_date: api.daysAgo(-20),
    hourly_rate: 85,
  });
  const [{ time_entry_id }] = await Promise.all([
    add(api, 'hours', 'contractor-time-entries', { contractor_id, work_date: api.daysAgo(0), hours: 7.5 }),
    add(api, 'more hours', 'contractor-time-entries', { contractor_id, work_date: api.daysAgo(7), hours: 4 }),
    add(api, 'her licence', `contractors/${contractor_id}/credentials`, {
      credential_type_id,
      expiration_date: api.daysAgo(-200),
    }),
  ]);
  await add(api, 'hours approved', `contractor-time-entries/${time_entry_id}/decide`, { decision: 'approved' });
}

export async function loadWorkforce(api: DemoApi, { site_id }: { site_id: string }): Promise<void> {
  const people = await loadPeople(api, site_id);
  await Promise.all([
    loadSchedule(api, people, site_id),
    loadRaise(api, people.manager),
    loadLeaver(api, people.leaver),
    loadFiles(api, people, site_id),
    loadContractor(api, people.counselling),
  ]);
}
