-- Has custom fields.
create table positions (
  organization_id uuid not null,
  position_id uuid not null,
  title text not null,
  department text not null,
  department_id uuid,
  is_clinical boolean not null,
  needs_fingerprint_clearance boolean not null,
  credential_type_ids uuid[] not null,
  job_description jsonb,
  is_active boolean not null,
  primary key (organization_id, position_id)
);
call declare_view('positions');

-- The name and contact details are null once the person is erased.
-- Has custom fields.
create table employees (
  organization_id uuid not null,
  employee_id uuid not null,
  employee_number text not null,
  first_name text,
  last_name text,
  contact_email text,
  contact_phone text,
  position_id uuid not null,
  manager_id uuid,
  hire_date date not null,
  employment_status text not null,
  termination_date date,
  site_ids uuid[] not null,
  site_assignments jsonb not null,
  primary key (organization_id, employee_id)
);
create index employees_by_position on employees (organization_id, position_id);
create index employees_by_manager on employees (organization_id, manager_id);
call declare_view('employees');

-- Has custom fields.
create table checklists (
  organization_id uuid not null,
  checklist_id uuid not null,
  employee_id uuid not null,
  kind text not null,
  status text not null,
  effective_date date not null,
  termination_type text,
  reason text,
  tasks jsonb not null,
  open_task_count integer not null,
  primary key (organization_id, checklist_id)
);
create index checklists_by_employee on checklists (organization_id, employee_id);
call declare_view('checklists');

-- Has custom fields.
create table final_paychecks (
  organization_id uuid not null,
  request_id uuid not null,
  employee_id uuid not null,
  offboarding_id uuid not null,
  termination_date date not null,
  due_date date not null,
  basis text not null,
  status text not null,
  paid_on date,
  primary key (organization_id, request_id)
);
create index final_paychecks_by_employee on final_paychecks (organization_id, employee_id);
call declare_view('final_paychecks');

-- Has custom fields.
create table exit_interviews (
  organization_id uuid not null,
  exit_interview_id uuid not null,
  employee_id uuid not null,
  offboarding_id uuid not null,
  reason_for_leaving text,
  comments text,
  would_recommend boolean not null,
  completed_at timestamptz not null,
  primary key (organization_id, exit_interview_id)
);
create index exit_interviews_by_employee on exit_interviews (organization_id, employee_id);
call declare_view('exit_interviews');
